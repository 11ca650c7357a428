// The model that the samples are for. Only `sample` pins its instance down, so that `any` shows what a file gives.
enum Size { Small, Large }

sig Town { road: set Town, size: Size, height: Int, motto: String }
var sig Snowy in Town {}

run any {} for 3 but exactly 2 String

run sample {
  some disj a, b: Town {
    Town = a + b and road = a->b
    size = a->Large + b->Small and height = a->-1 + b->7 and motto = a->"<é>" + b->"up"
    no Snowy and after always Snowy = b
  }
} for 2
