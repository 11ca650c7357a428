// Truth values as atoms, for where a formula cannot go: in a field, say.
module util/boolean

abstract sig Bool {}
one sig True, False extends Bool {}

pred isTrue[b: Bool] { b in True }
pred isFalse[b: Bool] { b in False }

fun Not[b: Bool]: Bool { Bool - b }
fun And[b1, b2: Bool]: Bool { b1 + b2 in True => True else False }
fun Nor[b1, b2: Bool]: Bool { b1 + b2 in False => True else False }
fun Or[b1, b2: Bool]: Bool { True in b1 + b2 => True else False }
fun Nand[b1, b2: Bool]: Bool { False in b1 + b2 => True else False }
fun Xor[b1, b2: Bool]: Bool { Bool in b1 + b2 => True else False }

// Alloy* only.
fun subset_[s1, s2: set Bool]: Bool { s1 in s2 => True else False }
