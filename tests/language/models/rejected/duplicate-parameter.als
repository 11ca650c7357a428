// Fault: two parameters of one name.
sig A {}
pred p[x: A, x: A] {} // error: the parameter `x` is declared twice
run {}
