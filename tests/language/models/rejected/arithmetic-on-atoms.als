// Fault: arithmetic on a type with no `Int` in it.
sig A {}
fact { (A fun/add 1) = 2 } // error: expected a number, but this is of type `A`
run {}
