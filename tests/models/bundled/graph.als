open util/graph[Node]

abstract sig Node {}
one sig A, B, C extends Node {}

check fork {
  let r = A -> (B + C) {
    tree[r] and treeRootedAt[r, A] and not rootedAt[r, B] and dag[~r] and not forest[~r]
    roots[r] = A and leaves[r] = B + C and innerNodes[r] = A
    weaklyConnected[r] and not stronglyConnected[r] and noSelfLoops[r] and undirected[r + ~r]
  }
}
check cycle { let r = A -> B + B -> C + C -> A | ring[r] and stronglyConnected[r] and not dag[r] and no roots[r] }
check apart { let r = A -> B | forest[r] and not tree[r] and not weaklyConnected[r] and C in roots[r] & leaves[r] }
