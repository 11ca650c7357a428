// flags: --integers exact
// Literals, counts, sums and arithmetic are those of mathematics. The bitwidth says only which numbers have atoms.
sig A { f: set A, n: Int }
var one sig Clock { var time: Int }
fun square[x: Int]: Int { mul[x, x] }

check literals { 100 > 7 and 100 != 116 and minus[0, 100] < -8 } expect 0
run counts { #f = 9 } expect 1
run sums { (sum a: A | a.n) = 21 } expect 1
check successor { all x: Int | plus[x, 1] > x } expect 0
check throughCalls { let big = square[square[square[1000]]] | div[big, square[square[1000]]] = square[square[1000]] } expect 0
check squares { all a: A | square[square[square[square[square[a.n]]]]] >= 0 } for 1 expect 0
check byZero { div[100, 0] = -1 and rem[100, 0] = 100 } expect 0
check shifts { 1 << 10 = 1024 and -5 >> 1 = -3 and -5 >>> 1 = -3 and 8 << -2 = 2 and 7 >> 100 = 0 } expect 0
check noAtom { no 100 & Int and no plus[7, 1] and #Int = 16 } expect 0
check choiceOfNumbers { (some A => 100 else 200) >= 100 and larger[100, 200] = 200 } expect 0
check choiceWithSet { all a: A | some a.f => (some a.f => 100 else a.n) > 99 } expect 0
check choiceIsCompared { all a: A | (no a.f => a.n else 100) != 101 } expect 0
run overTime { always Clock.time' = plus[Clock.time, 1] and always Clock' = Clock } for 3 but 20 steps expect 0
run overSets { no s: set A -> A | #s > 8 } for 3 but exactly 3 A expect 0
