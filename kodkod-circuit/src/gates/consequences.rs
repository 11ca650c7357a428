//! What a bit that must hold says outright about inputs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::Circuit;
use super::bit::Bit;
use super::kind::Kind;

/// Each round copies the claim, and the SAT solver finds what is left.
const MAX_WITNESS_ROUNDS: usize = 5;

impl Circuit {
    /// Bits whose conjunction is that of `bits`, none of them a conjunction itself, each once and in order.
    pub fn conjuncts(&self, bits: &[Bit]) -> Vec<Bit> {
        if let &[bit] = bits
            && bit != Bit::TRUE
            && (bit.is_negated() || self.kind(bit) != Kind::And)
        {
            return vec![bit];
        }
        let mut seen = FxHashSet::default();
        let mut conjuncts = Vec::new();
        let mut pending = bits.iter().rev().copied().collect::<Vec<_>>();
        while let Some(bit) = pending.pop() {
            if bit == Bit::TRUE || !seen.insert(bit) {
                continue;
            }
            if self.kind(bit) == Kind::And && !bit.is_negated() {
                pending.extend(self.operands(bit).iter().rev());
            } else {
                conjuncts.push(bit);
            }
        }
        conjuncts
    }

    /// Replacements for inputs that `facts` fix, or equate with an older input, where `may_replace` accepts the input
    /// and what is to take its place. No replacement is itself replaced. The facts imply each.
    pub fn forced_inputs(&self, facts: &[Bit], may_replace: impl Fn(Bit, Bit) -> bool) -> Vec<(Bit, Bit)> {
        let mut equal_to = FxHashMap::<Bit, Bit>::default();
        let mut replaced = Vec::new();
        let resolve = |equal_to: &FxHashMap<Bit, Bit>, mut bit: Bit| {
            while let Some(older) = equal_to.get(&bit.plain()) {
                bit = older.negated_if(bit.is_negated());
            }
            bit
        };
        for (a, b) in self.equations(facts) {
            let a = resolve(&equal_to, a);
            let b = resolve(&equal_to, b);
            let older = a.min(b);
            let newer = a.max(b);
            if older.plain() != newer.plain() && may_replace(newer.plain(), older.plain()) {
                equal_to.insert(newer.plain(), older.negated_if(newer.is_negated()));
                replaced.push(newer.plain());
            }
        }
        replaced.into_iter().map(|input| (input, resolve(&equal_to, input))).collect()
    }

    /// Says that new inputs are in the domain of `quantifier` and give its body the value `wanted`.
    /// Inputs that this decides outright are replaced by their values.
    pub fn witness(&mut self, quantifier: Bit, wanted: bool) -> Bit {
        let (Kind::ForAll(block), &[domain, body, ..]) = (self.kind(quantifier), self.operands(quantifier)) else {
            return Bit::FALSE;
        };
        let block = self.block(block);
        let new: Vec<Bit> = block.inputs.iter().map(|_| self.input()).collect();
        let mut replacements: Vec<(Bit, Bit)> = block.inputs.iter().copied().zip(new.iter().copied()).collect();
        // The claim need not hold, but `Select` gates need their selectors to exclude each other even then.
        // So a one-hot group must stay free to do that.
        let may_replace = |input: Bit, by: Bit| {
            new.binary_search(&input).is_ok_and(|place| {
                let group = &block.groups[block.groups.partition_point(|group| group.places.end <= place)];
                !group.one_hot || by.constant().is_some() || new[group.places.clone()] == [by, input]
            })
        };
        let mut claim = vec![domain, body.negated_if(!wanted)];
        for _ in 0..MAX_WITNESS_ROUNDS {
            claim = self.substitute(&claim, &replacements);
            replacements = self.forced_inputs(&claim, |input, by| self.rewrites && may_replace(input, by));
            if replacements.is_empty() {
                break;
            }
        }
        self.all(claim)
    }

    /// The pairs of inputs, or of an input and a constant, that `facts` state to be equal.
    fn equations(&self, facts: &[Bit]) -> Vec<(Bit, Bit)> {
        let conjuncts = self.conjuncts(facts);
        let clashes: FxHashSet<[Bit; 2]> = conjuncts.iter().filter_map(|&fact| self.as_clash(fact)).collect();
        // Two bits that can neither both hold nor both fail are opposites.
        let as_opposites = |fact: Bit| {
            let [a, b] = self.as_clash(fact)?;
            clashes.contains(&[!a, !b]).then_some((a, !b))
        };
        conjuncts.iter().filter_map(|&fact| self.as_equation(fact).or_else(|| as_opposites(fact))).collect()
    }

    /// The two inputs, perhaps negated, that `fact` says cannot both hold.
    fn as_clash(&self, fact: Bit) -> Option<[Bit; 2]> {
        if !fact.is_negated() || self.kind(fact) != Kind::And {
            return None;
        }
        let pair: [Bit; 2] = self.operands(fact).try_into().ok()?;
        pair.iter().all(|&bit| self.kind(bit) == Kind::Input).then_some(pair)
    }

    fn as_equation(&self, fact: Bit) -> Option<(Bit, Bit)> {
        let is_input = |bit| self.kind(bit) == Kind::Input;
        match (self.kind(fact), self.operands(fact)) {
            (Kind::Input, _) => Some((fact, Bit::TRUE)),
            (Kind::Xor, &[a, b]) if is_input(a) && is_input(b) => Some((a, b.negated_if(!fact.is_negated()))),
            _ => None,
        }
    }
}
