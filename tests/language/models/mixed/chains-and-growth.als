// Chained commands and exact growing scopes.
sig A { f: lone A }
check { no A } for 0 => check { lone A } for 2 expect 1
run { some A } for 1 => check { lone A } for 2 expect 1
run { no A } for 1 => check { lone A } for 1 expect 0
check { #A < 3 } for exactly 1..4 A expect 1
check { #A != 2 } for exactly 1..4:2 A expect 0
