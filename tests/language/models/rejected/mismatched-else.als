// Fault: the branches of `else` differ in arity.
sig A { r: set A }
fact { some (some A => A else r) } // error: the two branches must both be formulas, or relations of one arity
run {}
