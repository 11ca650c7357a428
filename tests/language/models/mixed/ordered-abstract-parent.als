// An ordered abstract sig may have its children in any arrangement.
open util/ordering[A]
abstract sig A {}
sig B, C extends A {}
run {} for 0 expect 1
run {} for 1 expect 1
run { first in B and last in C } for 3 expect 1
run { #B = 3 } for 3 expect 1
