//! Where gates live: one flat, hash-consed arena. A gate's operands always precede it.

use std::hash::BuildHasher;
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::bit::Bit;
use super::kind::{Block, BlockId, Kind};
use crate::control::stop::Stop;
use crate::error::Error;
use crate::options::CircuitOptions;

/// The most gates of one circuit. With their clauses, so many take over ten gigabytes.
pub const MAX_GATES: usize = 50_000_000;
/// Well within the 32 bits that address an operand.
const MAX_OPERANDS: usize = 400_000_000;
/// Under a millisecond, in which reading the clock once costs nothing.
const WORK_BETWEEN_POLLS: usize = 1 << 15;

#[derive(Clone, Copy)]
struct Node {
    kind: Kind,
    start: u32,
    len: u32,
    quantified: bool,
}

/// A growing set of gates in which equal gates are one.
///
/// Building a gate never fails. Once time or space has run out, gates are junk and [`Circuit::status`] says why;
/// check it before trusting anything built.
pub struct Circuit {
    nodes: Vec<Node>,
    operands: Vec<Bit>,
    /// Each gate but the inputs, with its hash, so that growing the table reads no gate.
    table: HashTable<(u32, u32)>,
    weights: Vec<Rc<[u32]>>,
    weight_indices: FxHashMap<Rc<[u32]>, u32>,
    blocks: Vec<Rc<Block>>,
    pub(crate) stop: Stop,
    /// The work since the last look at the clock, and before it.
    work: usize,
    earlier_work: u64,
    /// The work at which to halt.
    pub(crate) budget: Option<u64>,
    halted: Option<Error>,
    pub(super) rewrites: bool,
}

impl Circuit {
    /// A circuit with only the two constants, which halts once `stop` says so.
    pub fn new(options: &CircuitOptions, stop: Stop) -> Circuit {
        Circuit {
            nodes: vec![Node { kind: Kind::Constant, start: 0, len: 0, quantified: false }],
            operands: Vec::new(),
            table: HashTable::new(),
            weights: Vec::new(),
            weight_indices: FxHashMap::default(),
            blocks: Vec::new(),
            stop,
            work: 0,
            earlier_work: 0,
            budget: options.budget,
            halted: None,
            rewrites: options.rewrites_gates,
        }
    }

    /// A new unknown.
    pub fn input(&mut self) -> Bit {
        self.count_work(1);
        self.push(Kind::Input, &[])
    }

    /// The kind of the gate behind `bit`, negated or not.
    pub fn kind(&self, bit: Bit) -> Kind {
        self.nodes[bit.gate()].kind
    }

    /// The operands of the gate behind `bit`, negated or not.
    pub fn operands(&self, bit: Bit) -> &[Bit] {
        operands_of(&self.nodes[bit.gate()], &self.operands)
    }

    /// Whether there is a quantifier at or below `bit`.
    pub fn is_quantified(&self, bit: Bit) -> bool {
        self.nodes[bit.gate()].quantified
    }

    /// The inputs that a quantifier binds.
    pub fn block(&self, id: BlockId) -> Rc<Block> {
        self.blocks[id.0 as usize].clone()
    }

    /// Why the gates built so far cannot be trusted, if so.
    pub fn status(&self) -> Result<(), Error> {
        self.halted.clone().map_or(Ok(()), Err)
    }

    /// Counts work done toward the next look at the clock, and gives the status.
    pub fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.count_work(work);
        if self.halted.is_some() { self.status() } else { Ok(()) }
    }

    /// As [`Circuit::spend`], for work that allocates about that many `bytes` in one go.
    pub fn spend_with(&mut self, work: usize, bytes: usize) -> Result<(), Error> {
        if work >= WORK_BETWEEN_POLLS {
            self.stop.afford(bytes).unwrap_or_else(|error| self.halt(error));
        }
        self.spend(work)
    }

    /// Makes `error` the status, for good.
    pub fn halt(&mut self, error: Error) {
        self.halted.get_or_insert(error);
    }

    /// The number of gates so far.
    pub fn gate_count(&self) -> usize {
        self.nodes.len()
    }

    /// A measure of the time taken so far that is the same on every run.
    pub fn work_done(&self) -> u64 {
        self.earlier_work + self.work as u64
    }

    /// Names the inputs for a [quantifier](Circuit::for_all) to bind.
    pub fn add_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(Rc::new(block));
        BlockId(self.blocks.len() as u32 - 1)
    }

    pub(super) fn weights(&self, index: u32) -> &[u32] {
        &self.weights[index as usize]
    }

    pub(super) fn intern_weights(&mut self, weights: Rc<[u32]>) -> u32 {
        *self.weight_indices.entry(weights).or_insert_with_key(|weights| {
            self.weights.push(weights.clone());
            self.weights.len() as u32 - 1
        })
    }

    /// The one gate of this kind on these operands, which the caller has put in normal form.
    pub(super) fn intern(&mut self, kind: Kind, operands: &[Bit]) -> Bit {
        self.count_work(operands.len());
        let hash = fold(FxBuildHasher.hash_one((kind, operands)));
        let is_same = |&(other_hash, gate): &(u32, u32)| {
            other_hash == hash && {
                let node = &self.nodes[gate as usize];
                node.kind == kind && operands_of(node, &self.operands) == operands
            }
        };
        if let Some(&(_, gate)) = self.table.find(spread(hash), is_same) {
            return Bit::of_gate(gate);
        }
        let bit = self.push(kind, operands);
        if self.halted.is_none() {
            self.table.insert_unique(spread(hash), (hash, bit.gate() as u32), |&(hash, _)| spread(hash));
        }
        bit
    }

    fn push(&mut self, kind: Kind, operands: &[Bit]) -> Bit {
        if self.nodes.len() >= MAX_GATES || self.operands.len() + operands.len() > MAX_OPERANDS {
            let limit = format!("the circuit outgrew the limit of {MAX_GATES} gates or {MAX_OPERANDS} wires");
            self.halt(Error::Limit(limit));
        }
        if self.halted.is_some() {
            return Bit::FALSE;
        }
        let quantified = matches!(kind, Kind::ForAll(_))
            || (!self.blocks.is_empty() && operands.iter().any(|&operand| self.is_quantified(operand)));
        self.nodes.push(Node { kind, start: self.operands.len() as u32, len: operands.len() as u32, quantified });
        self.operands.extend_from_slice(operands);
        Bit::of_gate(self.nodes.len() as u32 - 1)
    }

    fn count_work(&mut self, work: usize) {
        self.work += work;
        if self.work >= WORK_BETWEEN_POLLS {
            self.earlier_work += std::mem::take(&mut self.work) as u64;
            if self.budget.is_some_and(|budget| self.earlier_work > budget) {
                self.halt(Error::Limit("the budget of work is spent".to_owned()));
            }
            self.halted = self.halted.take().or_else(|| self.stop.check().err());
        }
    }
}

fn operands_of<'a>(node: &Node, operands: &'a [Bit]) -> &'a [Bit] {
    &operands[node.start as usize..][..node.len as usize]
}

/// Mixes once more, since the operands of a long chain of gates rise in step, and a linear hash then repeats itself.
fn fold(hash: u64) -> u32 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    ((hash ^ hash >> 32).wrapping_mul(GOLDEN_RATIO) >> 32) as u32
}

/// The table reads both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
