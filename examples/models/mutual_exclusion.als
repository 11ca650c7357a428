// A protocol over time: processes take turns through a shared lock.
//
// What is `var` changes from state to state, and `x'` is `x` in the next state. An instance is a
// trace that ends in a loop, and so goes on forever. The shortest trace is found first.

sig Process {}
var sig Waiting, Inside in Process {}

pred request[p: Process] {
  p not in Waiting + Inside
  Waiting' = Waiting + p and Inside' = Inside
}

pred enter[p: Process] {
  p in Waiting and no Inside
  Waiting' = Waiting - p and Inside' = Inside + p
}

pred leave[p: Process] {
  p in Inside
  Waiting' = Waiting and Inside' = Inside - p
}

fact behaviour {
  no Waiting + Inside
  always some p: Process | request[p] or enter[p] or leave[p]
}

run oneTurn { eventually some Inside } for exactly 1 Process expect 1

// Safety: nothing bad happens.
check exclusive { always lone Inside } for 3 but 8 steps expect 0

// Liveness: something good happens. In the counterexample one process overtakes another forever.
pred noStarvation { all p: Process | always (p in Waiting => eventually p in Inside) }
check starvationFree { noStarvation } for 2 but 8 steps expect 1

// It holds if a process that gets the chance again and again takes it at last.
pred fair {
  all p: Process | (always eventually (p in Waiting and no Inside)) => always eventually enter[p]
}
check starvationFreeIfFair { fair => noStarvation } for 3 but 8 steps expect 0
