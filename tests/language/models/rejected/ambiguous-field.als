// Fault: nothing chooses between two fields of one name.
sig A { f: set A }
sig B { f: set B }
fact { some f } // error: `f` is ambiguous here
run {}
