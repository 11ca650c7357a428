// Fault: a name that nothing declares.
sig A {}
fact { some B } // error: nothing named `B` is visible here
run {}
