// Fault: a subset sig cannot be abstract.
sig A {}
abstract sig S in A {} // error: a subset sig cannot be abstract
run {}
