// Fault: a fun body has another arity than its declared result.
sig A { r: set A }
fun f: set A { r } // error: the body has 2 columns, but the declared result has 1
run {}
