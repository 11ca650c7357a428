open util/sequniv

one sig A, B, C {}

fun aba: Int -> (A + B) { 0 -> A + 1 -> B + 2 -> A }

check queries {
  isSeq[aba] and not isSeq[1 -> A] and hasDups[aba] and not isEmpty[aba]
  elems[aba] = A + B and inds[aba] = 0 + 1 + 2 and first[aba] = A and last[butlast[aba]] = B
  lastIdx[aba] = 2 and afterLastIdx[aba] = 3 and idxOf[aba, A] = 0 and lastIdxOf[aba, A] = 2 and indsOf[aba, B] = 1
}
check updates {
  rest[aba] = 0 -> B + 1 -> A and subseq[aba, 1, 2] = rest[aba] and no subseq[aba, 2, 1]
  add[aba, C] = aba + 3 -> C and add[add[aba, C], B] = add[aba, C]
  setAt[aba, 1, C] = 0 -> A + 1 -> C + 2 -> A and delete[aba, 1] = (0 + 1) -> A
  insert[aba, 1, C] = 0 -> A + 1 -> C + 2 -> B + 3 -> A
  append[aba, rest[aba]] = aba + 3 -> B and append[aba - aba, aba] = aba
}
check anyRelation {
  all s: Int -> (A + B) {
    afterLastIdx[s] = min[seq/Int - inds[s]]
    butlast[s] = seq/Int <: s - lastIdx[s] -> univ
  }
} for 3 but 3 Int
