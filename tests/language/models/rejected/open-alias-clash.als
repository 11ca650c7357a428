// Fault: one alias for two different opens.
open util/ordering[A] as o
open util/ordering[B] as o // error: the alias `o` already names another module
sig A {}
sig B {}
run {}
