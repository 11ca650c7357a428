// Sequences are no longer than the greatest integer atom.
sig A { s: seq A }
pred p[a': A] { #a'.s = 3 }
run p for 3 but 0..2 Int expect 0
run p for 3 but 0..5 Int expect 1
run p for 3 but 3 Int, 9 seq expect 1
