// Fault: a top-level sig has no scope, and there is no overall scope.
sig A {}
sig B {}
run {} for 2 A // error: this scope says nothing of the sig `B`
