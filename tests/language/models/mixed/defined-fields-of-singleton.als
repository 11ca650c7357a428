// Defined fields of a `one` sig, whether they are plain names for a relation or computed.
sig A { f: set A }
one sig O { edges = f, pairs = A -> A, size = #A }
run { some O.edges } expect 1
check { O.edges = f and O.pairs = A -> A } expect 0
check { O.size = #A } expect 0
