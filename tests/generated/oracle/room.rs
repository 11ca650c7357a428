//! How many atoms each sig has room for, once its scope has grown for its children and for the data.
//!
//! The manual says that scopes grow to fit, but not always by how much. So there are two limits: up to the lower one
//! every instance must be found, and none may exceed the higher.

use super::atoms::Atoms;
use super::given::Given;
use super::scopes;
use crate::tree::{Model, Place, Size};

#[derive(Clone, Copy, Default)]
pub(super) struct Room {
    pub least: usize,
    pub promised: usize,
    pub permitted: usize,
    /// Whether it is promised no atoms but those that it is known to hold.
    pub is_closed: bool,
    /// Whether it is permitted no others.
    pub is_sealed: bool,
}

/// What a sig's own scope, its lists and its children ask for.
#[derive(Clone, Copy, Default)]
struct Demand {
    scope: usize,
    need: usize,
    exact: Option<usize>,
    /// How many atoms its lists allow.
    listed: Option<usize>,
    is_closed: bool,
}

impl Demand {
    fn room(&self) -> usize {
        self.exact.or(self.listed).unwrap_or(self.scope.max(self.need))
    }
}

/// The room of each sig. Subset sigs have none.
pub(super) fn rooms(model: &Model, atoms: &Atoms, given: &Given) -> Vec<Option<Room>> {
    let sizes = scopes::sizes(model);
    let mut demands = vec![Demand::default(); sizes.len()];
    for (sig, size) in sizes.iter().enumerate().rev() {
        if let Some(size) = size {
            demands[sig] = demand(model, given, sig, *size, &demands);
        }
    }
    let mut rooms: Vec<Option<Room>> = Vec::new();
    for (sig, demand) in demands.iter().enumerate() {
        let has_names = !atoms.names[model.top(sig)].is_empty();
        rooms.push(match model.sigs[sig].place {
            Place::In(_) => None,
            Place::Top => Some(room_at_top(demand, atoms.names[sig].len(), given.known[sig].len())),
            Place::Extends(parent) => {
                let growth = rooms[parent].unwrap().promised.saturating_sub(demands[parent].scope);
                Some(room_below(model, given, sig, &demands, has_names.then_some(growth)))
            }
        });
    }
    rooms
}

fn demand(model: &Model, given: &Given, sig: usize, size: Size, demands: &[Demand]) -> Demand {
    let declared = &model.sigs[sig];
    let below: usize = model.children(sig).map(|child| demands[child].need).sum();
    let need = below.max(given.known[sig].len());
    let says_exactly = model.scope.sigs.iter().any(|(own, size)| *own == sig && size.exact);
    let is_closed = given.is_closed[sig] && !says_exactly;
    let listed = |sig: usize| given.allowed(&model.sigs[sig].name).map(|allowed| allowed.len());
    let exact = if declared.multiplicity == "one" && !declared.is_var {
        Some(1)
    } else if given.is_exact(&declared.name) || is_closed {
        None
    } else if says_exactly {
        Some(size.atoms)
    } else if declared.is_ordered || declared.is_exact {
        Some(model.lineage(sig).filter_map(listed).chain(capacity(model, given, sig)).fold(size.atoms, usize::min))
    } else {
        None
    };
    let exact = exact.map(|exact| exact.max(need));
    Demand { scope: size.atoms, need: exact.unwrap_or(need), exact, listed: listed(sig), is_closed }
}

/// The most atoms that a sig's own lists allow, and those of its children if it is abstract.
fn capacity(model: &Model, given: &Given, sig: usize) -> Option<usize> {
    let own = given.allowed(&model.sigs[sig].name).map(|allowed| allowed.len());
    let of_child =
        |child: usize| is_single(model, child).then_some(1).into_iter().chain(capacity(model, given, child)).min();
    let has_listed_child = model.children(sig).any(|child| capacity(model, given, child).is_some());
    let below = model.children(sig).map(of_child).sum::<Option<usize>>();
    own.into_iter().chain(below.filter(|_| model.sigs[sig].is_abstract && has_listed_child)).min()
}

fn is_single(model: &Model, sig: usize) -> bool {
    matches!(model.sigs[sig].multiplicity, "one" | "lone") && !model.sigs[sig].is_var
}

fn room_at_top(demand: &Demand, named: usize, known: usize) -> Room {
    let (promised, permitted) = match demand {
        Demand { exact: Some(exact), .. } => (*exact, *exact),
        Demand { listed: Some(listed), .. } => (*listed, *listed),
        Demand { is_closed: true, .. } => (known, demand.need.max(named)),
        _ => (demand.room().max(named), demand.room().max(named)),
    };
    let is_closed = demand.is_closed && demand.exact.is_none();
    Room { least: demand.exact.unwrap_or(0), promised, permitted, is_closed, is_sealed: false }
}

/// `growth` is that of the parent, if the family has named atoms.
fn room_below(model: &Model, given: &Given, sig: usize, demands: &[Demand], growth: Option<usize>) -> Room {
    let demand = &demands[sig];
    let parent = model.lineage(sig).nth(1).unwrap();
    let has_scope = model.scope.sigs.iter().any(|(own, _)| *own == sig);
    let is_under_abstract = model.lineage(sig).skip(1).any(|above| model.sigs[above].is_abstract);
    let is_closed = demand.is_closed && demand.exact.is_none();
    let mut promised = demand.room();
    if is_closed {
        promised = given.known[sig].len();
    } else if is_single(model, sig) {
        promised = promised.min(demand.scope.max(demand.need));
    } else if demand.exact.is_none() && demand.listed.is_none() {
        let together: usize = model.children(parent).map(|child| demands[child].room()).sum();
        let lacking = given.known[parent].len().saturating_sub(together);
        let for_parent = if model.sigs[parent].is_abstract { lacking } else { 0 };
        promised += for_parent.max(growth.filter(|_| !has_scope).unwrap_or(0));
    }
    let is_settled = match growth {
        None => true,
        Some(_) => has_scope && (demand.exact.is_some() || !is_under_abstract && !is_closed),
    };
    // As in Alloy, a `var one` sig may pass through more atoms than its scope.
    let passes_through = model.sigs[sig].is_var && model.sigs[sig].multiplicity == "one";
    Room {
        least: demand.exact.unwrap_or(0),
        promised,
        permitted: if is_settled && !passes_through { demand.room() } else { usize::MAX },
        is_closed,
        is_sealed: is_closed && !is_under_abstract && demand.need == given.known[sig].len(),
    }
}
