// Scopes on a subset sig of `Int`, whose numbers need not be in `Int`.
sig S in Int {}
sig N { v: S, w: Int }
run { some N.v & Int } for 2 but 0..3 Int, {bitwidth: 4, atoms: 5..6} S expect 0
run { some N } for 2 but 0..3 Int, {bitwidth: 4, atoms: 5..6} S expect 1
run { N.w = 5 } for 2 but 0..3 Int, {bitwidth: 4, atoms: 5..6} S expect 1
run { N.v = 5 } for 2 but 0..3 Int, {bitwidth: 4, atoms: 5..6} S expect 1
run { S in univ } for 2 but 0..3 Int, {bitwidth: 4, atoms: 5..6} S expect 0
run { S in Int } for 2 but 0..3 Int, {bitwidth: 4, atoms: 5..6} S expect 0
run { some i: Int | i = 5 } for 2 but 0..3 Int, {bitwidth: 4, atoms: 5..6} S expect 0
run { #S = 4 } for 2 but 4 Int, 2 S expect 1
run { #S = 4 } for 2 but 4 Int, 2..3 S expect 1
run { #S = 2 } for 2 but 4 Int, {atoms: 2..3} S expect 1
run { max[Int] = 3 } for 2 but 0..3 Int, {bitwidth: 4, atoms: 5..6} S expect 1
run { some 5.next } for 2 but 0..3 Int, {bitwidth: 4, atoms: 5..6} S expect 0
run { some x': N | some S } for 2 but 4 Int, {atoms: 20..21} S expect 1
