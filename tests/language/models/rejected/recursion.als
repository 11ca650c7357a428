// Fault: a command reaches a recursive pred.
sig A { f: lone A }
pred p[x: A] { no x or p[x.f] } // error: `p` calls itself
run p
