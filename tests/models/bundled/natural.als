open util/natural as nat

check arithmetic {
  let two = inc[One], three = inc[two], four = inc[three] {
    dec[One] = Zero and no dec[Zero] and no inc[four]
    nat/add[One, two] = three and no nat/add[two, three]
    nat/sub[three, One] = two and no nat/sub[One, two]
    nat/mul[two, two] = four and nat/div[four, two] = two and no nat/div[three, two]
    nat/div[Zero, Zero] = Natural
    nat/lt[One, two] and nat/gt[two, One] and nat/lte[two, two] and nat/gte[two, two]
    nat/max[Natural] = four and nat/min[Natural] = Zero
  }
} for 5 but 6 Int
