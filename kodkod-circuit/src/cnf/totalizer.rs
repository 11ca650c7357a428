//! Clauses for thresholds on counts.
//!
//! A totalizer (Bailleux and Boufkhad) is a tree with a variable for "this subtree counts t or more". Ours makes
//! only the variables and directions that a threshold needs, and adds to them as other thresholds come.

use rustc_hash::FxHashMap;

use super::clauses::Lit;
use super::clusters::merge_triangles;
use super::{Cnf, Polarities};
use crate::gates::arena::Circuit;
use crate::gates::bit::Bit;
use crate::gates::counter::gcd;

/// Past this many clauses, roughly, an adder is the better encoding.
const MAX_UNARY_CLAUSES: i64 = 150_000;
/// How many literals "at most one" takes pair by pair, alone or as one group of many.
const MAX_PAIRWISE: usize = 7;
/// The literals under one commander (Klieber and Kwon): ten clauses for each variable added.
const COMMANDER_GROUP: usize = 4;

enum Shape {
    Leaf(Bit),
    Branch(usize, usize),
}

struct Node {
    shape: Shape,
    total: i64,
    /// Each count of the subtree is a multiple of this.
    step: i64,
}

pub(super) struct Totalizer {
    /// The root is last.
    nodes: Vec<Node>,
    /// What the count holds for certain, beside the tree.
    offset: i64,
    /// For a node and a threshold, the variable that says it is reached, and which directions are defined.
    outputs: FxHashMap<(usize, i64), (Lit, Polarities)>,
}

impl Totalizer {
    fn new(offset: i64, leaves: &[(Bit, i64)]) -> Totalizer {
        let mut totalizer = Totalizer { nodes: Vec::new(), offset, outputs: FxHashMap::default() };
        totalizer.grow(if leaves.is_empty() { &[(Bit::FALSE, 1)] } else { leaves });
        totalizer
    }

