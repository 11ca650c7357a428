// Fault: a variable is used outside its quantifier.
sig A {}
fact { all x: A | some x }
fact { some x } // error: nothing named `x` is visible here
run {}
