// Fault: `none` is no module argument.
module m
open util/graph[none] // error: `none` cannot be the argument of a module
sig A {}
run {}
