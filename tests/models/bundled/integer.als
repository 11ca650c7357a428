check arithmetic {
  plus[3, 4] = 7 and add[7, 1] = -8 and minus[1, 3] = -2 and sub[-8, 1] = 7 and mul[-2, 3] = -6
  div[-7, 2] = -3 and rem[-7, 2] = -1 and div[5, 0] = -1 and rem[5, 0] = 5
  negate[3] = -3 and negate[-8] = -8 and signum[-5] = -1 and signum[0] = 0 and signum[5] = 1
}
check setsAreSummed {
  eq[1 + 2, 3] and gt[1 + 2, 2] and lt[2, 1 + 2] and gte[3, 3] and lte[3, 3]
  pos[2 + -1] and neg[1 + -2] and nonpos[1 + -1] and nonneg[1 + -1] and not zero[1 + -1]
  larger[1 + 2, 2] = 3 and smaller[1 + 2, 4] = 3
}
check order {
  max = 7 and min = -8 and max[1 + 5] = 5 and min[1 + 5] = 1
  no 7.next and 0.prev = -1 and nexts[5] = 6 + 7 and prevs[-7] = -8
}
check positions { let line = 5 -> 2 + 2 -> 7 | elem2int[7, line] = 2 and int2elem[1, line, 5 + 2 + 7] = 2 }
check everyNumber {
  all n: Int | signum[n] = (n > 0 => 1 else n = 0 => 0 else -1)
  all a, b: Int | larger[a, b] = max[a + b] and smaller[a, b] = min[a + b]
}
check signsNeedNoAtoms { eq[signum[5], 1] and eq[signum[-5], -1] } for 2..7 Int
