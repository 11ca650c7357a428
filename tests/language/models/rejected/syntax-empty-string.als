// Fault: a string literal is never empty.
sig A { s: String }
fact { A.s = "" } // error: a string cannot be empty
run {}
