// `all x: A | D | F` is the older spelling of `when`.
sig A { r: set A }
run { some A and all s: set A | some s | some s.r } for 3 but 4 Int expect 1
run { some x: A | some x.r | no x.r } for 3 but 4 Int expect 0
run { some A and no x: A | some x.r | no x.r } for 3 but 4 Int expect 1
run { some x: Int(0..2) | x = 5 } for 3 but 4 Int expect 1
