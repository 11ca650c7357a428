// Fault: two fields of one name in overlapping sigs.
sig A { f: set A }
sig B extends A { f: set A } // error: the field `f` is declared twice
run {}
