// Fault: two fields of one name in a sig.
sig A {}
sig B { f: set A, f: lone A } // error: the field `f` is declared twice
run {}
