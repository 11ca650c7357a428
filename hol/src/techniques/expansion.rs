//! Writing a quantifier out as one instance for each value, once its counterexamples show that many will be needed.
//!
//! The values left out, with two inputs of a one-hot group set, are outside the quantifier's domain.

use kodkod_circuit::{Bit, Block, InputGroup};

/// Most copies fold or are shared, but in the worst case they must still fit the limit on gates.
const MAX_GATES_COPIED: usize = 40_000_000;
/// Instances that share most of their gates are cheap for the SAT solver; others are not.
const MAX_GROWTH: usize = 8;
/// Most loops end within this many rounds, and are not worth a look.
const MIN_ROUNDS: usize = 8;
/// Expand once the rounds have visited one value in this many.
const VALUES_PER_ROUND: usize = 64;

/// `gates` are copied for each instance, and the latest instance added `growth` SAT variables.
pub(crate) fn is_due(block: &Block, gates: usize, growth: usize, rounds: usize) -> bool {
    let values = block.groups.iter().map(value_count).fold(1, usize::saturating_mul);
    let needs_many_values = rounds >= MIN_ROUNDS.max(values / VALUES_PER_ROUND);
    let fits = values.saturating_mul(gates) <= MAX_GATES_COPIED;
    let is_half_done = 2 * rounds >= values;
    needs_many_values && fits && (growth <= MAX_GROWTH || is_half_done)
}

/// Each way to give the inputs of `block` constant values.
pub(crate) fn all_values(block: &Block) -> Vec<Vec<Bit>> {
    let mut all = vec![Vec::new()];
    for group in &block.groups {
        let extend = |prefix: Vec<Bit>| group_values(group).map(move |value| [&prefix[..], &value].concat());
        all = all.into_iter().flat_map(extend).collect();
    }
    all
}

pub(crate) fn value_count(group: &InputGroup) -> usize {
    let inputs = group.places.len();
    if group.one_hot { inputs + 1 } else { 2_usize.saturating_pow(inputs as u32) }
}

/// Each way to give the inputs of `group` constant values.
pub(crate) fn group_values(group: &InputGroup) -> impl Iterator<Item = Vec<Bit>> {
    let is_set = |value: usize, place: usize| if group.one_hot { value == place } else { value >> place & 1 == 1 };
    (0..value_count(group))
        .map(move |value| (0..group.places.len()).map(|place| Bit::from(is_set(value, place))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_one_hot_group_has_one_input_set_or_none_and_others_have_any() {
        let groups = vec![InputGroup { places: 0..2, one_hot: true }, InputGroup { places: 2..4, one_hot: false }];
        let digits = |value: &Vec<Bit>| value.iter().map(|&bit| if bit == Bit::TRUE { '1' } else { '0' }).collect();
        let values: Vec<String> = all_values(&Block { inputs: Vec::new(), groups }).iter().map(digits).collect();
        assert_eq!(values.join(" "), "1000 1010 1001 1011 0100 0110 0101 0111 0000 0010 0001 0011");
    }
}
