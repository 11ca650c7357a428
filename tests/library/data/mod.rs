//! Partial instances.

mod scopes;

use alloy_star::{Command, Data, Header, Instance, Model, Options};

use crate::command;

const GRAPH: &str = "sig Node { edge: set Node }";

fn within(model: &str, data: &Data) -> Command {
    command(model).with_data(data).unwrap()
}

fn all(command: &Command) -> Vec<Instance> {
    command.search(&Options::default()).collect::<Result<_, _>>().unwrap()
}

/// The values of `expression` in all instances.
fn values(model: &str, data: &Data, expression: &str) -> Vec<String> {
    let found = all(&within(model, data));
    let mut values: Vec<_> = found.iter().map(|it| it.evaluate(expression).unwrap().to_string()).collect();
    values.sort();
    values
}

fn fault(model: &str, data: &Data) -> String {
    command(model).with_data(data).and_then(|it| it.solve(&Options::default())).unwrap_err().to_string()
}

#[test]
fn an_exact_field_fixes_its_sigs_and_needs_no_variable() {
    let command = within(&format!("{GRAPH} run {{}} for 5"), &Data::new().exactly("edge", [["a", "b"], ["b", "c"]]));
    let mut search = command.search(&Options::default());
    assert_eq!(search.next().unwrap().unwrap().sig("Node").unwrap(), ["a", "b", "c"]);
    assert!(search.statistics().variables <= 1, "only the constant `true` has one");
    assert!(search.next().is_none());
}

#[test]
fn bounds_leave_the_rest_open_and_named_atoms_are_not_interchangeable() {
    let nodes = || Data::new().exactly("Node", ["a", "b"]);
    assert_eq!(all(&within(GRAPH, &nodes())).len(), 16);
    assert_eq!(all(&within(GRAPH, &nodes().at_least("edge", [["a", "b"]]))).len(), 8);
    let between = nodes().at_least("edge", [["a", "b"]]).at_most("edge", [["a", "b"], ["b", "b"]]);
    assert_eq!(values(GRAPH, &between, "edge"), ["{a->b, b->b}", "{a->b}"]);
    assert_eq!(values("sig A {}", &Data::new().at_most("A", ["x", "y"]), "A"), ["{x, y}", "{x}", "{y}", "{}"]);
}

#[test]
fn the_scope_adds_atoms_to_a_lower_bound_and_grows_to_fit_it() {
    let model = "sig A {} run {} for 2";
    assert_eq!(values(model, &Data::new().at_least("A", ["A$0"]), "A"), ["{A$0, A$1}", "{A$0}"]);
    assert_eq!(values(model, &Data::new().at_least("A", 1..=3), "A"), ["{1, 2, 3}"]);
    let exact = "sig A { f: set A } run {} for exactly 3 A";
    assert_eq!(values(exact, &Data::new().exactly("f", [["x", "y"]]), "A"), ["{x, y, A$0}"]);
}

#[test]
fn the_solver_decides_the_sigs_that_the_data_leaves_open() {
    let people = Data::new().exactly("P", 1..=4);
    assert_eq!(all(&within("abstract sig P {} sig M, W extends P {}", &people)).len(), 16);
    assert_eq!(all(&within("sig P {} sig M, W extends P {}", &people)).len(), 81);
    assert_eq!(all(&within("sig P {} sig M extends P {} run {} for 3 but exactly 2 M", &people)).len(), 6);
    assert_eq!(all(&within("sig P {} sig M extends P {} run {} for 3 but 1 M", &people)).len(), 5);
    assert_eq!(all(&within("sig P {} one sig R extends P {}", &people)).len(), 4);
    assert_eq!(all(&within("sig P {} sig S in P {}", &people.clone().at_least("S", [1]))).len(), 8);
    let split = people.exactly("M", [2, 3]);
    assert_eq!(values("abstract sig P {} sig M, W extends P {}", &split, "W"), ["{1, 4}"]);
}

#[test]
fn one_sigs_are_known_by_name_and_enums_keep_their_order() {
    let model = "enum Colour { Red, Green, Blue } sig Flag { colour: Colour }";
    let data = Data::new().exactly("colour", [["no", "Blue"], ["ch", "Red$0"]]);
    assert_eq!(values(model, &data, "Flag$no.colour"), ["{Blue}"]);
    assert_eq!(values(model, &data, "ch.colour.next"), ["{Green$0}"]);
    let typo = Data::new().exactly("colour", [["ch", "Red"], ["no", "Bleu"]]);
    assert_eq!(fault(model, &typo), "<colour>:2:1: `Bleu` is not one of the values of `Colour`");
}

#[test]
fn the_owner_of_a_one_sigs_field_may_be_left_out() {
    let model = "sig N {} one sig G { edge: N -> N }";
    assert_eq!(values(model, &Data::new().exactly("edge", [["a", "b"]]), "edge"), ["{G$0->a->b}"]);
    assert_eq!(values(model, &Data::new().exactly("edge", [["g", "a", "b"]]), "edge"), ["{g->a->b}"]);
}

