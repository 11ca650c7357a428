// What Alloy* adds to util/integer: numbers as vectors of bits. A `Bit` has all of them set, or none.
sig Bit in Int {}
fact { Bit = 0 + -1 }
fun BitTrue: Bit { -1 }
fun BitFalse: Bit { 0 }

fun bvnot[n: Int]: Int { fun/bvnot n }
fun bvneg[n: Int]: Int { fun/bvneg n }
fun bvand[n1, n2: Int]: Int { n1 fun/bvand n2 }
fun bvor[n1, n2: Int]: Int { n1 fun/bvor n2 }
fun bvxor[n1, n2: Int]: Int { n1 fun/bvxor n2 }
fun bvshl[n1, n2: Int]: Int { n1 fun/bvshl n2 }
fun bvshr[n1, n2: Int]: Int { n1 fun/bvshr n2 }
fun bvsha[n1, n2: Int]: Int { n1 fun/bvsha n2 }
fun bvadd[n1, n2: Int]: Int { n1 fun/add n2 }
fun bvsub[n1, n2: Int]: Int { n1 fun/sub n2 }
fun bvmul[n1, n2: Int]: Int { n1 fun/mul n2 }
fun bvdiv[n1, n2: Int]: Int { n1 fun/div n2 }
pred bveq[n1, n2: Int] { int[n1] = int[n2] }

fun Not[n: Int]: Int { fun/bvnot n }
fun And[n1, n2: Int]: Int { n1 fun/bvand n2 }
fun Or[n1, n2: Int]: Int { n1 fun/bvor n2 }
fun Xor[n1, n2: Int]: Int { n1 fun/bvxor n2 }
fun Nand[n1, n2: Int]: Int { fun/bvnot (n1 fun/bvand n2) }
fun Nor[n1, n2: Int]: Int { fun/bvnot (n1 fun/bvor n2) }
