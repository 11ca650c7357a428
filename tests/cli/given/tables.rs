//! Rows that can be read in two ways.

use serde_json::json;

use super::{edges, error, given, state, table};

const BOSSES: &str = "sig Person { boss: lone Person }";

fn remarks(contents: &[u8]) -> String {
    table("e.csv", contents, "").stderr
}

#[test]
fn a_header_in_words_of_its_own_gets_a_warning() {
    let headed = [
        "employee,manager\nAnn,Bob\nBob,Cy\n",
        "Employee,Manager\nAnn,Bob\nCy,Di\n",
        "ansatt,leder\nAnn,Bob\n",
        "ANSATT,LEDER\nAnn,Bob\nCy,Di\n",
        "Ansatt,Leder\nAnn,Bob\nBob,Cy\n",
    ];
    for contents in headed {
        assert!(remarks(contents.as_bytes()).contains("--header"), "{contents}");
    }
    for contents in ["Ann,Bob\nBob,Cy\n", "Ann,Bob\nCy,Di\nEd,Flo\n", "ann,bob\n", "employee,manager\nmanager,owner\n"]
    {
        assert_eq!(remarks(contents.as_bytes()), "", "{contents}");
    }
}

#[test]
fn a_comment_that_would_do_as_a_row_gets_a_warning() {
    for contents in ["from,to\n# 1 Main St,b\na,b\n", "# 1 Main St,b\na,b\n", "a;b\n% off;b\n"] {
        let output = table("e.csv", contents.as_bytes(), "");
        assert_eq!(edges(&output), json!([["a", "b"]]));
        assert!(output.stderr.contains("skipped as a comment"), "{contents}");
    }
    assert_eq!(remarks(b"# roads, by town\n# from,to\na,b\n# the north\nb,c\n"), "");
    assert_eq!(edges(&table("e.csv", b"from,to\n\"# 1 Main St\",b\n", "")), json!([["# 1 Main St", "b"]]));
}

#[test]
fn an_empty_cell_gives_no_tuple_but_keeps_its_owner() {
    let spellings = [
        "name,boss\nAnn,Bob\nBob,\nCy,\n",
        "Bob;\nAnn;Bob\nCy;\"\"\n",
        "Person\tboss\nAnn\tBob\nCy\t\n",
        "boss,Person\nBob,Ann\n,Cy\n",
    ];
    for contents in spellings {
        let output = given(BOSSES, "b.csv", contents.as_bytes(), "-g boss=b.csv -n 0");
        assert_eq!(state(&output)["sigs"]["Person"], json!(["Ann", "Bob", "Cy"]), "{contents}");
        assert_eq!(state(&output)["fields"]["Person.boss"], json!([["Ann", "Bob"]]));
        assert_eq!(output.instance_count(), 1);
        assert_eq!(output.stderr, "");
    }
    for value in ["Int", "String"] {
        let output = given(&format!("sig P {{ v: lone {value} }}"), "v.csv", b"name,v\nAnn,\nBob,\n", "-g v=v.csv");
        assert_eq!(state(&output)["sigs"]["P"], json!(["Ann", "Bob"]));
        assert_eq!(state(&output)["fields"]["P.v"], json!([]));
    }
}

#[test]
fn an_empty_cell_is_an_error_where_a_value_is_required() {
    let output = given("sig Person { boss: Person }", "b.csv", b"Ann,Bob\nBob,\n", "-g boss=b.csv");
    assert_eq!(error(&output), (2, "this row has an empty value".into()));
}

#[test]
fn a_placeholder_and_a_footnote_get_warnings() {
    assert!(remarks(b"a,b\nb,NULL\n").contains("`NULL` is read as a value"));
    assert!(remarks(b"a,b\n,\nSurveyed,\n").contains("looks like a note"));
    assert!(remarks(b"a,b\nSource: maps,\n").contains("looks like a note"));
}

#[test]
fn a_stray_byte_gets_a_warning_with_its_line() {
    let utf16 = "\u{feff}a,b\nb,c".encode_utf16().chain([0xd800]).flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for contents in [&b"\xef\xbb\xbfa,b\nb,c\xff\n"[..], b"\xc3\xa5,b\r\nb,c\xff\r\n", b"a,b\rb,c\xff\r", &utf16] {
        let remarks = remarks(contents);
        assert!(remarks.starts_with("warning: this line has a") && remarks.contains("e.csv:2:1"), "{remarks}");
    }
}
