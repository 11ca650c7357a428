// `lone` and `some` children at scopes 0 and 1.
sig A {}
lone sig L extends A {}
some sig S extends A {}
run { some L } for 0 expect 0
run { some S } for 0 expect 0
run {} for 1 but exactly 1 L expect 0
run { some L } for 2 but 0 L expect 0
