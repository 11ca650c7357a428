// Nested quantifiers: among the largest committees that get along, the one with the most experience.
//
// `best` quantifies over committees that are `largest`, which itself quantifies over committees.
// To refute a candidate, the solver has to solve a higher-order problem in its turn.

abstract sig Member { getsAlong: set Member, years: Int }
one sig Ida, Jon, Kim, Lev, Mia, Ned extends Member {}

fact members {
  let pairs = Ida -> (Jon + Kim) + Jon -> (Kim + Lev) + Kim -> Lev + Lev -> Mia + Mia -> Ned |
    getsAlong = pairs + ~pairs
  years = Ida -> 1 + Jon -> 2 + Kim -> 2 + Lev -> 4 + Mia -> 6 + Ned -> 7
}

pred harmonious[c: set Member] { all disj a, b: c | b in a.getsAlong }

pred largest[c: set Member] {
  harmonious[c]
  no other: set Member | harmonious[other] and #other > #c
}

// `sum m: c | m.years` counts each member. `sum c.years` would count Jon's and Kim's 2 only once.
fun experience[c: set Member]: Int { sum m: c | m.years }

pred best[committee: set Member] {
  largest[committee]
  no other: set Member | largest[other] and experience[other] > experience[committee]
}

run best for 6 Int expect 1

// Mia and Ned have 13 years between them, but size comes first.
check theWinners { all c: set Member | best[c] <=> c = Jon + Kim + Lev } for 6 Int expect 0
