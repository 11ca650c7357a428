// Fault: a join of two sets has no column.
sig A {}
fact { some A.A } // error: a join of two sets leaves no column
run {}
