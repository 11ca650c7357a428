// Fault: `in` between different arities.
sig A { r: set A }
fact { A in r } // error: these relations must have the same number of columns
run {}
