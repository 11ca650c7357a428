// `atomsig` declares distinct atoms of a sig, which may have others.
abstract sig A {} 
atomsig X, Y : A
run { #A = 2 } for 3 but 4 Int expect 1
run { #A = 3 } for 3 but 4 Int expect 1
run { X = Y } for 3 but 4 Int expect 0
