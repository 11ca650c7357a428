// A parent and its child each have an order of their own.
open util/ordering[A] as a
open util/ordering[B] as b
sig A {}
sig B extends A {}
run { a/first = b/last } for 3 but 2 B expect 1
run { a/first = b/last and a/last = b/first } for 3 expect 1
