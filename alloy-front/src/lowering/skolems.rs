//! The names of skolems, by which an instance is printed and an expression reads it.

use kodkod_core::{Instance, TupleSet};
use rustc_hash::FxHashMap;

/// The witnesses under Alloy's names: `$` and the variable, and a prime for each earlier one of that name.
pub fn skolems(instance: &Instance) -> Vec<(String, &TupleSet)> {
    let mut primes: FxHashMap<String, usize> = FxHashMap::default();
    let mut skolems = Vec::new();
    for (variable, value) in instance.witnesses() {
        let mut name = format!("${}", variable.name());
        while let Some(count) = primes.get_mut(&name) {
            *count += 1;
            name.push_str(&"'".repeat(*count));
        }
        primes.insert(name.clone(), 0);
        skolems.push((name, value));
    }
    skolems
}
