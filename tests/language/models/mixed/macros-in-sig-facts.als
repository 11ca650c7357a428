// Arguments of a macro get the implicit `this`; its body does not.
let within[x, y] = x in y
let mine = f
sig A { f: set A, g: set A } { within[f, g] and some mine.A }
sig B extends A { h: set f } { within[h, this.@g] }
check { all a: A | a.f in a.g } expect 0
run { some a: A | no a.f } expect 1
run { some h } expect 1
check { h in f } expect 0
