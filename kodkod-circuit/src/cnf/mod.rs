//! From gates to clauses, a little at a time.
//!
//! A gate gets only the direction of its definition that its uses need (Plaisted and Greenbaum), and the other one
//! if a later use needs that. A gate with one use gets no variable where it can be written into its user's clauses.

pub(crate) mod clauses;
mod clusters;
mod exclusions;
mod totalizer;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::clauses::{Clauses, Lit};
use self::exclusions::Exclusions;
use self::totalizer::Totalizer;
use crate::error::Error;
use crate::gates::arena::Circuit;
use crate::gates::bit::Bit;
use crate::gates::gate_map::GateMap;
use crate::gates::kind::Kind;
use crate::options::CircuitOptions;

/// The longest start of a clause that is repeated to spare a gate its variable.
const MAX_REPEATED_PREFIX: usize = 3;
/// Inlining recurses, so past this depth a gate gets its variable after all.
const MAX_INLINE_DEPTH: usize = 32;
/// A definition is a few clauses.
const WORK_PER_DEFINITION: usize = 4;

type Clause = SmallVec<[Lit; 8]>;

#[derive(Clone, Copy, Default)]
struct Slot {
    lit: Option<Lit>,
    /// Whether the literal implies the gate; whether its negation implies the gate's.
    defined: Polarities,
    asserted: Polarities,
    preferred: Polarities,
    /// How many gates and facts have it as an operand. Only "one" and "more" matter.
    uses: u8,
}

/// Whether something has been done for a gate, and whether for its negation.
#[derive(Clone, Copy, Default)]
struct Polarities([bool; 2]);

impl Polarities {
    /// Notes that it is done for one of the two, and says whether that is news.
    fn insert(&mut self, negated: bool) -> bool {
        !std::mem::replace(&mut self.0[usize::from(negated)], true)
    }
}

/// The clauses for the bits asked for so far.
pub(super) struct Cnf {
    pub(super) clauses: Clauses,
    /// The inputs that have a variable.
    pub(super) inputs: Vec<(Bit, Lit)>,
    slots: GateMap<Slot>,
    undefined: Vec<(Lit, Bit)>,
    totalizers: FxHashMap<Bit, Totalizer>,
    exclusions: Option<Exclusions>,
    inlines: bool,
}

impl Cnf {
    pub(super) fn new(options: &CircuitOptions) -> Cnf {
        Cnf {
            clauses: Clauses::default(),
            inputs: Vec::new(),
            slots: GateMap::default(),
            undefined: Vec::new(),
            totalizers: FxHashMap::default(),
            exclusions: options.groups_counts.then(Exclusions::default),
            inlines: options.inlines_gates,
        }
    }

    /// Makes `facts` hold, and returns for each of `conditions` a literal that implies it.
    pub(super) fn encode(
        &mut self,
        circuit: &mut Circuit,
        facts: &[Bit],
        conditions: &[Bit],
    ) -> Result<Vec<Lit>, Error> {
        if facts.iter().chain(conditions).any(|&bit| circuit.is_quantified(bit)) {
            return Err(Error::Quantified);
        }
        let mut facts = circuit.conjuncts(facts);
        facts.retain(|&fact| self.slots[fact].asserted.insert(fact.is_negated()));
        if let Some(exclusions) = &mut self.exclusions {
            exclusions.note(&facts);
        }
        self.count_uses(circuit, &facts);
        self.count_uses(circuit, conditions);
        for &fact in &facts {
            self.require(circuit, &[], fact, 0);
            self.define_all(circuit)?;
        }
        let lits = conditions.iter().map(|&condition| self.lit(circuit, condition)).collect();
        self.define_all(circuit)?;
        Ok(lits)
    }

    /// Adds a clause, marked as optional, for each of `preferences`.
    pub(super) fn encode_optional(&mut self, circuit: &mut Circuit, preferences: &[Bit]) -> Result<(), Error> {
        let mut preferences = circuit.conjuncts(preferences);
        preferences.retain(|&bit| self.slots[bit].preferred.insert(bit.is_negated()));
        self.count_uses(circuit, &preferences);
        let first = self.clauses.len();
        for &preference in &preferences {
            // Only this clause may be optional, so no definition is written in its course.
            let is_disjunction = preference.is_negated() && circuit.kind(preference) == Kind::And;
            let disjuncts = if is_disjunction { circuit.conjuncts(&[!preference]) } else { vec![!preference] };
            self.plain_clause(circuit, &[], &disjuncts.iter().map(|&bit| !bit).collect::<Vec<_>>());
        }
        self.clauses.mark_optional(first);
        self.define_all(circuit)
    }

    pub(super) fn known_lit(&self, bit: Bit) -> Option<Lit> {
        self.slots[bit].lit.map(|plain| if bit.is_negated() { !plain } else { plain })
    }

    fn count_uses(&mut self, circuit: &Circuit, roots: &[Bit]) {
        let mut pending = roots.to_vec();
        while let Some(bit) = pending.pop() {
            let uses = &mut self.slots[bit].uses;
            *uses = uses.saturating_add(1);
            if *uses == 1 {
                pending.extend(circuit.operands(bit));
            }
        }
    }

