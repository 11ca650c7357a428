// Fault: a quantifier needs `|` or a block before its body.
sig A {}
fact { all x: A some x } // error: expected `|` or `{`, found `some`
run {}
