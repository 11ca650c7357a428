// Fault: a union of different arities.
sig A { r: set A }
fact { some A + r } // error: these relations must have the same number of columns
run {}
