// Fault: a macro uses itself.
let m[x] = m[x] // error: macros use each other deeper than the limit of 20 levels
fact { some m[univ] }
