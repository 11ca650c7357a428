// Fault: a field bound contains a call.
sig A {}
fun every: set A { A }
sig B { f: set every } // error: a declaration cannot call `every`
run {}
