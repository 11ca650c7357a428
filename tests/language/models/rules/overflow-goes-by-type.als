// flags: --no-overflow
// Whether a quantifier skips the bindings that overflow depends on its type, and never on the scope.
sig Other {}
one sig Holder { mixed: set Other + Int, numbers: set Int }
fact { no Other }

pred mixedHasSeven { 7 in Holder.mixed and all x: Holder.mixed | plus[x, 1] > 0 }
run mixedHasSeven for 0 but 4 Int expect 0
run mixedHasSeven for 1 but 4 Int expect 0

pred numbersHaveSeven { 7 in Holder.numbers and all x: Holder.numbers | plus[x, 1] > 0 }
run numbersHaveSeven for 0 but 4 Int expect 1
run numbersHaveSeven for 1 but 4 Int expect 1
