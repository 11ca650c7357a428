open util/ternary

one sig A, B, C {}

check columns {
  let r = A -> B -> C {
    dom[r] = A and mid[r] = B and ran[r] = C
    select12[r] = A -> B and select13[r] = A -> C and select23[r] = B -> C
    flip12[r] = B -> A -> C and flip13[r] = C -> B -> A and flip23[r] = A -> C -> B
  }
}
