// Fault: a sig extends one that does not exist.
sig A {}
sig B extends C {} // error: there is no sig named `C`
run {}
