open util/ordering[A]

sig A {}

run exact { #A = 4 } for 4
check line {
  let b = first.next, c = b.next {
    c.next = last and no last.next and c.prev = b
    nexts[b] = c + last and prevs[b + c] = first + b
    lt[b, c] and gt[c, b] and lte[b, b] and gte[b, b] and not lt[b, b]
    larger[b, c] = c and smaller[b, c] = b and max[first + c] = c and min[b + last] = b
  }
} for 4
check emptyArguments { let nothing = A - A | lt[nothing, first] and not lt[first, nothing] and no max[nothing] }
check single { first = last } for 1
check anySets { all a, b: set A | lt[a, b] => larger[a, b] = b and smaller[a, b] = a else larger[a, b] = a and smaller[a, b] = b }
