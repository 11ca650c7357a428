// An order fills its sig only if it is a conjunct of a constraint, calls included.
sig A {}
one sig O { h: set A, n: A -> A }
pred p { pred/totalOrder[A, O.h, O.n] }
pred q { some A and pred/totalOrder[A, O.h, O.n] }
run { p and #A = 2 } expect 0
run { q and #A = 2 } expect 0
run { (p or no A) and #A = 2 } expect 1
