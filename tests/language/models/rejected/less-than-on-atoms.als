// Fault: `<` on a type with no `Int` in it.
sig A {}
fact { all x, y: A | x < y } // error: expected a number, but this is of type `A`
run {}
