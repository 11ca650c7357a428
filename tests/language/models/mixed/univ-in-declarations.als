// `univ`, `iden` and `*r` agree with sigs declared over `univ`.
sig A { r: set univ }
sig S in univ {}
sig T = A + Int {}
run { some A.r & Int and S = univ } expect 1
check { T = univ } expect 0
check { *r = ^r + iden } expect 0
check { univ.*r = univ } expect 0
check { (iden & r).univ in A } expect 0
check { #(iden.iden) = #univ } expect 0
check { univ & univ = A + Int } expect 0
run { some x: univ | x not in T } expect 0
