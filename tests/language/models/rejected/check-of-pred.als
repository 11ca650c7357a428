// Fault: `check` needs an assertion.
sig A {}
pred p {}
check p // error: there is no assertion named `p`
