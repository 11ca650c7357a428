// Planning with `util/ordering`: a farmer must ferry a wolf, a goat and a cabbage across a river.
//
// The boat takes the farmer and one more. Left alone, the wolf eats the goat, and the goat the
// cabbage. The states are atoms in a line, so the scope of `State` is the length of the plan.

open util/ordering[State]

abstract sig Traveller { eats: lone Traveller }
one sig Farmer, Wolf, Goat, Cabbage extends Traveller {}
fact appetites { eats = Wolf -> Goat + Goat -> Cabbage }

sig State { across: set Traveller }

fun withFarmer[s: State]: set Traveller {
  Farmer in s.across => s.across else Traveller - s.across
}

pred crossing[s, t: State] {
  some passenger: withFarmer[s] | let boat = Farmer + passenger |
    t.across = (Farmer in s.across => s.across - boat else s.across + boat)
}

fact rules {
  no first.across
  all s: State - last | crossing[s, s.next]
  all s: State | let alone = Traveller - withFarmer[s] | no alone & alone.eats
}

pred solved { some s: State | s.across = Traveller }

run sevenCrossings solved for 8 State expect 1
run sixCrossings solved for 7 State expect 0
