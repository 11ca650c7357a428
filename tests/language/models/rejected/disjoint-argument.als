// Fault: an argument's type is disjoint from the parameter's.
sig A {}
sig B {}
pred p[x: A] {}
fact { p[B] } // error: this argument does not fit the parameter `x` of `p`
run {}
