//! Edge lists, `--undirected` and DIMACS weights.

use serde_json::json;

use super::{edges, error, given, state, table};
use crate::support::alloy_with;

const WEIGHTED: &str = "sig Node { edge: set Node, weight: one Int }";

#[test]
fn undirected_gives_each_edge_both_ways() {
    let triangle = b"1 2\n2 3\n1 3\n3 1\n";
    assert_eq!(edges(&table("e.txt", triangle, "")).as_array().unwrap().len(), 4);
    let both = table("e.txt", triangle, "--undirected");
    assert_eq!(edges(&both), json!([["1", "2"], ["1", "3"], ["2", "1"], ["2", "3"], ["3", "1"], ["3", "2"]]));
    assert_eq!(both.stderr, "");
}

#[test]
fn undirected_swaps_only_the_ends_of_edges() {
    let model = "sig N { road: N -> Int, size: Int, boss: set N } one sig G { link: N -> N }";
    let files: [(&str, &[u8]); 4] =
        [("m.als", model.as_bytes()), ("r.csv", b"a,b,5\n"), ("s.csv", b"a,1\nb,2\n"), ("e.csv", b"a,b\n")];
    let run = |flag: &str| {
        alloy_with(
            &files,
            &format!("run {flag} m.als --json -g road=r.csv -g size=s.csv -g N.boss=e.csv -g link=e.csv"),
        )
    };
    let all = state(&run("--undirected"))["fields"].clone();
    assert_eq!(all["N.road"], json!([["a", "b", "5"], ["b", "a", "5"]]));
    assert_eq!(all["N.size"], json!([["a", "1"], ["b", "2"]]));
    assert_eq!(all["G.link"], json!([["G$0", "a", "b"], ["G$0", "b", "a"]]));
    let one = state(&run("--undirected=boss"))["fields"].clone();
    assert_eq!(one["N.boss"], json!([["a", "b"], ["b", "a"]]));
    assert_eq!(one["N.road"], json!([["a", "b", "5"]]));
    assert!(run("--undirected=size").stderr.contains("no relation was made undirected"));
    assert_eq!(run("--undirected=roads").status, 2);
}

#[test]
fn a_first_line_of_counts_gets_a_warning() {
    let is_doubted =
        |contents: &str| table("e.txt", contents.as_bytes(), "").stderr.contains("numbers of nodes and edges");
    for counted in
        ["4 3\n1 2\n2 3\n3 4\n", "4 3\n0 1\n1 2\n2 3\n", "9 1\n1 2\n", "3,2\na,b\nb,c\n", "3 3 2\n1 2\n2 3\n"]
    {
        assert!(is_doubted(counted), "{counted}");
    }
    for plain in ["1 2\n2 3\n1 3\n", "4 1\n1 2\n2 3\n3 4\n", "1 2\n"] {
        assert!(!is_doubted(plain), "{plain}");
    }
    let settled = table("e.txt", b"3 2\n1 2\n2 3\n", "--header yes");
    assert_eq!(edges(&settled), json!([["1", "2"], ["2", "3"]]));
    assert_eq!(settled.stderr, "");
}

#[test]
fn a_relation_from_nodes_to_numbers_gets_the_weights_of_a_dimacs_graph() {
    let output =
        given(WEIGHTED, "g.clq", b"p edge 3 1\nn 2 -4\nn 1 300\ne 1 2\nn 3 2\n", "-g edge=g.clq -g Node.weight=g.clq");
    assert_eq!(state(&output)["fields"]["Node.weight"], json!([["1", "300"], ["2", "-4"], ["3", "2"]]));
    assert_eq!(edges(&output), json!([["1", "2"], ["2", "1"]]));
    assert_eq!(output.stderr, "");
    let owned = given("sig N {} one sig G { w: N -> Int }", "g.clq", b"p edge 1 0\nv 1 7\n", "-g w=g.clq");
    assert_eq!(state(&owned)["fields"]["G.w"], json!([["G$0", "1", "7"]]));
}

#[test]
fn a_weight_that_is_missing_is_one_and_a_faulty_one_is_named() {
    let weights = |contents: &str| given(WEIGHTED, "g.clq", contents.as_bytes(), "-g weight=g.clq");
    let partial = weights("p edge 2 0\nn 1 5\n");
    assert_eq!(state(&partial)["fields"]["Node.weight"], json!([["1", "5"], ["2", "1"]]));
    assert!(partial.stderr.contains("node 2 has no `n` line"));
    assert_eq!(error(&weights("p edge 1 0\nn 1 5\nn 1 6\n")), (3, "node 1 has the weight 5 already".into()));
    assert_eq!(error(&weights("p edge 1 0\nn 2 5\n")), (2, "the nodes are the numbers from 1 to 1".into()));
    assert_eq!(error(&weights("p edge 1 0\nn 1\n")), (2, "expected a node and its weight, as in `n 1 5`".into()));
    assert_eq!(error(&weights("p edge 1 0\nn 1 0.5\n")), (2, "`0.5` is not a whole number of up to 32 bits".into()));
}

#[test]
fn a_dimacs_graph_gives_each_relation_what_fits_it() {
    let graph = b"p edge 3 1\ne 1 2 9\n";
    assert_eq!(state(&given("sig N {}", "g.clq", graph, "-g N=g.clq"))["sigs"]["N"], json!(["1", "2", "3"]));
    let roads = given("sig N { road: N -> Int }", "g.clq", graph, "-g road=g.clq");
    assert_eq!(state(&roads)["fields"]["N.road"], json!([["1", "2", "9"], ["2", "1", "9"]]));
    let plain = table("g.clq", graph, "");
    assert_eq!(edges(&plain), json!([["1", "2"], ["2", "1"]]));
    assert!(plain.stderr.contains("no column for the weights of edges"));
}
