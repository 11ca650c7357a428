// Fault: `x: disj e` is for fields only.
sig A {}
run { some x: disj A | some x } // error: only a field can have `disj` after the colon
