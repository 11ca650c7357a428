//! Shrinking a count by what the facts say about its bits.
//!
//! Bits of which the facts let only one hold count as their disjunction; bits of which only one may fail count as
//! a constant plus their conjunction. The facts hold for good, so the count is the same in every solution. The gain
//! is that a bound such as "at most one per group" no longer takes a pigeonhole proof.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::gates::arena::Circuit;
use crate::gates::bit::Bit;
use crate::gates::kind::Kind;

/// A smaller count is easy as it is, and a larger one would need a table of millions of pairs.
const SIZES_WORTH_GROUPING: std::ops::RangeInclusive<usize> = 8..=4096;
/// Eight rounds of each of the three orders of groups.
const REGROUPINGS: usize = 24;

/// The sets of bits of which the facts let one hold at most.
#[derive(Default)]
pub(super) struct Exclusions {
    unread_facts: Vec<Bit>,
    sets: Vec<SmallVec<[Bit; 2]>>,
    sets_with: FxHashMap<Bit, Vec<usize>>,
}

impl Exclusions {
    pub(super) fn note(&mut self, facts: &[Bit]) {
        self.unread_facts.extend(facts.iter().filter(|fact| fact.is_negated()));
    }

    /// A constant and fewer terms with the same sum as `terms`.
    pub(super) fn merge(&mut self, circuit: &mut Circuit, terms: Vec<(Bit, i64)>) -> (i64, Vec<(Bit, i64)>) {
        if !SIZES_WORTH_GROUPING.contains(&terms.len()) {
            return (0, terms);
        }
        self.read_facts(circuit);
        let [holding, failing] = [false, true].map(|negate| group(&self.conflicts(&terms, negate)));
        let negate = failing.len() < holding.len();
        let mut offset = 0;
        let mut merged = Vec::new();
        for mut members in if negate { failing } else { holding } {
            // With weights w₁ ≥ w₂ ≥ …, the group counts wᵢ − wᵢ₊₁ for each i such that one of the first i holds.
            members.sort_by_key(|&member| -terms[member].1);
            for (place, &member) in members.iter().enumerate() {
                let step = terms[member].1 - members.get(place + 1).map_or(0, |&next| terms[next].1);
                if step > 0 {
                    let any = circuit.any(members[..=place].iter().map(|&m| terms[m].0.negated_if(negate)));
                    merged.push((any.negated_if(negate), step));
                }
            }
            if negate {
                offset += members[1..].iter().map(|&member| terms[member].1).sum::<i64>();
            }
        }
        (offset, merged)
    }

    fn read_facts(&mut self, circuit: &Circuit) {
        for fact in std::mem::take(&mut self.unread_facts) {
            match (circuit.kind(fact), circuit.operands(fact)) {
                (Kind::And, &[a, b]) => {
                    // "If a, then none of these" is how nested quantifiers state many exclusions.
                    for (one, others) in [(a, b), (b, a)] {
                        circuit.conjuncts(&[!others]).into_iter().for_each(|absent| self.add([one, !absent].into()));
                    }
                }
                (Kind::AtLeast(2), &[tally]) if circuit.tallied(tally).all(|term| term.1 == 1) => {
                    self.add(circuit.operands(tally).into());
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, set: SmallVec<[Bit; 2]>) {
        for &bit in &set {
            self.sets_with.entry(bit).or_default().push(self.sets.len());
        }
        self.sets.push(set);
    }

    /// For each term, those that cannot hold with it; or if `negate`, that cannot fail with it.
    fn conflicts(&self, terms: &[(Bit, i64)], negate: bool) -> Vec<FixedBitSet> {
        let bits = || terms.iter().map(|term| term.0.negated_if(negate));
        let places: FxHashMap<Bit, usize> = bits().zip(0..).collect();
        let conflicts_of = |bit: Bit| {
            let mut conflicts = FixedBitSet::with_capacity(terms.len());
            let others = self.sets_with.get(&bit).into_iter().flatten().flat_map(|&set| &self.sets[set]);
            conflicts.extend(others.filter_map(|other| places.get(other).copied()));
            conflicts
        };
        bits().map(conflicts_of).collect()
    }
}

/// Few cliques of the conflict graph that cover all terms. Regrouping group by group never adds one (Culberson).
fn group(conflicts: &[FixedBitSet]) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..conflicts.len()).collect();
    if conflicts.iter().all(FixedBitSet::is_clear) {
        return order.into_iter().map(|term| vec![term]).collect();
    }
    order.sort_by_key(|&term| conflicts[term].count_ones(..));
    let mut groups = first_fit(conflicts, &order);
    for round in 0..REGROUPINGS {
        match round % 3 {
            0 => groups.reverse(),
            1 => groups.sort_by_key(|group| std::cmp::Reverse(group.len())),
            _ => groups.sort_by_key(Vec::len),
        }
        groups = first_fit(conflicts, &groups.concat());
    }
    groups
}

fn first_fit(conflicts: &[FixedBitSet], order: &[usize]) -> Vec<Vec<usize>> {
    let mut groups: Vec<(Vec<usize>, FixedBitSet)> = Vec::new();
    for &term in order {
        match groups.iter_mut().find(|(_, common_conflicts)| common_conflicts.contains(term)) {
            Some((members, common_conflicts)) => {
                members.push(term);
                common_conflicts.intersect_with(&conflicts[term]);
            }
            None => groups.push((vec![term], conflicts[term].clone())),
        }
    }
    groups.into_iter().map(|(members, _)| members).collect()
}
