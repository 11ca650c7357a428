// Numbers without atoms in branches, calls, `let` and comparisons.
one sig N { v: Int }
pred p[x': Int] { x' > 3 }
run { (some N => 5 else 1) > 3 } for 0..3 Int expect 0
run { (some N => #N fun/add 4 else 1) > 3 } for 0..3 Int expect 1
run { p[5] } for 0..3 Int expect 1
run { let x = 5 | x > 3 } for 0..3 Int expect 1
run { 5 = 6 } for 0..3 Int expect 0
run { 5 in 6 } for 0..3 Int expect 1
run { 5 != 6 } for 0..3 Int expect 1
run { int[5] = 5 } for 0..3 Int expect 1
run { (5 + 1) = 1 } for 0..3 Int expect 1
run { plus[N.v, 5] = 7 } for 0..3 Int expect 1
run { fun/min = 0 } for 0..3 Int expect 1
run { 0 - 8 = -8 } for 0..3 Int expect 0
run { N.v = 9 } for {bitwidth: 6, atoms: literals} Int expect 1
run { #Int = 3 and N.v = 9 } for {bitwidth: 6, atoms: literals} Int expect 0
run { #Int = 2 and some N.v } for {bitwidth: 6, atoms: literals} Int expect 0
run { N.v = -1 } for {bitwidth: 4, atoms: [15]} Int expect 1
run { Bit = 0 } for 0..3 Int expect 1
run { (3 fun/bveq 3) } for 4 Int expect 1
run { signum[3] = 1 and negate[2] < 0 } for 0..3 Int expect 1
run { signum[-2] < 0 } for 0..3 Int expect 1
run { larger[5, 6] = 6 } for 0..3 Int expect 1
