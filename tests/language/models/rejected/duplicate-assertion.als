// Fault: two assertions of one name.
sig A {}
assert a { some A }
assert a { no A } // error: the assertion `a` is declared twice
run {}
