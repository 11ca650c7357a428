// Fault: two sigs of one name.
sig A {}
sig A {} // error: the sig `A` is declared twice
run {}
