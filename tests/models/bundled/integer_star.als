open util/boolean

check bits {
  bvand[6, 3] = 2 and bvor[6, 3] = 7 and bvxor[6, 3] = 5 and bvnot[0] = -1 and bvneg[3] = -3
  bvshl[1, 2] = 4 and bvshr[-8, 1] = 4 and bvsha[-8, 1] = -4
  bvadd[2, 3] = 5 and bvsub[2, 3] = -1 and bvmul[2, 3] = 6 and bvdiv[7, 2] = 3 and bveq[1 + 2, 3]
} for 4 Int
check bitsAsTruth {
  Bit = BitTrue + BitFalse and Not[BitTrue] = BitFalse
  And[6, 3] = 2 and Or[6, 3] = 7 and Xor[6, 3] = 5 and Nand[6, 3] = -3 and Nor[6, 3] = -8
} for 4 Int
check subset { subset_[True, Bool] = True and subset_[Bool, True] = False } for 4 Int
