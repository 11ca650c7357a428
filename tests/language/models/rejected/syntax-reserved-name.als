// Fault: a reserved word cannot be declared.
sig A {}
sig B { open: A } // error: expected a name, found `open`
run {}