    fn grow(&mut self, leaves: &[(Bit, i64)]) -> usize {
        let node = if let [(bit, weight)] = *leaves {
            Node { shape: Shape::Leaf(bit), total: weight, step: weight }
        } else {
            let (left, right) = leaves.split_at(leaves.len() / 2);
            let left = self.grow(left);
            let right = self.grow(right);
            let a = &self.nodes[left];
            let b = &self.nodes[right];
            Node { shape: Shape::Branch(left, right), total: a.total + b.total, step: gcd(a.step, b.step) }
        };
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// A literal that implies that `node` counts `threshold` or more, or if `below`, that it counts less.
    /// The threshold is from 1 to the node's total.
    fn output(&mut self, cnf: &mut Cnf, circuit: &Circuit, node: usize, threshold: i64, below: bool) -> Lit {
        let (left, right) = match self.nodes[node].shape {
            Shape::Leaf(bit) => return cnf.lit(circuit, bit.negated_if(below)),
            Shape::Branch(left, right) => (left, right),
        };
        let step = self.nodes[node].step;
        let threshold = (threshold + step - 1) / step * step;
        let (plain, defined) = self
            .outputs
            .entry((node, threshold))
            .or_insert_with(|| (cnf.clauses.new_variable(), Polarities::default()));
        let lit = if below { !*plain } else { *plain };
        if !defined.insert(below) {
            return lit;
        }
        let splits =
            if below { self.splits_below(left, right, threshold) } else { self.splits_at(left, right, threshold) };
        for split in splits {
            let mut clause = Vec::new();
            for (side, part) in [left, right].into_iter().zip(split) {
                // A part outside this range is decided, and in such a way that it drops out of the clause.
                if (1..=self.nodes[side].total).contains(&part) {
                    clause.push(self.output(cnf, circuit, side, part, below));
                }
            }
            cnf.clauses.add(clause.into_iter().chain([!lit]));
        }
        lit
    }

    /// Pairs of counts for the two sides, such that a sum below `threshold` is below one count of each pair.
    fn splits_below(&self, left: usize, right: usize, threshold: i64) -> Vec<[i64; 2]> {
        let Node { total, step, .. } = self.nodes[left];
        let least = (threshold - self.nodes[right].total + step - 1).max(0) / step * step;
        let greatest = total.min(threshold + step - 1);
        (least..=greatest).step_by(step as usize).map(|count| [count, threshold - count]).collect()
    }

    /// Pairs such that a sum which reaches `threshold` reaches one count of each: either the left side passes a count,
    /// or the right side makes up the rest.
    fn splits_at(&self, left: usize, right: usize, threshold: i64) -> Vec<[i64; 2]> {
        let Node { total, step, .. } = self.nodes[left];
        let least = (threshold - self.nodes[right].total - 1).max(0) / step * step;
        let greatest = total.min(threshold - 1);
        (least..=greatest).step_by(step as usize).map(|count| [count + step, threshold - count]).collect()
    }
}

impl Cnf {
    /// Makes `bit`, an `AtLeast` gate or its negation, hold unless a literal of `unless` does.
    pub(super) fn require_count(
        &mut self,
        circuit: &mut Circuit,
        unless: &[Lit],
        bit: Bit,
        tally: Bit,
        threshold: u32,
    ) {
        let terms: Vec<_> = circuit.tallied(tally).collect();
        let below = bit.is_negated();
        if below && threshold == 2 && terms.iter().all(|&(_, weight)| weight == 1) {
            let absent = terms.iter().map(|term| self.lit(circuit, !term.0)).collect();
            return self.require_at_most_one(unless, absent);
        }
        let mut totalizer = self.totalizers.remove(&tally).unwrap_or_else(|| self.new_totalizer(circuit, terms));
        let root = totalizer.nodes.len() - 1;
        let threshold = i64::from(threshold) - totalizer.offset;
        let total = totalizer.nodes[root].total;
        if !(1..=total).contains(&threshold) {
            self.plain_clause(circuit, unless, &[Bit::from(threshold < 1).negated_if(below)]);
        } else if total * threshold.min(total + 1 - threshold) <= MAX_UNARY_CLAUSES {
            let lit = totalizer.output(self, circuit, root, threshold, below);
            self.clauses.add(unless.iter().copied().chain([lit]));
        } else {
            let in_binary = circuit.unfold(bit);
            self.count_uses(circuit, &[in_binary]);
            self.plain_clause(circuit, unless, &[in_binary]);
        }
        self.totalizers.insert(tally, totalizer);
    }

    fn new_totalizer(&mut self, circuit: &mut Circuit, terms: Vec<(Bit, i64)>) -> Totalizer {
        let Some(exclusions) = &mut self.exclusions else { return Totalizer::new(0, &terms) };
        let (certain, terms) = exclusions.merge(circuit, terms);
        let (also_certain, mut terms) = merge_triangles(circuit, terms);
        // A subtree of equal weights has the fewest distinct counts.
        terms.sort_by_key(|&(_, weight)| weight);
        Totalizer::new(certain + also_certain, &terms)
    }

    /// All but one of `absent` hold: pair by pair in groups, each with a commander for the level above.
    fn require_at_most_one(&mut self, unless: &[Lit], mut absent: Vec<Lit>) {
        while absent.len() > MAX_PAIRWISE {
            let command = |group: &[Lit]| {
                self.require_pairwise(unless, group);
                let commander = self.clauses.new_variable();
                group.iter().for_each(|&member| self.clauses.add([member, commander]));
                !commander
            };
            absent = absent.chunks(COMMANDER_GROUP).map(command).collect();
        }
        self.require_pairwise(unless, &absent);
    }

    fn require_pairwise(&mut self, unless: &[Lit], absent: &[Lit]) {
        for (place, &a) in absent.iter().enumerate() {
            for &b in &absent[..place] {
                self.clauses.add(unless.iter().copied().chain([a, b]));
            }
        }
    }
}
