// Fault: a sum needs parentheses right of `=`.
sig A { v: Int }
fact { 1 = sum x: A | x.v } // error: `sum` cannot stand here without parentheses