    /// A literal that implies `bit`.
    fn lit(&mut self, circuit: &Circuit, bit: Bit) -> Lit {
        let slot = &mut self.slots[bit];
        let is_new = slot.lit.is_none();
        let plain = *slot.lit.get_or_insert_with(|| self.clauses.new_variable());
        let lit = if bit.is_negated() { !plain } else { plain };
        if slot.defined.insert(bit.is_negated()) {
            match circuit.kind(bit) {
                Kind::Input if is_new => self.inputs.push((bit.plain(), plain)),
                Kind::Input => {}
                _ => self.undefined.push((lit, bit)),
            }
        }
        lit
    }

    fn define_all(&mut self, circuit: &mut Circuit) -> Result<(), Error> {
        while let Some((lit, bit)) = self.undefined.pop() {
            self.expand(circuit, &[!lit], bit, 0);
            circuit.spend(WORK_PER_DEFINITION)?;
        }
        circuit.spend(1)
    }

    fn can_inline(&self, circuit: &Circuit, bit: Bit) -> bool {
        let slot = &self.slots[bit];
        self.inlines && slot.uses <= 1 && slot.lit.is_none() && circuit.kind(bit) != Kind::Input
    }

    /// Adds clauses that make `bit` hold unless a literal of `unless` does.
    fn require(&mut self, circuit: &mut Circuit, unless: &[Lit], bit: Bit, depth: usize) {
        if depth < MAX_INLINE_DEPTH && self.can_inline(circuit, bit) {
            self.expand(circuit, unless, bit, depth + 1);
        } else {
            let lit = self.lit(circuit, bit);
            self.clauses.add(unless.iter().copied().chain([lit]));
        }
    }

    /// As [`Cnf::require`], in terms of the operands of `bit`.
    fn expand(&mut self, circuit: &mut Circuit, unless: &[Lit], bit: Bit, depth: usize) {
        let negated = bit.is_negated();
        let operands = SmallVec::<[Bit; 8]>::from(circuit.operands(bit));
        let mut clause = |circuit: &mut Circuit, bits: &[Bit]| self.plain_clause(circuit, unless, bits);
        match (circuit.kind(bit), &operands[..]) {
            (Kind::Constant, _) if negated => {}
            (Kind::Constant, _) => clause(circuit, &[]),
            (Kind::Xor, &[a, b]) => {
                clause(circuit, &[a, b.negated_if(negated)]);
                clause(circuit, &[!a, b.negated_if(!negated)]);
            }
            (Kind::IfElse, &[condition, then, otherwise]) => {
                self.require_any(circuit, unless, &[!condition, then.negated_if(negated)], depth);
                self.require_any(circuit, unless, &[condition, otherwise.negated_if(negated)], depth);
            }
            (Kind::Select, pairs) => {
                for pair in pairs.chunks(2) {
                    clause(circuit, &[!pair[0], pair[1].negated_if(negated)]);
                }
                if !negated {
                    let selectors: Vec<Bit> = pairs.chunks(2).map(|pair| pair[0]).collect();
                    clause(circuit, &selectors);
                }
            }
            (Kind::AtLeast(threshold), &[tally]) => self.require_count(circuit, unless, bit, tally, threshold),
            (_, conjuncts) if negated => {
                let disjuncts: SmallVec<[Bit; 8]> = conjuncts.iter().map(|&conjunct| !conjunct).collect();
                self.require_any(circuit, unless, &disjuncts, depth);
            }
            (_, conjuncts) => conjuncts.iter().for_each(|&conjunct| self.require(circuit, unless, conjunct, depth)),
        }
    }

    fn plain_clause(&mut self, circuit: &Circuit, unless: &[Lit], bits: &[Bit]) {
        if !bits.contains(&Bit::TRUE) {
            let mut clause = Clause::from(unless);
            clause.extend(bits.iter().filter(|&&bit| bit != Bit::FALSE).map(|&bit| self.lit(circuit, bit)));
            self.clauses.add(clause);
        }
    }

    /// Adds a clause with nested disjunctions spliced in, and distributed over one other gate if the rest is short.
    fn require_any(&mut self, circuit: &mut Circuit, unless: &[Lit], disjuncts: &[Bit], depth: usize) {
        let mut pending = SmallVec::<[Bit; 8]>::from(disjuncts);
        let mut flat = SmallVec::<[Bit; 8]>::new();
        while let Some(bit) = pending.pop() {
            if bit.is_negated() && circuit.kind(bit) == Kind::And && self.can_inline(circuit, bit) {
                pending.extend(circuit.operands(bit).iter().map(|&operand| !operand));
            } else {
                flat.push(bit);
            }
        }
        let is_short = unless.len() + flat.len() <= MAX_REPEATED_PREFIX + 1;
        match flat.iter().position(|&bit| is_short && self.can_inline(circuit, bit)) {
            Some(place) => {
                let inlined = flat.remove(place);
                let mut unless = Clause::from(unless);
                unless.extend(flat.iter().map(|&bit| self.lit(circuit, bit)));
                self.require(circuit, &unless, inlined, depth);
            }
            None => self.plain_clause(circuit, unless, &flat),
        }
    }
}
