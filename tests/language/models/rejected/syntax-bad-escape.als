// Fault: a string allows only three escapes.
sig A { s: String }
fact { A.s = "a\qb" } // error: a string allows only the escapes `\\`, `\"` and `\n`
run {}
