// Fault: two macros of one name.
sig A {}
let m[x] = x
let m[x, y] = x + y // error: the macro `m` is declared twice
run {}
