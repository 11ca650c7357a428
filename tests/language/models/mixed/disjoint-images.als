// `f: disj e` on wide fields, and together with `disj f, g`.
sig A { f: disj set B, g: disj B -> B, disj h, k: disj lone B }
sig B {}
run { some disj a, b: A | some a.g & b.g } expect 0
run { some disj a, b: A | some a.g.B & b.g.B } expect 1
run { some disj a, b: A | some a.h & b.k } expect 1
run { some disj a, b: A | some a.h & b.h } expect 0
