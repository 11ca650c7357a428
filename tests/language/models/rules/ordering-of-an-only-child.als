// An ordering needs a first atom if its sig is abstract and has one child, just as if it had none.
open util/ordering[Outer]

abstract sig Outer {}
abstract sig Middle extends Outer {}
sig Inner extends Middle {}

run empty {} for 0 Outer expect 0
run filled {} for 1 Outer expect 1
