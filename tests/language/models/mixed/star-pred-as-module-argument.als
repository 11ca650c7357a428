// A pred can be the argument of a module, and other preds give other instances.
open lib/solver[A, small] as few
open lib/solver[A, any] as every
sig A {}
pred small[s: set A] { lone s }
pred any[s: set A] {}
check { all s: set A | every/largest[s] => s = A } expect 0
check { all s: set A | few/largest[s] => s = A } expect 1
check { all s: set A | few/largest[s] and some A => one s } expect 0
