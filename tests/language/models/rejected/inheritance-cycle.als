// Fault: a sig is its own ancestor.
sig A {}
sig B extends B {} // error: the sig `B` is its own ancestor
run {}
