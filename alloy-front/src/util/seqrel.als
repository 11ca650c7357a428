// Sequences as relations from `SeqIdx` to `elem`. The scope of `SeqIdx` is the greatest length.
module util/seqrel[elem]

open util/ordering[SeqIdx] as ord

sig SeqIdx {}

fun firstIdx: SeqIdx { ord/first }
fun finalIdx: SeqIdx { ord/last }

pred isSeq[s: SeqIdx -> elem] {
  s in SeqIdx -> lone elem
  inds[s] in ord/first + inds[s].(ord/next)
}
pred isEmpty[s: SeqIdx -> elem] { no s }
pred hasDups[s: SeqIdx -> elem] { #(s.elem) > #(SeqIdx.s) }

fun elems[s: SeqIdx -> elem]: set elem { SeqIdx.s }
fun first[s: SeqIdx -> elem]: lone elem { s[ord/first] }
fun last[s: SeqIdx -> elem]: lone elem { s[lastIdx[s]] }

fun inds[s: SeqIdx -> elem]: set SeqIdx { s.elem }
fun lastIdx[s: SeqIdx -> elem]: lone SeqIdx { ord/max[inds[s]] }
fun afterLastIdx[s: SeqIdx -> elem]: lone SeqIdx { { i: SeqIdx - inds[s] | ord/prevs[i] in inds[s] } }
fun indsOf[s: SeqIdx -> elem, e: elem]: set SeqIdx { s.e }
fun idxOf[s: SeqIdx -> elem, e: elem]: lone SeqIdx { ord/min[s.e] }
fun lastIdxOf[s: SeqIdx -> elem, e: elem]: lone SeqIdx { ord/max[s.e] }

fun rest[s: SeqIdx -> elem]: SeqIdx -> elem { (ord/next).s }
fun butlast[s: SeqIdx -> elem]: SeqIdx -> elem { (SeqIdx <: s) - (lastIdx[s] <: s) }
fun add[s: SeqIdx -> elem, e: elem]: SeqIdx -> elem { s + afterLastIdx[s] -> e }
fun setAt[s: SeqIdx -> elem, i: SeqIdx, e: elem]: SeqIdx -> elem { s ++ i -> e }

fun insert[s: SeqIdx -> elem, i: SeqIdx, e: elem]: SeqIdx -> elem {
  let kept = ord/prevs[i] <: s, moved = (i + ord/nexts[i]) <: s |
    kept + i -> e + (ord/prev).moved
}

fun delete[s: SeqIdx -> elem, i: SeqIdx]: SeqIdx -> elem {
  let kept = ord/prevs[i] <: s, moved = ord/nexts[i] <: s | kept + (ord/next).moved
}

// As in Alloy, `s2` lands one index too high when `s1` is empty.
fun append[s1, s2: SeqIdx -> elem]: SeqIdx -> elem {
  let length = #ord/prevs[lastIdx[s1]] fun/add 1 |
    s1 + { new, old: SeqIdx | #ord/prevs[new] = #ord/prevs[old] fun/add length }.s2
}

fun subseq[s: SeqIdx -> elem, from, to: SeqIdx]: SeqIdx -> elem {
  { new: SeqIdx, old: SeqIdx - ord/nexts[to] |
    #ord/prevs[old] = #ord/prevs[new] fun/add #ord/prevs[from] }.s
}
