open util/sequence[E] as s

sig E {}

run everySequence { allExist and #E = 2 } for 2 but 7 Seq
check howMany { #E = 2 => (allExist <=> #Seq = 7) and (allExistNoDuplicates => #Seq = 5) } for 2 but 7 Seq
check addAndInsert {
  all a, b: Seq, e: E {
    s/add[a, e, b] => startsWith[b, a] and s/last[b] = e and lastIdx[b] = afterLastIdx[a]
    insert[a, firstIdx, e, b] <=> rest[b, a] and s/first[b] = e
    all i: inds[a] | setAt[a, i, e, b] => at[b, i] = e and inds[a] = inds[b]
  }
}
check appendThenSlice {
  all a, b, c: Seq | append[a, b, c] and not isEmpty[b] => subseq[c, b, afterLastIdx[a], lastIdx[c]]
}
run twoHalves { some a, b, c: Seq | append[a, b, c] and not isEmpty[a] and not isEmpty[b] }
