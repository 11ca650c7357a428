// flags: --no-overflow
// Whatever ranges over integers skips the bindings that overflow: a variable for a set of them, or a sig fact's `this`.
sig S in Int {} { plus[this, 1] > this }
sig T in Int {}
fact { all x: T | plus[x, 1] > x }

run atMostOne { all x: lone Int | plus[x, 1] > x } expect 1
run anyNumber { all x: set Int | plus[x, 1] > x } for 3 but 3 Int expect 1
run stillRefuted { all x: lone Int | plus[x, 1] > 0 } expect 0
run greatest { 7 in S and 7 in T } expect 1
