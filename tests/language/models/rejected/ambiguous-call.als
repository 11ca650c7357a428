// Fault: two preds fit the call equally well.
sig A {}
pred p[x: A] {}
pred p[y: A] { no y }
fact { p[A] } // error: `p` is ambiguous here
run {}