#[test]
fn a_name_means_another_atom_in_each_family() {
    let model = "sig P { job: J, age: Int, name: String } sig J {}";
    let data = Data::new().exactly("job", [(1, 1)]).exactly("age", [(1, 1)]).exactly("name", [(1, "Ada L")]);
    let [instance] = all(&within(model, &data)).try_into().unwrap();
    assert_eq!(instance.evaluate("#(P + J + P.age)").unwrap().as_int(), Some(3));
    assert_eq!(instance.evaluate("P$1.name = \"Ada L\"").unwrap(), true.into());
    let ages: Vec<_> = instance.field("age").unwrap().atoms().iter().map(|atom| atom.as_int()).collect();
    assert_eq!(ages, [None, Some(1)]);
}

#[test]
fn an_open_bitwidth_grows_to_give_numbers_the_atoms_that_they_need() {
    let weights = Data::new().exactly("weight", (0..20).map(|item| (item, 10)));
    let bitwidth =
        |goal: &str, data| all(&within(&format!("sig I {{ weight: Int }} run {{ {goal} }}"), data))[0].bitwidth();
    assert_eq!(bitwidth("", &weights), 5);
    assert_eq!(bitwidth("#I > 10 and (sum i: I | i.weight) > 199", &weights), 5);
    assert_eq!(bitwidth("some n: Int | n = #I", &weights), 6);
    assert_eq!(bitwidth("some n: Int | n >= (sum i: I | i.weight)", &weights), 9);
    assert_eq!(bitwidth("all i, j: I | plus[i.weight, j.weight] in Int", &weights), 6);
    assert_eq!(bitwidth("some n: Int | n > 100", &weights), 8);
    let large = Data::new().exactly("weight", [("a", 3_000_000), ("b", 5)]);
    assert_eq!(bitwidth("some i: I | i.weight > 2999999", &large), 23);
    let narrow = "sig I { weight: Int } run {} for 3 but 4 Int";
    assert_eq!(fault(narrow, &weights), "<weight>:1:1: 10 is not among the integers of the command");
}

#[test]
fn sequences_grow_to_fit() {
    let data = Data::new().exactly("items", "abcdefghij".chars().enumerate());
    assert_eq!(values("sig A {} one sig L { items: seq A }", &data, "L.items.last"), ["{j}"]);
}

#[test]
fn data_that_breaks_a_declaration_leaves_no_instance() {
    assert!(all(&within("sig A { f: one A }", &Data::new().exactly("f", [["a", "b"]]))).is_empty());
    assert!(all(&within("sig A { f: lone A }", &Data::new().at_least("f", [["a", "a"], ["a", "b"]]))).is_empty());
}

#[test]
fn faults_name_their_row() {
    let stray = Data::new().exactly("Node", ["a"]).exactly("edge", [["a", "a"], ["a", "z"]]);
    assert_eq!(fault(GRAPH, &stray), "<edge>:2:1: `z` is not among the atoms given for `Node`");
    let wide = Data::new().exactly("edge", [["a", "b", "c"]]);
    assert_eq!(fault(GRAPH, &wide), "<edge>:1:1: this row has 3 values, but `edge` has 2 columns");
    assert!(fault(GRAPH, &Data::new().exactly("edges", ["a"])).ends_with("no sig or field named `edges`"));
    let both = Data::new().exactly("M", ["x"]).exactly("W", ["x"]);
    assert_eq!(fault("sig P {} sig M, W extends P {}", &both), "<W>:1:1: `x` cannot be in both `W` and `M`");
}

#[test]
fn a_pred_takes_concrete_arguments() {
    let model = "sig N { e: set N } pred path[from, to: N] { to in from.^e } run path";
    let graph = within(model, &Data::new().exactly("e", [["a", "b"], ["b", "c"]]));
    let paths = |data: Data| all(&graph.with_data(&data).unwrap()).len();
    assert_eq!(paths(Data::new().exactly("from", ["a"])), 2);
    assert_eq!(paths(Data::new().exactly("from", ["c"]).exactly("to", ["a"])), 0);
}

#[test]
fn an_instance_given_back_is_the_only_one() {
    let models = [
        "abstract sig A { f: set A + B, n: Int } sig B {} sig C, D extends A {} sig S in A + B {} run { some C and some S }",
        "open util/ordering[T] sig T { c: E } enum E { X, Y } run {} for 4",
        "var sig A { var f: lone A } run { no A; one A; some f; no A }",
    ];
    for model in models {
        for instance in command(model).search(&Options::default()).take(20).map(Result::unwrap) {
            let [again] = all(&within(model, &Data::from(&instance))).try_into().unwrap();
            assert_eq!(facts(&again), facts(&instance), "{model}");
        }
    }
}

