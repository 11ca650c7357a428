// Fault: `one` stands before a bound of higher arity.
sig A {}
sig B { f: one A -> A } // error: expected a set of single atoms, but this is of type `A -> A`
run {}
