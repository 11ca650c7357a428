// Fault: nothing extends `Int`.
sig A {}
sig B extends Int {} // error: the built-in sig `Int` cannot be extended
run {}
