// A `one` sig that extends an enum is one more member, in the written order.
enum E { a, b }
one sig c extends E {}
check { last = c } expect 0
check { first = a } expect 0
check { #E = 3 } expect 0
