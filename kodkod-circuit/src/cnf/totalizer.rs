//! Clauses for thresholds on counts.
//!
//! A totalizer (Bailleux and Boufkhad) is a tree with a variable for "this subtree counts t or more". Ours makes
//! only the variables and directions that a threshold needs, and adds to them as other thresholds come.

use rustc_hash::FxHashMap;

use super::Cnf;
use super::clauses::Lit;
use super::clusters::merge_triangles;
use crate::gates::arena::Circuit;
use crate::gates::bit::Bit;
use crate::gates::counter::gcd;

/// Past this many clauses, roughly, an adder is the better encoding.
const MAX_UNARY_CLAUSES: i64 = 150_000;
/// How many literals "at most one" takes pair by pair, alone or as one group of many.
const MAX_PAIRWISE: usize = 7;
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
    outputs: FxHashMap<(usize, i64), (Lit, [bool; 2])>,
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
            let (left, right) = (self.grow(left), self.grow(right));
            let (a, b) = (&self.nodes[left], &self.nodes[right]);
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
        let (plain, is_defined) =
            self.outputs.entry((node, threshold)).or_insert_with(|| (cnf.clauses.new_variable(), [false; 2]));
        let lit = if below { !*plain } else { *plain };
        if std::mem::replace(&mut is_defined[usize::from(below)], true) {
            return lit;
        }
        let (Node { total: left_total, step, .. }, right_total) = (&self.nodes[left], self.nodes[right].total);
        let (left_total, step) = (*left_total, *step);
        // For each count of the left side: below the threshold, it is not reached along with the rest on the right;
        // at the threshold, it is passed or the right side makes up the rest.
        let least = (threshold - right_total + if below { step - 1 } else { -1 }).max(0) / step * step;
        let greatest = left_total.min(if below { threshold + step - 1 } else { threshold - 1 });
        for count in (least..=greatest).step_by(step as usize) {
            let sides =
                [(left, if below { count } else { count + step }, left_total), (right, threshold - count, right_total)];
            let open = sides.into_iter().filter(|&(_, part, total)| (1..=total).contains(&part));
            let clause: Vec<Lit> = open.map(|(side, part, _)| self.output(cnf, circuit, side, part, below)).collect();
            cnf.clauses.add(clause.into_iter().chain([!lit]));
        }
        lit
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
        let (terms, below): (Vec<_>, _) = (circuit.tallied(tally).collect(), bit.is_negated());
        if below && threshold == 2 && terms.iter().all(|term| term.1 == 1) {
            let absent = terms.iter().map(|term| self.lit(circuit, !term.0)).collect();
            return self.require_at_most_one(unless, absent);
        }
        let mut totalizer = self.totalizers.remove(&tally).unwrap_or_else(|| {
            let Some(exclusions) = &mut self.exclusions else { return Totalizer::new(0, &terms) };
            let (certain, terms) = exclusions.merge(circuit, terms);
            let (also_certain, mut terms) = merge_triangles(circuit, terms);
            terms.sort_by_key(|term| term.1);
            Totalizer::new(certain + also_certain, &terms)
        });
        let (root, threshold) = (totalizer.nodes.len() - 1, i64::from(threshold) - totalizer.offset);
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
