// Maximum clique: the largest group of people who all know each other.
//
// "Largest" speaks of every other group, so it takes a quantifier over sets. The solver guesses
// a clique, looks for a bigger one, and learns from each that it finds.

abstract sig Person { knows: set Person }
one sig Ada, Bob, Cy, Dee, Eve, Flo extends Person {}

fact acquaintances {
  let met = Ada -> (Bob + Cy) + Bob -> (Cy + Dee + Eve) + Cy -> (Dee + Eve) + Dee -> Eve + Eve -> Flo |
    knows = met + ~met
}

pred clique[group: set Person] {
  all disj a, b: group | b in a.knows
}

pred largest[group: set Person] {
  clique[group]
  no other: set Person | clique[other] and #other > #group
}

run largest expect 1

// A higher-order pred works in an assertion too.
check adaIsLeftOut {
  all group: set Person | largest[group] => Ada not in group
} expect 0
