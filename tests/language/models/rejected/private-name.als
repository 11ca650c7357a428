// Fault: a private sig of another module is invisible.
open util/ordering[A] as o
sig A {}
fact { one o/Ord } // error: nothing named `o/Ord` is visible here
run {}
