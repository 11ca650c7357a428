// A var child of an exact or ordered sig may have atoms. Alloy 6 leaves it empty, and so misses counterexamples.
open util/ordering[Day]
sig Day {}
var sig Holiday extends Day {}
check { no Holiday } expect 1
run { first in Holiday and last not in Holiday } expect 1
run { Holiday != Holiday' } expect 0
