// Fault: `univ` is not a type of numbers.
fact { some x: univ | x > 1 } // error: expected a number, but this is of type `univ`
