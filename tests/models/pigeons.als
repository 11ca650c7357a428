// A command with no instance that takes far longer to refute than any test waits.
// Pigeons and holes are ordered, so no symmetry helps.
open util/ordering[Hole]
open util/ordering[Pigeon]

sig Hole {}
sig Pigeon { holes: some Hole }

run crowded { all disj p, q: Pigeon | no p.holes & q.holes } for 40 Pigeon, 39 Hole
