// 32 hexadecimal bits are read as two's complement.
one sig N { v': Int }
run { 0xFFFFFFFF = -1 } for {bitwidth: 32, atoms: bw(3)} Int expect 1
