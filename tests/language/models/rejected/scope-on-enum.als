// Fault: a scope on an enum.
enum E { a, b }
run {} for 3 but 2 E // error: the enum `E` takes no scope
