// Fault: a scope names a sig that does not exist.
sig A {}
run {} for 3 but 2 B // error: there is no sig named `B`
