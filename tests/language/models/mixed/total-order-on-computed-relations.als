// `pred/totalOrder` on parents, subset sigs and variables.
sig A { nx: set A }
one sig F extends A {}
sig S in A {}
one sig O { h: set A, n: A -> A }
run { pred/totalOrder[A, F, nx] and #A = 2 } expect 1
run { pred/totalOrder[S, O.h, O.n] and no S } expect 0
run { pred/totalOrder[S, O.h, O.n] and some O.n - S->S } expect 1
run { pred/totalOrder[A, O.h, O.n] and #A = 2 } expect 1
run { some n: A -> A, f: A | pred/totalOrder[S, f, n] and no S } expect 1
run { not pred/totalOrder[S, O.h, O.n] } expect 1
