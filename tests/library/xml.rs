//! Alloy's instance XML.

use alloy_star::{Data, Instance, Loader, Options};
use roxmltree::{Document, Node};

use crate::{command, instance};

fn labelled<'a>(within: Node<'a, 'a>, label: &str) -> Node<'a, 'a> {
    within.descendants().find(|it| it.attribute("label") == Some(label)).expect(label)
}

/// The atoms under an element, end to end.
fn atoms<'a>(element: Node<'a, 'a>) -> Vec<&'a str> {
    element.descendants().filter(|it| it.has_tag_name("atom")).filter_map(|it| it.attribute("label")).collect()
}

/// The labels of the sigs that an element names as its parent, and then as its types.
fn types<'a>(element: Node<'a, 'a>) -> Vec<&'a str> {
    let ids = element.descendants().filter(|it| it.has_tag_name("type")).filter_map(|it| it.attribute("ID"));
    let sigs = || element.parent().unwrap().children();
    let label = |id| sigs().find(|it| it.attribute("ID") == Some(id)).unwrap().attribute("label").unwrap();
    element.attribute("parentID").into_iter().chain(ids).map(label).collect()
}

#[test]
fn sigs_fields_and_skolems_have_their_atoms_and_types() {
    let xml = instance(
        "sig A { n: Int }  one sig B extends A {}  sig S in A {}
        pred p[r: A -> Int] { S = A and n = A->2 and r = B->1 }  run p for exactly 2 A",
    )
    .to_xml();
    let document = Document::parse(&xml).unwrap();
    let expected: [(_, &[_], &[_]); 5] = [
        ("this/A", &["A$0"], &["univ"]),
        ("this/B", &["B$0"], &["this/A"]),
        ("this/S", &["A$0", "B$0"], &["this/A"]),
        ("n", &["2", "2", "A$0", "B$0"], &["this/A", "this/A", "Int"]),
        ("$p_r", &["1", "B$0"], &["this/A", "Int"]),
    ];
    for (label, expected_atoms, expected_types) in expected {
        let element = labelled(document.root(), label);
        let mut found = atoms(element);
        found.sort_unstable();
        assert_eq!((&found[..], &types(element)[..]), (expected_atoms, expected_types), "{label}");
    }
    assert_eq!(labelled(document.root(), "this/B").attribute("one"), Some("yes"));
    assert!(xml.contains(r#"mintrace="-1" maxtrace="-1""#) && xml.contains(r#"looplength="1" backloop="0""#));
}

#[test]
fn a_trace_gives_its_loop_in_both_ways() {
    let xml = instance("var lone sig On {}  run { no On; no On; always some On } for 5 steps").to_xml();
    let document = Document::parse(&xml).unwrap();
    let states: Vec<_> = document.descendants().filter(|it| it.has_tag_name("instance")).collect();
    assert_eq!(states.iter().map(|&it| atoms(labelled(it, "this/On")).len()).collect::<Vec<_>>(), [0, 0, 1]);
    let numbers = ["mintrace", "maxtrace", "tracelength", "looplength", "backloop"].map(|it| states[0].attribute(it));
    assert_eq!(numbers, ["1", "5", "3", "1", "2"].map(Some));
}

#[test]
fn strings_and_the_source_stay_text() {
    let model = "one sig A { s: String }\nrun { A.s = \"</a>&\u{1b}\" }";
    let xml = instance(model).to_xml();
    let document = Document::parse(&xml).unwrap();
    assert_eq!(atoms(labelled(document.root(), "String")), ["\"</a>&␛\""]);
    let source = document.descendants().find_map(|it| it.attribute("content"));
    assert_eq!(source, Some(model.replace('\u{1b}', "␛").as_str()));
}

#[test]
fn meta_sigs_have_their_atoms_and_fields() {
    let xml = instance("one sig A {}  run { some s: sig$ | s = A$ }").to_xml();
    let document = Document::parse(&xml).unwrap();
    assert_eq!(atoms(labelled(document.root(), "this/A$")), ["A$$0"]);
    assert_eq!(atoms(labelled(document.root(), "value")), ["A$$0", "A$0"]);
}

fn within(model: &str, data: &Data) -> Instance {
    command(model).with_data(data).unwrap().solve(&Options::default()).unwrap().expect("an instance")
}

#[test]
fn given_atoms_get_labels_that_no_other_atom_has_and_keep_their_names() {
    let model = "sig A { f: B -> Int }  sig B {}  pred p[a: set A] { a = A }  run p";
    let found = within(model, &Data::new().exactly("f", [("1", "x", 1), ("x", "x", 1)]));
    let xml = found.to_xml();
    let document = Document::parse(&xml).unwrap();
    assert_eq!(atoms(labelled(document.root(), "f")), ["A$1", "B$x", "1", "x", "B$x", "1"]);
    assert_eq!(types(labelled(document.root(), "$p_a")), ["this/A"]);
    assert_eq!(within(model, &Data::parse(&xml).unwrap()).to_string(), found.to_string());
}

#[test]
fn every_string_of_the_command_is_listed() {
    let xml = instance(r#"fact { some "unheld" }  run {}"#).to_xml();
    assert_eq!(atoms(labelled(Document::parse(&xml).unwrap().root(), "String")), [r#""unheld""#]);
}

#[test]
fn a_bitwidth_that_alloy_cannot_read_is_narrowed_to_the_numbers() {
    for (number, bits) in [(127, 8), (-128, 8), (128, 9), (0, 4)] {
        let model =
            format!("one sig A {{ n: Int }}  run {{ A.n = {number} }} for {{bitwidth: 32, atoms: -200..200}} Int");
        assert!(instance(&model).to_xml().contains(&format!("bitwidth=\"{bits}\"")), "{number}");
    }
}

#[test]
fn the_sources_are_the_models_files_whatever_the_command() {
    let main = "open part  open util/boolean";
    let part = "sig A {}";
    let model = Loader::new().memory_only().file("main.als", main).file("part.als", part).load("main.als").unwrap();
    let xml = model.parse_command("run {}").unwrap().solve(&Options::default()).unwrap().unwrap().to_xml();
    let document = Document::parse(&xml).unwrap();
    let values = |attribute| document.descendants().filter_map(|it| it.attribute(attribute)).collect::<Vec<_>>();
    assert_eq!(values("content"), [main, part]);
    let paths = ["main.als", "main.als", "part.als"].map(|name| std::path::absolute(name).unwrap());
    assert_eq!(values("filename"), paths.each_ref().map(|path| path.to_str().unwrap()));
}

#[test]
fn a_metamodel_is_not_taken_for_an_empty_instance() {
    let error = Data::parse(r#"<alloy><instance metamodel="yes"/></alloy>"#).unwrap_err();
    assert!(error.to_string().contains("metamodel"), "{error}");
}
