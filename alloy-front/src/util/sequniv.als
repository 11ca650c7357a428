// Sequences as relations from `seq/Int` to anything. The keyword `seq` opens this module.
// What would land past the last valid index is dropped.
module util/sequniv

open util/integer as ui

pred isSeq[s: Int -> univ] {
  s in seq/Int -> lone univ
  inds[s] in 0 + inds[s].(ui/next)
}
pred isEmpty[s: Int -> univ] { no s }
pred hasDups[s: Int -> univ] { #(s.univ) > #(seq/Int.s) }

fun elems[s: Int -> univ]: set (Int.s) { seq/Int.s }
fun first[s: Int -> univ]: lone (Int.s) { s[0] }
fun last[s: Int -> univ]: lone (Int.s) { s[lastIdx[s]] }

fun inds[s: Int -> univ]: set Int { s.univ }
fun lastIdx[s: Int -> univ]: lone Int { ui/max[inds[s]] }
fun afterLastIdx[s: Int -> univ]: lone Int { { i: seq/Int - inds[s] | seq/Int & ui/prevs[i] in inds[s] } }
fun indsOf[s: Int -> univ, e: univ]: set Int { s.e }
fun idxOf[s: Int -> univ, e: univ]: lone Int { ui/min[s.e] }
fun lastIdxOf[s: Int -> univ, e: univ]: lone Int { ui/max[s.e] }

fun rest[s: Int -> univ]: s { seq/Int <: (ui/next).s }
fun butlast[s: Int -> univ]: s { (seq/Int & ui/prevs[inds[s]]) <: s }
fun add[s: Int -> univ, e: univ]: s + (seq/Int -> e) { s + afterLastIdx[s] -> e }
fun setAt[s: Int -> univ, i: Int, e: univ]: s + (seq/Int -> e) { s ++ i -> e }

fun insert[s: Int -> univ, i: Int, e: univ]: s + (seq/Int -> e) {
  let kept = ui/prevs[i] <: s, moved = (i + ui/nexts[i]) <: s |
    seq/Int <: (kept + i -> e + (ui/prev).moved)
}

fun delete[s: Int -> univ, i: Int]: s {
  let kept = ui/prevs[i] <: s, moved = ui/nexts[i] <: s | kept + (ui/next).moved
}

// The arithmetic is on bound variables only, so it folds to constants.
fun append[s1, s2: Int -> univ]: s1 + s2 {
  no s1 => s2 else
    s1 + { new, old: seq/Int | some ui/minus[ui/minus[new, old], 1] & lastIdx[s1] }.s2
}

fun subseq[s: Int -> univ, from, to: Int]: s {
  { new, old: seq/Int | ui/eq[ui/minus[old, new], from] }.((Int - ui/nexts[to]) <: s)
}
