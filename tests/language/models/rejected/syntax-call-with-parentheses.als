// Fault: a call takes brackets, not parentheses.
sig A {}
pred p[x, y: A] {}
fact { p(A, A) } // error: expected `)`, found `,`
run {}
