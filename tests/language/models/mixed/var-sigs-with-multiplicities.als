// `one`, `lone` and `some` on `var` sigs hold in each state.
abstract sig P {}
var one sig X extends P {}
var sig Y extends P {}
var abstract sig Q {}
var lone sig L extends Q {}
var some sig M extends Q {}
run { X != X' } expect 0
run { L != L' and some L and some L' } expect 1
run { disj[L, L', L''] and some L and some L' and some L'' } for 3 expect 0
run { eventually no M } expect 0
run { some x: M | eventually x in L } expect 0
