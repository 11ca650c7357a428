// Under `0 Int`, arithmetic has the bits to count all atoms, and two at least.
sig A {}
run { 1 < 2 } for 0 but 0 Int expect 0
run { 0 < 1 } for 0 but 0 Int expect 1
run { 1 < 2 } for 2 but 0 Int expect 1
