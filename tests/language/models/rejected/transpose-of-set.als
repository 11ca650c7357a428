// Fault: `~` needs a binary relation.
sig A {}
fact { some ~A } // error: expected a binary relation, but this is of type `A`
run {}
