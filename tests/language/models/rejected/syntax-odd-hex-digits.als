// flags: --dialect 6
// Fault: hex digits come in pairs.
sig A { v: Int }
fact { A.v = 0x7 } // error: hexadecimal digits come in pairs, as in `0x0F`
run {}
