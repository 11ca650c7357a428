open util/boolean

check tables {
  all a, b: Bool {
    isTrue[Not[a]] <=> isFalse[a]
    isTrue[And[a, b]] <=> isTrue[a] and isTrue[b]
    isTrue[Or[a, b]] <=> isTrue[a] or isTrue[b]
    isTrue[Xor[a, b]] <=> a != b
    Nand[a, b] = Not[And[a, b]] and Nor[a, b] = Not[Or[a, b]]
  }
}
check emptyArguments { let nothing = Bool - Bool | isTrue[nothing] and Not[nothing] = Bool and And[nothing, nothing] = True }
