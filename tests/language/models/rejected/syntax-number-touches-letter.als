// Fault: a digit run may not touch a letter.
sig A {}
fact { #A = 2x } // error: a number cannot run into a letter, and a name cannot start with a digit
run {}
