// A structural design: a file system, and an operation that must keep it in shape.
//
// A `run` shows that the constraints can be met. A `check` looks for a counterexample, and finding
// none means that there is none within the scope.

abstract sig Object {}
sig File, Folder extends Object {}
one sig Root in Folder {}

// The state is an atom, so that an operation can relate two of them.
sig Disk { parent: Object -> lone Folder }

pred wellFormed[d: Disk] {
  no Root.(d.parent)
  all o: Object - Root | Root in o.^(d.parent)
}

run example { some d: Disk | wellFormed[d] and some File.(d.parent) - Root } for 4 but 1 Disk expect 1

pred move[old, new: Disk, o: Object - Root, target: Folder] {
  new.parent = old.parent ++ o -> target
}

// The counterexample moves a folder into itself, or below itself, and so cuts it off from the root.
check anyMoveIsSafe {
  all old, new: Disk, o: Object - Root, target: Folder |
    wellFormed[old] and move[old, new, o, target] => wellFormed[new]
} for 4 but 2 Disk expect 1

check guardedMoveIsSafe {
  all old, new: Disk, o: Object - Root, target: Folder |
    wellFormed[old] and o not in target.*(old.parent) and move[old, new, o, target] => wellFormed[new]
} for 6 but 2 Disk expect 0
