open util/seqrel[E] as s

enum E { A, B, C }

fun second: SeqIdx { firstIdx.next }
fun ab: SeqIdx -> E { firstIdx -> A + second -> B }

check queries {
  isSeq[ab] and not isSeq[second -> A] and not hasDups[ab] and hasDups[s/add[ab, A]] and not isEmpty[ab]
  elems[ab] = A + B and s/first[ab] = A and s/last[ab] = B
  lastIdx[ab] = second and afterLastIdx[ab] = finalIdx and idxOf[ab, B] = second and no lastIdxOf[ab, C]
}
check updates {
  rest[ab] = firstIdx -> B and butlast[ab] = firstIdx -> A and delete[ab, firstIdx] = rest[ab]
  subseq[ab, second, finalIdx] = rest[ab] and setAt[ab, second, C] = firstIdx -> A + second -> C
  insert[ab, second, C] = firstIdx -> A + second -> C + finalIdx -> B and append[ab, ab] = ab + finalIdx -> A
}
check appendingToNothingSkipsAnIndex { append[ab - ab, ab] = second -> A + finalIdx -> B }
