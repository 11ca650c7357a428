// Fault: a scope on a `var` subsig.
sig A {}
var sig V extends A {}
run {} for 3 but 2 V // error: a var sig takes a scope only if it is top-level
