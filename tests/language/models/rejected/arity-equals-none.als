// Fault: `none` is unary, so it cannot equal a binary relation.
sig A { r: set A }
fact { r = none } // error: these relations must have the same number of columns
run {}
