//! What pictures show, with and without a theme. DOT is the easiest to read back, and SVG shows the same.

use alloy_star::{Data, Instance, Options, Theme};
use roxmltree::Document;

use crate::{command, instance};

fn theme(settings: &str) -> Theme {
    Theme::parse(&format!("<alloy><view>{settings}</view></alloy>")).unwrap()
}

/// The labels of clusters, nodes and edges, in that order within each cluster. A row of a node ends in `|`.
fn labels(model: &str, settings: &str) -> Vec<String> {
    labels_of(&instance(model), settings)
}

fn labels_of(instance: &Instance, settings: &str) -> Vec<String> {
    let dot = instance.to_dot(&theme(settings));
    dot.split("label=\"").skip(1).map(|rest| rest.split('"').next().unwrap().replace("\\n", "|")).collect()
}

const PETS: &str = "
    enum Mood { Calm, Cross }
    abstract sig Pet { age: Int, mood: Mood, likes: set Pet }
    one sig Cat, Dog extends Pet {}
    sig Fed in Pet {}
    run { age = Cat->1 + Dog->2 and mood = Pet->Calm and likes = Cat->Dog + Dog->Cat and Fed = Dog }";

#[test]
fn values_are_attributes_sets_are_marks_and_opposite_edges_are_one() {
    assert_eq!(labels(PETS, ""), ["Cat|age: 1|mood: Calm", "Dog|age: 2|mood: Calm|(Fed)", "likes"]);
}

