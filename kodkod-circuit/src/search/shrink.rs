//! A minimal conflict among items, by Junker's QuickXplain: k of n items take about k log(n/k) tests.

/// Some of `items` that conflict together with `kept`, as all of them must. Earlier items are preferred.
///
/// If `conflicts` is exact, no item of the result can go. If it sometimes misses a conflict, the result still is one.
pub fn shrink<T: Copy, E>(
    kept: &mut Vec<T>,
    items: &[T],
    conflicts: &mut impl FnMut(&[T]) -> Result<bool, E>,
) -> Result<Vec<T>, E> {
    if conflicts(kept)? { Ok(Vec::new()) } else { needed(kept, items, conflicts) }
}

/// As [`shrink`], where `kept` alone is known not to conflict.
fn needed<T: Copy, E>(
    kept: &mut Vec<T>,
    items: &[T],
    conflicts: &mut impl FnMut(&[T]) -> Result<bool, E>,
) -> Result<Vec<T>, E> {
    if items.len() <= 1 {
        return Ok(items.to_vec());
    }
    let (early, late) = items.split_at(items.len() / 2);
    let known = kept.len();
    kept.extend(early);
    let of_late = shrink(kept, late, conflicts)?;
    kept.truncate(known);
    kept.extend(&of_late);
    let of_early = if of_late.is_empty() { needed(kept, early, conflicts)? } else { shrink(kept, early, conflicts)? };
    kept.truncate(known);
    Ok([of_early, of_late].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_planted_conflict_is_found() {
        let items: Vec<u32> = (0..7).collect();
        for mask in 0..1 << items.len() {
            let planted: Vec<u32> = items.iter().copied().filter(|item| mask >> item & 1 == 1).collect();
            let mut conflicts = |kept: &[u32]| Ok::<_, ()>(planted.iter().all(|item| kept.contains(item)));
            assert_eq!(shrink(&mut Vec::new(), &items, &mut conflicts), Ok(planted));
        }
    }
}
