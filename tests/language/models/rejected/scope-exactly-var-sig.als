// Fault: `exactly` on a `var` sig.
sig A {}
var sig V {}
run {} for 3 but exactly 2 V // error: a var sig cannot have an exact scope
