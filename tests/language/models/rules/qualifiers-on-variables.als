// `var` and `private` may stand before a variable, where they mean nothing.
sig A {}
pred p[var a: A, private b: A] { a != b }
run p for 2 expect 1
run p for 1 expect 0
check { { var a: A | some a } = { private a: A | some a } } expect 0
run { some private a: A | no a } expect 0
