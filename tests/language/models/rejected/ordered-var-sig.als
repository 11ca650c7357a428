// Fault: a `var` sig cannot be ordered.
open util/ordering[A] // error: the var sig `A` cannot be ordered or given an exact scope
var sig A {}
