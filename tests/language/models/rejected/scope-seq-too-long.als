// flags: --dialect 6
// Fault: `seq` above the largest integer.
sig A { s: seq A }
run {} for 3 but 4 Int, 8 seq // error: a sequence cannot be longer than the greatest integer, 7
