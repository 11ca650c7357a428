//! The scope of each sig: what the command says, and Alloy's rules for the rest.

use crate::tree::{Model, Place, Size};

/// The size of each sig, before it grows for its children or for data. Subset sigs have none.
pub(super) fn sizes(model: &Model) -> Vec<Option<Size>> {
    let mut sizes: Vec<Option<Size>> = (model.sigs.iter())
        .map(|sig| {
            let is_single = matches!(sig.multiplicity, "one" | "lone") && !matches!(sig.place, Place::In(_));
            (is_single && !sig.is_var).then_some(Size { atoms: 1, exact: sig.multiplicity == "one" })
        })
        .collect();
    for &(sig, size) in &model.scope.sigs {
        sizes[sig] = Some(Size { exact: size.exact || sizes[sig].is_some_and(|size| size.exact), ..size });
    }
    while let Some(derived) =
        [from_family, from_overall, from_parent].iter().map(|rule| rule(model, &sizes)).find(|found| !found.is_empty())
    {
        for (sig, atoms) in derived {
            sizes[sig] = Some(Size { atoms, exact: false });
        }
    }
    sizes
}

/// An abstract sig is the sum of its children, which settles the one of them that has no size.
fn from_family(model: &Model, sizes: &[Option<Size>]) -> Vec<(usize, usize)> {
    let derive = |sig: usize| {
        model.children(sig).next()?;
        let taken: usize = model.children(sig).filter_map(|child| sizes[child]).map(|size| size.atoms).sum();
        match (sizes[sig], &model.children(sig).filter(|&child| sizes[child].is_none()).collect::<Vec<_>>()[..]) {
            (None, []) => Some((sig, taken)),
            (Some(size), &[child]) => Some((child, size.atoms.saturating_sub(taken))),
            _ => None,
        }
    };
    (0..sizes.len()).filter(|&sig| model.sigs[sig].is_abstract).find_map(derive).into_iter().collect()
}

fn from_overall(model: &Model, sizes: &[Option<Size>]) -> Vec<(usize, usize)> {
    let open = (0..sizes.len()).filter(|&sig| sizes[sig].is_none() && model.sigs[sig].place == Place::Top);
    open.map(|sig| (sig, model.scope.overall.unwrap_or(3))).collect()
}

fn from_parent(model: &Model, sizes: &[Option<Size>]) -> Vec<(usize, usize)> {
    let mut sizes = sizes.to_vec();
    let inherit = |sig: usize| {
        let (None, Place::Extends(parent)) = (sizes[sig], model.sigs[sig].place) else { return None };
        sizes[sig] = sizes[parent];
        Some((sig, sizes[parent]?.atoms))
    };
    (0..model.sigs.len()).filter_map(inherit).collect()
}
