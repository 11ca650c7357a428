// `String` holds the literals that a command reaches, in whichever module.
open lib/names as n
sig U extends Named { nick: lone String } { nick != "x" }
run { #String = 2 } expect 1
run { #String = 3 and some default } expect 1
run { #String = 4 } for 3 but exactly 4 String, 3 Named expect 1
run { some "String0" & U.nick } for 3 but exactly 4 String expect 1
pred p[s: "a" + "b"] { some s }
run p expect 1
run { p[String] and #String = 2 } expect 1
