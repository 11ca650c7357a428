// Meta sigs cover subset sigs and the sigs of opened modules.
open util/ordering[A]
sig A { f: set B }
abstract sig B {}
sig C extends B { g: A }
sig S in A { h: set A }
check { #sig$ = 4 } expect 1
check { #sig$ = 5 } expect 0
check { #field$ = 5 } expect 0
check { B$.subfields = C$g } expect 0
check { no A$.parent } expect 0
check { no S$.parent } expect 0
check { A$.subfields = A$f } expect 0
check { S$.value = S } expect 0
run { some s: sig$ | no s.value } expect 1
check { no var$ } expect 0
check { static$ = sig$ + field$ } expect 0
