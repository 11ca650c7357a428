// Arithmetic and order on `Int`. Every module opens this one as `integer`.
// A set given where a number is wanted stands for the sum of its members.
module util/integer

fun plus[n1, n2: Int]: Int { n1 fun/add n2 }
fun add[n1, n2: Int]: Int { n1 fun/add n2 }
fun minus[n1, n2: Int]: Int { n1 fun/sub n2 }
fun sub[n1, n2: Int]: Int { n1 fun/sub n2 }
fun mul[n1, n2: Int]: Int { n1 fun/mul n2 }
fun div[n1, n2: Int]: Int { n1 fun/div n2 }
fun rem[n1, n2: Int]: Int { n1 fun/rem n2 }
fun negate[n: Int]: Int { 0 fun/sub n }

// `unit` is computed, so that it needs no atom.
fun signum[n: Int]: Int {
  let unit = 0 fun/add 1 | (this/pos[n] => unit else 0) fun/sub (this/neg[n] => unit else 0)
}
fun larger[e1, e2: Int]: Int { this/gte[e1, e2] => sum[e1] else sum[e2] }
fun smaller[e1, e2: Int]: Int { this/lte[e1, e2] => sum[e1] else sum[e2] }

pred eq[n1, n2: Int] { int[n1] = int[n2] }
pred gt[n1, n2: Int] { n1 > n2 }
pred lt[n1, n2: Int] { n1 < n2 }
pred gte[n1, n2: Int] { n1 >= n2 }
pred lte[n1, n2: Int] { n1 =< n2 }
pred pos[n: Int] { n > 0 }
pred neg[n: Int] { n < 0 }
pred nonpos[n: Int] { n =< 0 }
pred nonneg[n: Int] { n >= 0 }
// Compares sets, not sums: false of `none`.
pred zero[n: Int] { n = 0 }

// The integers as an ordered set. Nothing wraps here.
fun max: one Int { fun/max }
fun min: one Int { fun/min }
fun next: Int -> Int { fun/next }
fun prev: Int -> Int { ~(fun/next) }
fun nexts[e: Int]: set Int { e.^(fun/next) }
fun prevs[e: Int]: set Int { (^(fun/next)).e }
fun max[es: set Int]: lone Int { es - (^(fun/next)).es }
fun min[es: set Int]: lone Int { es - es.^(fun/next) }

// Positions along any successor relation, counted from 0.
fun elem2int[e: univ, next: univ -> univ]: lone Int { #((^next).e) }
fun int2elem[i: Int, next: univ -> univ, s: set univ]: lone s {
  { e: s | #((^next).e) = int[i] }
}
