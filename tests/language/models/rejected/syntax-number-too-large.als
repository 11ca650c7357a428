// Fault: a number must fit a signed 32-bit integer.
sig A {}
fact { #A = 2147483648 } // error: this number does not fit a signed 32-bit integer
run {}
