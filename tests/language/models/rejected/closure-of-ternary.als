// Fault: `^` needs a binary relation.
sig A { t: A -> A }
fact { some ^t } // error: expected a binary relation, but this is of type `A -> A -> A`
run {}
