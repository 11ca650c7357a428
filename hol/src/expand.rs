//! Writing a quantifier out as one instance for each value, once its counterexamples show that many will be needed.
//!
//! The values left out, with two inputs of a one-hot field set, are outside the quantifier's domain.

use kodkod_core::internal::{Bit, Field, Scope};

const MAX_GATES_COPIED: usize = 40_000_000;
/// Instances that share most of their gates are cheap for the SAT solver; others are not.
const MAX_GROWTH: usize = 8;
const MIN_ROUNDS: usize = 8;
/// Expand once the rounds have visited one value in this many.
const VALUES_PER_ROUND: usize = 64;

/// `gates` are copied for each instance, and the latest instance added `growth` SAT variables.
pub(crate) fn is_worth_expanding(scope: &Scope, gates: usize, growth: usize, rounds: usize) -> bool {
    let values = scope.fields.iter().map(value_count).fold(1, usize::saturating_mul);
    rounds >= MIN_ROUNDS.max(values / VALUES_PER_ROUND)
        && values.saturating_mul(gates) <= MAX_GATES_COPIED
        && (growth <= MAX_GROWTH || 2 * rounds >= values)
}

/// Each way to give the inputs of `scope` constant values.
pub(crate) fn all_values(scope: &Scope) -> Vec<Vec<Bit>> {
    scope.fields.iter().fold(vec![Vec::new()], |prefixes, field| {
        prefixes
            .iter()
            .flat_map(|prefix| field_values(field).map(move |value| [&prefix[..], &value].concat()))
            .collect()
    })
}

pub(crate) fn value_count(field: &Field) -> usize {
    let inputs = field.places.len();
    if field.one_hot { inputs + 1 } else { 2_usize.saturating_pow(inputs as u32) }
}

/// Each way to give the inputs of `field` constant values.
pub(crate) fn field_values(field: &Field) -> impl Iterator<Item = Vec<Bit>> {
    let is_set = |value: usize, place: usize| if field.one_hot { value == place } else { value >> place & 1 == 1 };
    (0..value_count(field))
        .map(move |value| (0..field.places.len()).map(|place| Bit::from(is_set(value, place))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_one_hot_field_has_one_input_set_or_none_and_others_have_any() {
        let fields = vec![Field { places: 0..2, one_hot: true }, Field { places: 2..4, one_hot: false }];
        let digits = |value: &Vec<Bit>| value.iter().map(|&bit| if bit == Bit::TRUE { '1' } else { '0' }).collect();
        let values: Vec<String> = all_values(&Scope { inputs: Vec::new(), fields }).iter().map(digits).collect();
        assert_eq!(values.join(" "), "1000 1010 1001 1011 0100 0110 0101 0111 0000 0010 0001 0011");
    }
}
