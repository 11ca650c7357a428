// Under `0 Int` there are no atoms for numbers, but arithmetic still works.
sig A { v: Int }
run { some A } for 3 but 0 Int expect 0
run { #A = 0 } for 3 but 0 Int expect 1
run { 1 = 2 } for 3 but 0 Int expect 0
run { 1 < 2 } for 3 but 0 Int expect 1
run { some 0 } for 3 but 0 Int expect 0
run { 1 = -1 and max[Int] = 0 } for 3 but 1 Int expect 1
run { #seq/Int = 1 } for 3 but 2 Int expect 1
run { some a: A | a.v.next = a.v.plus[1] } expect 1
