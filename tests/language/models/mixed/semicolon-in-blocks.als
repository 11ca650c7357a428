// How far `;` reaches in a block and under a binder.
var sig A {}
var sig B {}
run { some A ; no A
  some A } expect 1
run { no A
  some A ; some B } expect 0
run { some B
  some A ; no B } expect 1
check { { some A ; some B
  no A } iff (some A and after (some B and no A)) } expect 1
check { { some A ; some B
  no A } iff (some A and after (some B) and no A) } expect 0
run { some x: A | some x ; no A } expect 1
run { let y = A | some y ; no A } expect 1
check { (all x: A | no x ; some B) iff (no A and after some B) } expect 0
