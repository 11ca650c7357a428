// Fault: `exactly` on `seq`.
sig A { s: seq A }
run {} for 3 but exactly 2 seq // error: this scope is always exact, so `exactly` is not allowed
