open util/relation

sig A { r: set A }

check columns { dom[r] = r.A and ran[r] = A.r }
check counting {
  total[r, A] <=> r in A -> some A
  functional[r, A] <=> r in A -> lone A
  function[r, A] <=> r in A -> one A
  surjective[r, A] <=> r in A some -> A
  injective[r, A] <=> r in A lone -> A
  bijective[r, A] <=> r in A one -> A
  bijection[r, A, A] <=> r in A one -> one A
}
check shapes {
  reflexive[r, A] <=> (all a: A | a in a.r)
  irreflexive[r] <=> (no a: A | a in a.r)
  antisymmetric[r] <=> (no disj a, b: A | a in b.r and b in a.r)
  complete[r, A] <=> (all disj a, b: A | a in b.r or b in a.r)
  transitive[r] <=> r = ^r
  acyclic[r, A] <=> irreflexive[^r]
  equivalence[r, A] <=> (all a, b: A | a in b.r <=> a.r = b.r)
  totalOrder[r, A] <=> partialOrder[r, A] and A -> A in r + ~r
}
