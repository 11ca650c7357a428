// Fault: a subset sig cannot be extended.
sig A {}
sig S in A {}
sig B extends S {} // error: the subset sig `S` cannot be extended
run {}
