//! An endless trace as a flat list of tuples, in which traces can be compared, cut short and renamed.

use super::sets::{self, Atom};
use super::{Oracle, TooLarge, Trace, atoms};
use crate::tree::Place;

/// More unnamed atoms than this have too many renamings.
const MOST_RENAMED: usize = 5;

/// Sorted. All lassos that spell one trace have the same facts.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Facts(Vec<Fact>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fact {
    /// Nothing for a static relation.
    position: Option<usize>,
    relation: usize,
    /// Whether the relation has a say in the names of atoms: it is an order, or a sig but no subset sig.
    gives_names: bool,
    tuple: [Option<Atom>; 3],
}

impl Oracle<'_> {
    pub(crate) fn facts(&self, trace: &Trace) -> Facts {
        // By then each state of one loop has met each state of another that it ever will.
        let horizon = self.lengths().end() * (self.lengths().end() + 1);
        let mut facts = Vec::new();
        for (relation, name) in trace.states[0].keys().enumerate() {
            let is_var = self.model.is_var(name);
            let gives_names = match self.model.sig_named(name) {
                Some(sig) => !matches!(self.model.sigs[sig].place, Place::In(_)),
                None => self.model.fields.iter().all(|field| *field.name != **name),
            };
            for at in 0..if is_var { horizon } else { 1 } {
                facts.extend(trace.at(at)[name].iter().map(|tuple| Fact {
                    position: is_var.then_some(at),
                    relation,
                    gives_names,
                    tuple: std::array::from_fn(|column| tuple.get(column).copied()),
                }));
            }
        }
        facts.sort_unstable();
        Facts(facts)
    }
}

impl Facts {
    /// What is static, and the states before `end`.
    pub(crate) fn prefix(&self, end: usize) -> Facts {
        Facts(self.0.iter().copied().filter(|fact| fact.position.is_none_or(|position| position < end)).collect())
    }

    pub(crate) fn configuration(&self) -> Facts {
        self.prefix(0)
    }

    /// The same for all that differ only in the names of unnamed atoms.
    pub(crate) fn class(&self) -> Result<Facts, TooLarge> {
        let own = self.unnamed_atoms();
        let first_of_each_sig = own.chunk_by(|a, b| atoms::family(*a) == atoms::family(*b)).flat_map(|members| {
            (0..members.len()).map(|place| atoms::unnamed(atoms::family(members[0]).unwrap(), place))
        });
        Ok(self.renamings(&first_of_each_sig.collect::<Vec<_>>())?.into_iter().min().unwrap())
    }

    /// Whether `other` has all these facts, under some renaming.
    pub(crate) fn fit_within(&self, other: &Facts) -> Result<bool, TooLarge> {
        if self.0.len() > other.0.len() {
            return Ok(false);
        }
        let is_within = |renamed: &Facts| renamed.0.iter().all(|fact| other.0.binary_search(fact).is_ok());
        Ok(self.renamings(&other.unnamed_atoms())?.iter().any(is_within))
    }

    /// The same, and `other` has more.
    pub(crate) fn are_less_than(&self, other: &Facts) -> Result<bool, TooLarge> {
        Ok(self.0.len() < other.0.len() && self.fit_within(other)?)
    }

    /// The renamings that can be printed too, as they leave each name to an atom of the same sig and rank.
    pub(crate) fn respellings(&self) -> Result<Vec<Facts>, TooLarge> {
        let naming = |facts: &Facts| facts.0.iter().copied().filter(|fact| fact.gives_names).collect::<Vec<_>>();
        let mut renamings = self.renamings(&self.unnamed_atoms())?;
        renamings.retain(|renamed| naming(renamed) == naming(self));
        Ok(renamings)
    }

    fn renamings(&self, images: &[Atom]) -> Result<Vec<Facts>, TooLarge> {
        if images.len() > MOST_RENAMED {
            return Err(TooLarge);
        }
        let own = self.unnamed_atoms();
        let renamed = |map: Vec<Atom>| {
            let image = |atom: Atom| own.binary_search(&atom).map_or(atom, |place| map[place]);
            let rename = |fact: &Fact| Fact { tuple: fact.tuple.map(|cell| cell.map(image)), ..*fact };
            let mut facts: Vec<Fact> = self.0.iter().map(rename).collect();
            facts.sort_unstable();
            Facts(facts)
        };
        Ok(sets::injections(&own, images).into_iter().map(renamed).collect())
    }

    fn unnamed_atoms(&self) -> Vec<Atom> {
        let mut all: Vec<Atom> = self.0.iter().flat_map(|fact| fact.tuple).flatten().collect();
        all.retain(|&atom| atoms::is_unnamed(atom));
        all.sort_unstable();
        all.dedup();
        all
    }
}
