// Fault: a multiplicity stands right of `=`.
sig A { r: set A }
fact { r = A -> one A } // error: a multiplicity can stand only in a declaration or on the right of `in`
run {}
