// Fault: a set stands where a formula is needed.
sig A {}
fact { some A and A } // error: expected a formula, but this is of type `A`
run {}
