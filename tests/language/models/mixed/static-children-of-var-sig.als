// Static and `var` children under one `var` parent, and `iden` as atoms leave.
var sig A {}
sig B extends A {}
var sig C extends A {}
one sig D extends A {}
run { some B and C != C' } expect 1
run { A != A' } for 1 expect 0
run { A != A' } for 2 expect 1
run { some x: C | after x in A - C } expect 0
run { some x: A | after x not in x.*(A->A) } expect 1
run { some x: A | after no x.iden } expect 1
