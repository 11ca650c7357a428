//! Text as people save and paste it.

use alloy_star::{Loader, Position};

use crate::{error, solve};

#[test]
fn typeset_symbols_mean_what_they_look_like() {
    let model = "sig A { r: set A }\u{a0}check {
        r ⊆ A → A ∧ #A ≥ 0 ∧ #A ≤ 3 ∧ ¬(A ≠ A) ∧ (no A ∨ some A) ∧ (A ∉ none ⇔ some A)
        (no r ⇒ no ˆr ∪ ˜r) ∧ A − A ∈ A ∩ A.∗r
    }";
    assert!(solve(model).is_none());
}

#[test]
fn ligatures_curly_quotes_and_invisible_characters_are_undone() {
    assert!(solve("sig ﬁle {} check { file = ﬁ\u{200b}le and “a” = \"a\" }").is_none());
    assert!(solve("var sig A {} check { A’ = A' }").is_none());
    assert!(solve("sig A {} run { some a, a’: A | a != a' }").is_some());
}

#[test]
fn a_character_with_several_meanings_is_named_with_its_replacement() {
    let error = error("sig A {} fact { some A – A }");
    assert_eq!(error.message, "unexpected character `–` (U+2013)");
    assert_eq!(error.notes, ["write `-` for a difference, or `--` to start a comment"]);
}

#[test]
fn names_may_be_in_any_script() {
    assert!(solve("sig Café, Узел, 節点, नोड {} run { some Café and some Узел and some 節点 and some नोड }").is_some());
}

#[test]
fn positions_count_characters_with_any_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let error = error(&["// déjà", "sig É {}", "fact { some É + Ü }"].join(ending));
        let Position { line, column, .. } = error.location().unwrap().start();
        assert_eq!((line, column), (3, 17));
    }
}

#[test]
fn markdown_needs_no_header_and_keeps_its_line_numbers() {
    let page = "# Title\nsig NotCode\n```alloy\nsig A {}\n```\n```text\n???\n```\n```alloy\nfact { some B }\n```\n";
    let error = Loader::new().memory_only().file("page.md", page).load("page.md").unwrap_err();
    assert_eq!(error.to_string(), "page.md:10:13: nothing named `B` is visible here");
}

#[test]
fn a_first_line_of_dashes_is_a_comment_unless_code_blocks_follow() {
    assert!(solve("---\nsig A {} run { some A and no A }").is_none());
    assert!(solve("---\ntitle: x\n---\nprose\n```alloy\nrun { some none }\n```").is_none());
}
