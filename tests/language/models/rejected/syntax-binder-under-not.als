// Fault: right of `and`, a quantifier must come directly.
sig A {}
fact { some A and not some x: A | no x } // error: `some` cannot stand here without parentheses
