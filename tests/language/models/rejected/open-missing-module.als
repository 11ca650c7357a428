// Fault: the opened module does not exist.
module m
open util/absent // error: cannot find the module `util/absent`
sig A {}
run {}
