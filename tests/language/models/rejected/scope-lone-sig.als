// Fault: a `lone` sig with a scope above 1.
lone sig A {}
run {} for 3 but 2 A // error: `A` is a `lone` sig, so its scope must be 0 or 1
