// Fault: a restrictor must be a set.
sig A { r: set A }
fact { some r <: r } // error: expected a set of single atoms, but this is of type `A -> A`
run {}