/// Each tuple of each state, in an order that does not depend on the listing.
fn facts(instance: &Instance) -> std::collections::BTreeSet<String> {
    let states = instance.states().iter().enumerate();
    let of_states = states.flat_map(|(at, state)| {
        let sigs =
            state.sigs().flat_map(move |(sig, atoms)| atoms.iter().map(move |it| format!("{at} {} {it}", sig.name)));
        sigs.chain(
            state.fields().flat_map(move |(f, tuples)| tuples.iter().map(move |it| format!("{at} {} {it:?}", f.name))),
        )
    });
    of_states.collect()
}

#[test]
fn part_of_an_instance_bounds_the_next_command() {
    let model = "sig A { f: one A, g: set A } run { no f & iden } for exactly 2 A";
    let first = crate::instance(model);
    let found = all(&within(model, &Data::from(&first).only(&["f"])));
    assert_eq!(found.len(), 16);
    assert!(found.iter().all(|instance| instance.field("f") == first.field("f")));
}

#[test]
fn a_var_relation_is_given_its_first_state() {
    let model = "sig A {} var sig On in A {} run { after no On }";
    let instance = within(model, &Data::new().exactly("A", ["x"]).exactly("On", ["x"])).solve(&Options::default());
    let states =
        [0, 1].map(|at| instance.as_ref().unwrap().as_ref().unwrap().evaluate_at("On", at).unwrap().to_string());
    assert_eq!(states, ["{x}", "{}"]);
}

#[test]
fn serde_types_go_in_and_come_out() {
    #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
    struct Road {
        from: String,
        to: String,
        length: u8,
    }
    let roads = [Road { from: "A, north".into(), to: "B".into(), length: 30 }];
    let [instance] = all(&within("sig T { road: T -> Int }", &Data::new().exactly("road", &roads))).try_into().unwrap();
    assert_eq!(instance.field("road").unwrap().deserialize::<Road>().unwrap(), roads);
    assert!(instance.field("road").unwrap().deserialize::<(u8, u8, u8)>().is_err());
    let data: Data = serde_json::from_value(serde_json::json!({"sigs": {"A": {"at_most": ["x"]}}})).unwrap();
    assert_eq!(values("sig A {}", &data, "A"), ["{x}", "{}"]);
}

#[test]
fn a_long_path_is_no_burden() {
    let path = Data::new().exactly("edge", (0..30_000).map(|node| (node, node + 1)));
    let command = within(&format!("{GRAPH} pred sink[n: Node] {{ no n.edge }} run sink"), &path);
    assert_eq!(command.solve(&Options::default()).unwrap().unwrap().skolem("$sink_n").unwrap().atoms(), ["30000"]);
}

#[cfg(feature = "petgraph")]
#[test]
fn graphs_go_in_and_come_out() {
    let mut graph = petgraph::graph::UnGraph::<&str, ()>::default();
    let [a, b, _] = ["a", "b", "alone"].map(|name| graph.add_node(name));
    graph.add_edge(a, b, ());
    let [instance] = all(&within(GRAPH, &Data::new().graph("Node", "edge", &graph))).try_into().unwrap();
    let back = instance.field("edge").unwrap().to_graph(instance.sig("Node").unwrap());
    assert_eq!((back.node_count(), back.edge_count()), (3, 2));
    assert_eq!(petgraph::algo::connected_components(&back), 2);
}

#[test]
fn an_index_of_a_sequence_is_limited() {
    let data = Data::new().exactly("s", [("a", i32::MAX, "a")]);
    let error = crate::command("sig A { s: seq A }").with_data(&data).unwrap_err();
    assert!(error.to_string().contains("longer than the limit of 1048576"), "{error}");
}

#[test]
fn a_subset_sig_may_lie_in_its_parents_along_very_many_paths() {
    let level = |level| format!("sig L{level}, R{level} in L{0} + R{0} {{}}\n", level - 1);
    let command =
        crate::command(&format!("sig L0, R0 in A {{}}  sig A {{}}\n{}", (1..60).map(level).collect::<String>()));
    let found = command.with_data(&Data::new().exactly("L59", ["a"])).unwrap().solve(&Options::default()).unwrap();
    assert_eq!(found.unwrap().sig("L59").unwrap(), ["a"]);
}

#[test]
fn the_length_of_a_trace_is_limited() {
    let states = vec![r#"{"sigs":{"A":[]}}"#; 10_001].join(",");
    let data = Data::parse(&format!(r#"{{"states":[{states}]}}"#)).unwrap();
    let error = crate::command("var sig A {}").with_data(&data).unwrap_err();
    assert!(error.to_string().contains("more states than the limit of 10000"), "{error}");
}

#[test]
fn a_graph_may_promise_any_number_of_edges() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("p edge 2 {}\ne 1 2\n", usize::MAX)).unwrap();
    let model = Model::parse("sig Node { edge: set Node }").unwrap();
    let data = Data::load_relation(&model, "edge", &file, Header::Detect).unwrap();
    assert!(data.warnings()[0].message.ends_with("edges, but the file has 1"));
}
