// Fault: a declared name may not hold `$`.
sig A {}
sig B$1 {} // error: a declared name cannot hold `$`
run {}
