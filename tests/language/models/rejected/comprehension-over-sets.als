// Fault: a comprehension variable must be a single atom.
sig A {}
fact { some { s: set A | some s } } // error: the variables of a comprehension or a sum must be single atoms
run {}
