// An ordered subset sig of two sigs is not filled.
open util/ordering[S] as s
sig A {}
sig B {}
sig S in A + B {}
run { #S = 2 } for 3 expect 1
run { #S = 6 } for 3 expect 1
