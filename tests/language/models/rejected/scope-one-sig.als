// Fault: a `one` sig with a scope other than 1.
one sig A {}
run {} for 3 but 2 A // error: `A` is a `one` sig, so its scope must be 1
