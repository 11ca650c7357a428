// Fault: a formula stands where a set is needed.
sig A {}
pred p {}
fact { some A + p } // error: expected a set or relation, but this is a formula
run {}
