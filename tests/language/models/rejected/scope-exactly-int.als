// Fault: `exactly` on `Int`.
sig A {}
run {} for 3 but exactly 4 Int // error: this scope is always exact, so `exactly` is not allowed
