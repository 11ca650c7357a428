// Minimum vertex cover: post the fewest guards so that every street has one at an end.
//
// The graph is not given here. The solver chooses it too, so a `check` speaks of every graph
// within the scope.

sig Corner { street: set Corner }

fact twoWay { street = ~street and no street & iden }

pred covers[guards: set Corner] { street in guards -> Corner + Corner -> guards }

pred fewest[guards: set Corner] {
  covers[guards]
  no other: set Corner | covers[other] and #other < #guards
}

// Asks for a town and its guards at once.
pred needsThree[guards: set Corner] { fewest[guards] and #guards = 3 }
run needsThree for 5 expect 1

// The unguarded corners are a largest set with no street inside it.
pred apart[corners: set Corner] { no corners & corners.street }

check restIsLargestIndependent {
  all guards: set Corner | fewest[guards] => {
    apart[Corner - guards]
    no other: set Corner | apart[other] and #other > #(Corner - guards)
  }
} for 4 expect 0

// Tempting, and false: a triangle needs two guards for three corners.
check halfWillDo {
  all guards: set Corner | fewest[guards] => #guards <= #(Corner - guards)
} for 4 expect 1
