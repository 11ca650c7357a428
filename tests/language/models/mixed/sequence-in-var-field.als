// A queue: `seq` in a `var` field, with the functions of `util/sequniv`.
sig E {}
one sig Q { var items: seq E }
pred push[e: E] { Q.items' = Q.items.add[e] }
pred pop { Q.items' = Q.items.rest }
fact { no Q.items and always (pop or some e: E | push[e]) }
run { eventually #Q.items = 3 } for 2 but 3 seq, 4 steps expect 1
run { eventually #Q.items = 3 } for 2 but 3 seq, 3 steps expect 0
check { always (some Q.items => some Q.items[0]) } for 2 but 4 steps expect 0
run { eventually Q.items.hasDups } for 1 but 2 seq expect 1
