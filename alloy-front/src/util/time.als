// Time as an ordered sig, with macros that build actions from actions.
// A condition takes one time. An action takes two: when it starts and when it ends.
module util/time

open util/ordering[Time]

sig Time {}

// Field bounds. Alloy drops a multiplicity that comes out of a macro, so these two are alike.
let dynamic[x] = x -> Time
let dynamicSet[x] = x -> Time

let then[a, b, start, end] { some middle: Time | a[start, middle] and b[middle, end] }

// `whileN` repeats `body` at most N times, and ends with `cond` false.
let while[cond, body, start, end] { while3[cond, body, start, end] }
let while0[cond, body, start, end] { not cond[start] and start = end }
let while1[cond, body, start, end] {
  cond[start] => (some t: Time | body[start, t] and while0[cond, body, t, end]) else start = end
}
let while2[cond, body, start, end] {
  cond[start] => (some t: Time | body[start, t] and while1[cond, body, t, end]) else start = end
}
let while3[cond, body, start, end] {
  cond[start] => (some t: Time | body[start, t] and while2[cond, body, t, end]) else start = end
}
let while4[cond, body, start, end] {
  cond[start] => (some t: Time | body[start, t] and while3[cond, body, t, end]) else start = end
}
let while5[cond, body, start, end] {
  cond[start] => (some t: Time | body[start, t] and while4[cond, body, t, end]) else start = end
}
let while6[cond, body, start, end] {
  cond[start] => (some t: Time | body[start, t] and while5[cond, body, t, end]) else start = end
}
let while7[cond, body, start, end] {
  cond[start] => (some t: Time | body[start, t] and while6[cond, body, t, end]) else start = end
}
let while8[cond, body, start, end] {
  cond[start] => (some t: Time | body[start, t] and while7[cond, body, t, end]) else start = end
}
let while9[cond, body, start, end] {
  cond[start] => (some t: Time | body[start, t] and while8[cond, body, t, end]) else start = end
}
