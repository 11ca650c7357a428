//! Traces in the XML of other tools.

use serde_json::json;

use super::given;
use crate::support::Output;

/// Reads a state without atoms and one with an atom, each in an `<instance>` with these attributes.
fn read(attributes: &str) -> Output {
    let state =
        |atoms| format!(r#"<instance {attributes}><sig label="On" ID="4" parentID="2">{atoms}</sig></instance>"#);
    let file = format!("<alloy>{}{}</alloy>", state(""), state(r#"<atom label="On0"/>"#));
    given("var sig On {}", "t.xml", file.as_bytes(), "-g t.xml")
}

#[test]
fn the_whole_trace_is_read_however_its_loop_is_stated() {
    let spellings = [
        (r#"prefixLength="2" loop="1""#, 1),
        (r#"loop="0""#, 0),
        (r#"backloop="1""#, 1),
        (r#"tracelength="2" looplength="2""#, 0),
    ];
    for (attributes, loop_start) in spellings {
        let output = read(attributes);
        let trace = &output.row()["instances"][0];
        let values: Vec<_> = trace["states"].as_array().unwrap().iter().map(|state| &state["sigs"]["On"]).collect();
        assert_eq!(json!(values), json!([[], ["On0"]]), "{attributes}");
        assert_eq!(trace["loop"], loop_start, "{attributes}");
        assert_eq!(output.stderr, "");
    }
}

#[test]
fn a_trace_that_is_not_whole_gets_a_warning() {
    assert!(read("").stderr.contains("only the first instance is read"));
    assert!(read(r#"loop="2""#).stderr.contains("no state to loop back to"));
    assert!(read(r#"tracelength="3" backloop="0""#).stderr.contains("promises 3 states"));
}
