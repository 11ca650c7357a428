// Fault: a file names its module once.
module first
open util/boolean
module second // error: a file has only one `module` line
run {}
