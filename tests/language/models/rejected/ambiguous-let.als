// Fault: a `let` right-hand side gets no help from its uses.
sig A { f: set A }
sig B { f: set B }
fact { let g = f | some A.g } // error: `f` is ambiguous here
run {}
