// Fault: a scope on a subset sig.
sig A {}
sig S in A {}
run {} for 3 but 2 S // error: the subset sig `S` takes no scope
