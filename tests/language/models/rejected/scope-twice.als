// Fault: two different scopes for one sig.
sig A {}
run {} for 2 A, 3 A // error: `A` is given two different scopes
