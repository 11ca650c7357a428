// Fault: there is no unary minus.
one sig N { v: Int }
fact { -N.v = 1 } // error: expected an expression, found `-`
run {}
