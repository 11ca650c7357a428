// Fault: an `open` has too many arguments.
module m
open util/ordering[A, B] // error: `util/ordering` takes 1 argument, but is given 2
sig A {}
sig B {}
run {}
