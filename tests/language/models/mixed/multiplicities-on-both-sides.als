// Multiplicities nested on either side of an arrow.
sig A {}
sig B {}
sig C {}
one sig H { r: A -> B -> C }
run { H.r in A lone -> B -> one C and some b: B, c: C | #H.r.c.b = 2 } expect 1
run { H.r in A lone -> B -> one C and #B = 2 and some b: B, c: C | #H.r.c.b = 2 } expect 1
run { H.r in (A -> one B) -> one C and #B = 2 and #A = 2 and no H.r and some C } expect 0
run { H.r in (A -> lone B) -> one C and #B = 1 and #A = 2 and no H.r and some C } expect 0
run { H.r in (A->B - A->B) -> one C and some C and some A and some B } expect 1
run { H.r in A some -> (B lone -> lone C) and some A and #B = 2 and #C = 2} expect 1
run { some q: A -> (seq B) | some a: A | some a.q[1] and no a.q[0] } expect 0
