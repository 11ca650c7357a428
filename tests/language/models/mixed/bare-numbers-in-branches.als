// Which then-branches count as bare numbers, so that the else-branch is summed.
sig A {}
fact { no A }
check { (some A => int[1] else 1 + 2) = 3 } expect 1
check { (some A => sum 1 else 1 + 2) = 3 } expect 1
check { (some A => (sum a: A | 1) else 1 + 2) = 3 } expect 0
check { (some A => 1 fun/add 1 else 1 + 2) = 3 } expect 0
check { (some A => 1 << 1 else 1 + 2) = 3 } expect 0
check { (let n = #A | some A => n else 1 + 2) = 3 } expect 0
check { (some A => fun/max else 1 + 2) = 3 } expect 0
check { (some A => {#A} else 1 + 2) = 3 } expect 0
check { (some A => Int[#A] else 1 + 2) = 3 } expect 0
check { (some A => (0 - 8) else 1 + 2) = 3 } expect 0
check { m[#A] = 3 } expect 0
check { (some A => (some A => #A else 2) else 1 + 2) = 3 } expect 0
check { (some A => #A else none) = 0 } expect 0
check { (some A => (#A).int else 1 + 2) = 3 } expect 1
check { 0 - 8 - 1 = -8 } expect 0
check { 0 - (8) = -8 } expect 0
let m[x] = some A => x else 1 + 2
