//! Optimising by linear search from the satisfiable side: ask for a better solution until there is none.

/// Replaces `best` by what `find_better` makes of it, until that finds nothing. After an error, `best` is the best so far.
pub fn improve<S, E>(best: &mut S, mut find_better: impl FnMut(&S) -> Result<Option<S>, E>) -> Result<(), E> {
    while let Some(better) = find_better(best)? {
        *best = better;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_so_far_outlives_an_error() {
        let mut best = 0;
        assert_eq!(improve(&mut best, |&best| Ok::<_, ()>((best < 3).then_some(best + 1))), Ok(()));
        assert_eq!(best, 3);
        assert_eq!(
            improve(&mut best, |&best| if best < 5 { Ok(Some(best + 1)) } else { Err("stopped") }),
            Err("stopped")
        );
        assert_eq!(best, 5);
    }
}
