// Maximum cut: split a class into two teams so that as many rivals as possible are kept apart.
//
// The lesson is the bitwidth. Integers have 4 bits unless the scope says otherwise, so `#` counts
// only to 7. This class has 10 rivalries, which takes `5 Int`.

abstract sig Pupil { rival: set Pupil }
one sig Ann, Ben, Col, Dot, Eli, Fay, Gus extends Pupil {}

// Each rivalry is listed once, in either direction.
fact rivalries {
  rival = Ann -> (Ben + Col + Dot) + Ben -> (Col + Eli) + Col -> Fay
        + Dot -> (Eli + Gus) + Eli -> Fay + Fay -> Gus
}

fun keptApart[team: set Pupil]: Pupil -> Pupil {
  let others = Pupil - team | rival & (team -> others + others -> team)
}

pred bestSplit[team: set Pupil] {
  no other: set Pupil | #keptApart[other] > #keptApart[team]
}

run bestSplit for 5 Int expect 1

// Ann, Ben and Col are all rivals, so two of them must share a team.
run perfectSplit { some team: set Pupil | keptApart[team] = rival } expect 0
