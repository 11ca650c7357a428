// Fault: a call lacks an argument.
sig A {}
pred p[x, y: A] {}
fact { p[A] } // error: `p` takes 2 arguments, but is given 1
run {}
