// Puts the atoms of `elem` in a line. The scope of `elem` becomes exact.
module util/ordering[exactly elem]

private one sig Ord {
  private First: set elem,
  private Next: elem -> elem
}

fact { pred/totalOrder[elem, Ord.First, Ord.Next] }

fun first: one elem { Ord.First }
fun last: one elem { elem - (Ord.Next).elem }
fun next: elem -> elem { Ord.Next }
fun prev: elem -> elem { ~(Ord.Next) }

// Everything strictly after, or before, some member of `e`.
fun nexts[e: elem]: set elem { e.^(Ord.Next) }
fun prevs[e: elem]: set elem { (^(Ord.Next)).e }

pred lt[e1, e2: elem] { e1 in this/prevs[e2] }
pred gt[e1, e2: elem] { e1 in this/nexts[e2] }
pred lte[e1, e2: elem] { e1 = e2 or this/lt[e1, e2] }
pred gte[e1, e2: elem] { e1 = e2 or this/gt[e1, e2] }

// `e1` counts as the larger if any of it is not before `e2`.
fun larger[e1, e2: elem]: elem { some e1 - this/prevs[e2] => e1 else e2 }
fun smaller[e1, e2: elem]: elem { some e1 - this/prevs[e2] => e2 else e1 }

fun max[es: set elem]: lone elem { es - this/prevs[es] }
fun min[es: set elem]: lone elem { es - this/nexts[es] }

assert correct {
  one Ord.First
  no (Ord.Next).(Ord.First)
  Ord.Next in elem lone -> lone elem
  elem in Ord.First + this/nexts[Ord.First]
}
