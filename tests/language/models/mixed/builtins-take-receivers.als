// `disj` and `pred/totalOrder` take their arguments one by one, as preds do.
sig A {}
check { all a, b, c: A | c.(b.(a.disj)) iff disj[a, b, c] } expect 0
check { all a, b: A | a.disj[b] iff a != b } expect 0
