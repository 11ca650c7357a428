// Sequences as atoms. The scope of `SeqIdx` is the greatest length.
// An update relates two `Seq` atoms, so it is false when no atom holds the result.
module util/sequence[elem]

open util/ordering[SeqIdx] as ord

sig SeqIdx {}
sig Seq { seqElems: SeqIdx -> lone elem }

fact noGaps { all s: Seq | inds[s] in ord/first + inds[s].(ord/next) }
fact noTwins { no disj s1, s2: Seq | s1.seqElems = s2.seqElems }

fun firstIdx: SeqIdx { ord/first }
fun finalIdx: SeqIdx { ord/last }

pred isEmpty[s: Seq] { no s.seqElems }
pred hasDups[s: Seq] { let entries = s.seqElems | #(entries.elem) > #(SeqIdx.entries) }
pred startsWith[s, prefix: Seq] { all i: inds[prefix] | at[s, i] = at[prefix, i] }

fun at[s: Seq, i: SeqIdx]: lone elem { s.seqElems[i] }
fun elems[s: Seq]: set elem { at[s, SeqIdx] }
fun first[s: Seq]: lone elem { at[s, ord/first] }
fun last[s: Seq]: lone elem { at[s, lastIdx[s]] }

fun inds[s: Seq]: set SeqIdx { indsOf[s, elem] }
fun lastIdx[s: Seq]: lone SeqIdx { ord/max[inds[s]] }
fun afterLastIdx[s: Seq]: lone SeqIdx { { i: SeqIdx - inds[s] | ord/prevs[i] in inds[s] } }
fun indsOf[s: Seq, e: elem]: set SeqIdx { s.seqElems.e }
fun idxOf[s: Seq, e: elem]: lone SeqIdx { ord/min[indsOf[s, e]] }
fun lastIdxOf[s: Seq, e: elem]: lone SeqIdx { ord/max[indsOf[s, e]] }

pred noDuplicates { no s: Seq | hasDups[s] }

pred allExist {
  some s: Seq | isEmpty[s]
  all s: Seq, e: elem | some afterLastIdx[s] => (some longer: Seq | this/add[s, e, longer])
}

pred allExistNoDuplicates {
  noDuplicates
  some s: Seq | isEmpty[s]
  all s: Seq, e: elem - elems[s] |
    some afterLastIdx[s] => (some longer: Seq | this/add[s, e, longer])
}

pred rest[s, r: Seq] {
  not isEmpty[s]
  r.seqElems = (ord/next).(s.seqElems)
}

pred add[s: Seq, e: elem, added: Seq] {
  startsWith[added, s]
  at[added, afterLastIdx[s]] = e
  #inds[added] = #inds[s] fun/add 1
}

pred setAt[s: Seq, idx: SeqIdx, e: elem, setted: Seq] {
  setted.seqElems = s.seqElems ++ idx -> e
}

pred insert[s: Seq, idx: SeqIdx, e: elem, inserted: Seq] {
  all i: ord/prevs[idx] | at[inserted, i] = at[s, i]
  at[inserted, idx] = e
  all i: ord/nexts[idx] | at[inserted, i] = at[s, i.(ord/prev)]
  #inds[inserted] = #inds[s] fun/add 1
}

pred copy[source, dest: Seq, destStart: SeqIdx] {
  all old: inds[source] | some new: SeqIdx {
    ord/gte[new, destStart]
    #(ord/prevs[new] - ord/prevs[destStart]) = #ord/prevs[old]
    at[dest, new] = at[source, old]
  }
}

pred append[s1, s2, appended: Seq] {
  startsWith[appended, s1]
  copy[s2, appended, afterLastIdx[s1]]
  #inds[appended] = #inds[s1] fun/add #inds[s2]
}

pred subseq[s, sub: Seq, from, to: SeqIdx] {
  ord/lte[from, to]
  copy[sub, s, from]
  #inds[sub] = #((to + ord/prevs[to]) - ord/prevs[from])
}
