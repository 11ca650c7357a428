// Fault: a sig takes at most one multiplicity.
sig A {}
one lone sig B {} // error: a sig takes each qualifier once, and only one of `one`, `lone` and `some`
run {}