#[test]
fn given_atoms_are_nodes_of_their_sigs_whatever_their_names() {
    let towns = command("sig Town { road: Town -> Int }  sig Port extends Town {}  run {}");
    let data = Data::new().exactly("road", [("1", "US$5", 1)]).exactly("Port", ["US$5"]);
    let found = towns.with_data(&data).unwrap().solve(&Options::default()).unwrap().unwrap();
    assert_eq!(labels_of(&found, ""), ["US$5", "1|road: US$5→1"]);
    assert_eq!(labels_of(&found, r#"<node visible="no"><type name="Port"/></node>"#), ["1|road: US$5→1"]);
}

#[test]
fn the_sig_that_alloy_star_adds_to_every_model_is_not_shown() {
    let model = "sig A {}  run { bvand[1, 3] = 1 } for exactly 1 A";
    assert_eq!((labels(model, ""), instance(model).to_string()), (vec!["A$0".into()], "A = {A$0}\n".into()));
}

#[test]
fn orderings_are_hidden_and_middle_columns_are_labels() {
    let model = "open util/ordering[B]  one sig A { list: seq B }  sig B {}  run { A.list = (0 + 1)->first } for 2";
    assert_eq!(labels(model, ""), ["A", "B$0", "B$1", "list[0, 1]"]);
}

#[test]
fn tuples_that_begin_with_a_value_get_a_node_of_their_own() {
    assert_eq!(labels("pred p[n: Int] { n = 3 }  run p", ""), ["|$p_n: 3"]);
}

#[test]
fn a_theme_renames_hides_and_makes_attributes() {
    let likes = r#"<relation name="likes"><type name="Pet"/><type name="Pet"/></relation>"#;
    let cases: [(_, &[_]); 4] = [
        (
            r#"<defaultedge visible="no"/><node label="Tom"><type name="this/Cat"/></node>"#.into(),
            &["Tom", "Dog|(Fed)"],
        ),
        (r#"<node visible="no"><set name="Fed" type="Pet"/></node>"#.into(), &["Cat|age: 1|mood: Calm"]),
        (
            format!(r#"<defaultedge visible="no"/><edge attribute="yes" label="pal">{likes}</edge>"#),
            &["Cat|pal: Dog", "Dog|pal: Cat|(Fed)"],
        ),
        (r#"<defaultedge visible="no"/><node hideunconnected="yes"><type name="Pet"/></node>"#.into(), &[]),
    ];
    for (settings, expected) in cases {
        assert_eq!(labels(PETS, &settings), expected, "{settings}");
    }
}

#[test]
fn a_set_restyles_its_members_over_what_they_inherit() {
    let settings = r#"<node shape="Inv House" color="Gray"><type name="Pet"/></node>
        <node color="Red" style="Dashed"><set name="Fed" type="Pet"/></node>"#;
    let dot = instance(PETS).to_dot(&theme(settings));
    let node = |title| dot.lines().find(|line| line.contains(title)).unwrap();
    assert!(node("Cat").contains(r##"shape=invhouse, style="filled,solid", color="#667085""##), "{dot}");
    assert!(node("Dog").contains(r##"shape=invhouse, style="filled,dashed", color="#cf3341""##), "{dot}");
}

#[test]
fn a_rule_tells_fields_of_one_name_apart() {
    let model = "one sig A { to: A }  one sig B { to: B }";
    let settings = r#"<edge label="loop"><relation name="to"><type name="B"/><type name="B"/></relation></edge>"#;
    assert_eq!(labels(model, settings), ["A", "B", "to", "loop"]);
}

#[test]
fn each_projected_atom_and_each_state_has_a_frame() {
    let model = "abstract sig Day { open_: set Shop }  one sig Mon, Tue extends Day {}  one sig Shop {}
        run { open_ = Tue->Shop }";
    let by_day = labels(model, r#"<projection><type name="Day"/></projection>"#);
    assert_eq!(by_day, ["Mon$0", "Shop", "Tue$0", "Shop|(open_)"]);
    let trace = labels("var lone sig On {}  run { always (no On iff after some On) and no On }", "");
    assert_eq!(trace, ["State 0", "State 1, then back to 0", "On"]);
}

#[test]
fn a_set_of_projected_atoms_marks_their_frames() {
    let model = "abstract sig Day {}  one sig Mon, Tue extends Day {}  pred p[d: Day] { d = Tue }  run p";
    assert_eq!(labels(model, r#"<projection><type name="Day"/></projection>"#), ["Mon$0", "Tue$0", "|($p_d)"]);
}

#[test]
fn a_fault_in_a_theme_is_named() {
    let cases = [
        ("", "it is not XML"),
        ("<alloy/>", "it has no <view>"),
        ("<view>\n<node color='Mauve'/></view>", r#"line 2 has color="Mauve", which is none of Yellow"#),
    ];
    for (text, cause) in cases {
        let message = Theme::parse(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn strings_stay_text() {
    let found = instance("one sig A { s: String }  run { A.s = \"<b>&amp;\\\\N\u{1b}\" }");
    let svg = found.to_svg(&Theme::default());
    let document = Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|it| it.has_tag_name("text") && it.text() == Some("s: \"<b>&amp;\\N␛\"")));
    assert!(found.to_dot(&Theme::default()).contains(r#"s: \"<b>&amp;amp;\\N␛\""#));
}

#[test]
fn a_trace_keeps_its_nodes_in_place_and_marks_what_changes() {
    let model = "abstract sig N { var to: lone N }  one sig A, B extends N {}  run { to = A->B; always to = B->B }";
    let svg = instance(model).to_svg(&Theme::default());
    let document = Document::parse(&svg).unwrap();
    let of_class = |class| document.descendants().filter(move |it| it.attribute("class") == Some(class));
    let places: Vec<_> = of_class("node").map(|node| node.attribute("transform")).collect();
    assert_eq!((places.len(), &places[..2]), (4, &places[2..]));
    assert_eq!(["edge", "edge new", "edge gone"].map(|class| of_class(class).count()), [1, 1, 1]);
}

#[test]
fn a_picture_past_the_limit_is_refused_unless_the_theme_hides_enough() {
    let cases = [
        ("sig A {}  run {} for exactly 5001 A", "5001 nodes, over the limit of 5000"),
        ("sig A { r: set B }  sig B {}  run { r = A -> B } for exactly 201 A, exactly 100 B", "20100 edges"),
    ];
    for (model, excess) in cases {
        let large = instance(model);
        let refusal = large.check_drawable(&Theme::default()).unwrap_err();
        assert!(refusal.is_cut_short() && refusal.to_string().contains(excess), "{refusal}");
        let image = large.to_svg(&Theme::default());
        assert!(Document::parse(&image).is_ok() && image.contains(excess));
        let mut page = alloy_star::HtmlPage::new("large");
        page.add(large.command(), "found", [&large], &Theme::default());
        assert!([excess, "A$200"].iter().all(|part| page.to_string().contains(part)));
        assert!(large.check_drawable(&theme(r#"<node visible="no"><type name="A"/></node>"#)).is_ok());
    }
    assert!(instance("sig A {}  run {} for exactly 5000 A").check_drawable(&Theme::default()).is_ok());
}
