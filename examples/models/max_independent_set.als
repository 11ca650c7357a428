// Maximum independent set: switch on as many radio masts as possible, with no two that interfere.
//
// The lesson is `when`. It splits a quantifier into which sets count (the domain) and what must
// hold of them. `all x: e when D | P` means `all x: e | D => P`; the split only guides the search.

abstract sig Mast { interferes: set Mast }
one sig Hill, Port, Mill, Farm, Town, Lake, Wood extends Mast {}

fact geography {
  let near = Town -> (Hill + Port + Mill + Farm) + Hill -> Wood + Port -> Lake + Lake -> Wood |
    interferes = near + ~near
}

pred quiet[on: set Mast] { no on & on.interferes }

pred widest[on: set Mast] {
  quiet[on]
  all other: set Mast when quiet[other] | #other <= #on
}

run widest expect 1

// Maximal is weaker than maximum: it only says that no mast can be added.
pred maximal[on: set Mast] { quiet[on] and Mast in on + on.interferes }

check widestIsMaximal { all on: set Mast | widest[on] => maximal[on] } expect 0
check maximalIsWidest { all on: set Mast | maximal[on] => widest[on] } expect 1
