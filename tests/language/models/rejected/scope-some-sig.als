// Fault: a `some` sig with scope 0.
some sig A {}
run {} for 3 but 0 A // error: `A` is never empty, so its scope cannot be 0
