// A little of everything that data, a theme or the prompt can name.
open util/ordering[Day]

enum Size { Small, Large }
sig Day {}
sig Town { road: set Town, size: lone Size, name: lone String, toll: Town -> lone Int }
sig Port extends Town {}
one sig Capital extends Town { visits: seq Town }
sig Rich in Town {}
var sig Flooded in Town {}

fun reach[t: Town]: set Town { t.^road }
pred hub[t: Town] { Town - t in t.road and Capital.name = "Old Town" }

run hub for 2
run flood { some Port and some toll and some visits and no Flooded and eventually some Flooded } for 2 but 3 steps
check connected { all t: Town | Capital in reach[t] } for 2
