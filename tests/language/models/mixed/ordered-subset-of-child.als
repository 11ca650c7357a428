// An ordered subset sig of a child takes all the atoms open to that child.
open util/ordering[S] as s
sig A {}
sig B extends A {}
sig S in B {}
run { #S = 2 } for 3 expect 0
run { #S = 1 } for 3 but 2 B expect 0
run { some A - B } for 3 expect 0
