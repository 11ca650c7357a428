//! The samples in `tests/formats` open, and give the values that they gave when they were written.

use serde_json::{Value, json};

use crate::support::{Folder, Output, alloy};

fn in_samples(flags: &str) -> Output {
    let output = Output::of(alloy().current_dir("tests/formats").args(["run", "towns.als"]).args(flags.split(' ')));
    assert_eq!(output.status, 0, "{flags}: {}", output.stderr);
    output
}

/// What the first instance within the data says of each expression.
fn values(given: &str, expressions: &[&str]) -> Vec<String> {
    let flags: String = expressions.iter().map(|expression| format!(" --eval={expression}")).collect();
    let output = in_samples(&format!("--command any --given {given}{flags}"));
    assert_eq!(output.stderr, "", "{given}");
    output.stdout.lines().filter_map(|line| Some(line.split_once(" = ")?.1.to_owned())).collect()
}

/// The town that the road leaves has the first of each pair of values.
#[test]
fn each_form_of_an_instance_gives_the_whole_trace() {
    let samples = [("result-1.json", 0), ("instance-1.json", 0), ("ours.xml", 0), ("alloy6.xml", 1)];
    for (sample, start) in samples {
        let from = format!("Town${start}");
        let to = format!("Town${}", 1 - start);
        let row = in_samples(&format!("--command any --given {sample} --instances 0 --json")).row();
        let [instance] = row["instances"].as_array().unwrap().as_slice() else { panic!("{sample}: {row}") };
        let snowy: Vec<_> = instance["states"].as_array().unwrap().iter().map(|it| &it["sigs"]["Snowy"]).collect();
        assert_eq!((json!(snowy), &instance["loop"]), (json!([[], [to]]), &json!(1)), "{sample}");
        let expected = [&format!("{{{from}->{to}}}"), "{Large$0->Small$0}", "{-1->7}", r#"{"<é>"->"up"}"#];
        assert_eq!(values(sample, &["road", "~size.road.size", "~height.road.height", "~motto.road.motto"]), expected);
    }
}

#[test]
fn a_partial_instance_gives_its_bounds() {
    let found = values("state-1.json", &["road", "Snowy", "size.Large", "height", "motto"]);
    let expected = ["{Oslo->Bodø}", "{Bodø}", "{Oslo}", "{Oslo->-1, Bodø->7}", r#"{Oslo->"<é>", Bodø->"up"}"#];
    assert_eq!(found, expected);
}

#[test]
fn the_files_of_other_programs_give_their_tuples() {
    assert_eq!(values("alloy4.xml", &["Town", "road"]), ["{Town$0, Town$1}", "{Town$1->Town$0}"]);
    assert_eq!(values("road=road.csv", &["Town", "road"]), ["{Oslo, Bodø}", "{Oslo->Bodø}"]);
    assert_eq!(values("road=road.clq", &["Town", "road"]), ["{1, 2, 3}", "{1->2, 2->1}"]);
}

#[test]
fn the_theme_restyles_and_hides() {
    let dot = in_samples("--command any --given result-1.json --format dot").stdout;
    assert!(dot.contains(r#"[label="Place0\nsize: Large\nheight: -1", shape=hexagon"#), "{dot}");
    assert!(dot.contains(r#"[label="leads to", dir=forward, style=dashed"#), "{dot}");
}

#[test]
fn the_receipt_names_the_files_of_its_run() {
    let receipt = include_bytes!("../formats/receipt.json");
    let folder = Folder::with(&[("m.als", b""), ("m/receipt.json", receipt), ("m/sample.cnf", b""), ("m/a.cnf", b"")]);
    assert_eq!(folder.alloy("exec --force --type none m.als").status, 0);
    assert_eq!(folder.list("m"), ["a.cnf", "receipt.json"]);
}

#[test]
fn a_result_line_keeps_its_keys_and_may_gain_some() {
    fn assert_covers(new: &Value, old: &Value) {
        match old {
            Value::Object(old) => old.iter().for_each(|(key, old)| assert_covers(new.get(key).expect(key), old)),
            Value::Array(old) => old.iter().take(1).for_each(|old| assert_covers(&new[0], old)),
            _ => assert_eq!(std::mem::discriminant(new), std::mem::discriminant(old), "{new} was {old}"),
        }
    }
    let mut old: Value = serde_json::from_str(include_str!("../formats/result-1.json")).unwrap();
    assert_covers(&in_samples("--command sample --json").row(), &old);

    old["later"] = json!(1);
    old["instances"][0]["later"] = json!(1);
    let folder = Folder::with(&[("m.als", include_bytes!("../formats/towns.als"))]);
    folder.write("later.json", old.to_string());
    assert_eq!(folder.alloy("run m.als --command any --given later.json --instances 0 --json").instance_count(), 1);
}
