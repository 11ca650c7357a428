// Fault: a `String` scope must be exact.
sig A { s: String }
run {} for 3 but 2 String // error: the scope of `String` must be exact
