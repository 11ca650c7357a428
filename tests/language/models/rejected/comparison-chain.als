// Fault: the result of a comparison cannot be compared.
sig A { v: Int }
fact { 1 < A.v < 3 } // error: expected a number, but this is a formula
run {}
