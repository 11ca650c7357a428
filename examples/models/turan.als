// Turán's theorem: a graph with n nodes whose largest clique has k has at most (k - 1)n² / 2k edges.
//
// The theorem cannot even be stated without "largest clique". Checking it for every graph within a
// scope is a search for a graph, and a clique in it, such that no clique is larger.

some sig Node { edge: set Node }

fact undirected { edge = ~edge and no edge & iden }

pred clique[nodes: set Node] { all disj a, b: nodes | b in a.edge }

pred largest[nodes: set Node] {
  clique[nodes]
  no other: set Node | clique[other] and #other > #nodes
}

// `edge` holds each edge twice, so both sides are the theorem's times 2k. Nothing is divided.
fun load[k: Int]: Int { mul[k, #edge] }
fun limit[k: Int]: Int { mul[minus[k, 1], mul[#Node, #Node]] }

// With 5 nodes the products reach 100, which takes 8 bits. With `--integers exact`, any scope will do.
check turan {
  all nodes: set Node | largest[nodes] => load[#nodes] <= limit[#nodes]
} for 5 but 8 Int expect 0

// The bound cannot be improved: a square meets it.
pred tight[nodes: set Node] { largest[nodes] and #nodes = 2 and load[2] = limit[2] }
run tight for exactly 4 Node, 8 Int expect 1
