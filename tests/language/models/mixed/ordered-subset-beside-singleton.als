// An ordered subset sig is not filled when the atoms open to it can be told apart.
open util/ordering[S] as s
sig A {}
one sig X extends A {}
sig S in A {}
run { #S = 2 } for 3 expect 1
run { no S } for 3 expect 0
run { #S = 3 } for 3 expect 1
