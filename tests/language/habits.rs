//! Mistakes that come from other languages get one error, which says what to write.

use alloy_star::{Diagnostic, Model};

use crate::errors;

const SIGS: &str = "sig P { f: set P, n: Int }  pred pop[p: P] { some p.f }  fun of[p: P]: set P { p.f }\n";

fn advises(diagnostic: &Diagnostic, advice: &str) -> bool {
    diagnostic.notes.iter().any(|note| note.contains(advice))
}

#[track_caller]
fn assert_advice(cases: &[(&str, &str)], model: impl Fn(&str) -> String) {
    let is_wrong =
        |(text, advice): &&(&str, &str)| !matches!(&errors(&model(text))[..], [only] if advises(only, advice));
    let describe = |(text, _): &(&str, &str)| {
        let found: Vec<_> = errors(&model(text)).into_iter().map(|error| (error.message, error.notes)).collect();
        format!("{text}: {found:?}\n")
    };
    let wrong: String = cases.iter().filter(is_wrong).map(describe).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

fn in_fact(formula: &str) -> String {
    format!("{SIGS}fact {{ all p: P | {formula} }}")
}

#[test]
fn foreign_symbols_are_translated() {
    let cases = [
        ("p.f == none", "write `=`"),
        ("p.f === none", "write `=`"),
        ("p.n==-1", "write `=`"),
        ("p.f !== none", "write `!=`"),
        ("p.f <> none", "write `!=`"),
        ("p.f /= none", "write `!=`"),
        ("p.f ~= none", "write `!=`"),
        ("pop[p] ==> no p", "`implies`"),
        ("pop[p] <-> no p", "`iff`"),
        ("pop[p] <==> no p", "`iff`"),
        ("pop[p] /\\ no p", "write `and`"),
        ("pop[p] \\/ no p", "write `or`"),
        ("p.n := 1", "no assignment"),
        ("p.n += 1", "no assignment"),
        ("p.f <- p", "`<-` is no operator"),
        ("p.n = (pop[p] ? 1 : 2)", "implies a else b"),
        ("pop[p];", "no separator"),
        ("p.f = {p, p}", "`a + b`"),
        ("p.f = []", "`none`"),
        ("p.f = {}", "`none`"),
    ];
    assert_advice(&cases, in_fact);
}

#[test]
fn arithmetic_symbols_name_their_funs() {
    let cases = [
        ("p.n = p.n * 2", "`mul[a, b]`"),
        ("p.n*p.n = 4", "`mul[a, b]`"),
        ("(p.n * 2) = 4", "`mul[a, b]`"),
        ("#P * 2 > p.n", "`mul[a, b]`"),
        ("p.n / 2 = 1", "`div[a, b]`"),
        ("(#P) / p.n = 1", "`div[a, b]`"),
        ("let a = p.n, b = 2 | a/b = 1", "`div[a, b]`"),
        ("p.n % 2 = 1", "`rem[a, b]`"),
        ("p.n mod 2 = 1", "`rem[a, b]`"),
        ("p.n ^ 2 = 1", "no powers"),
        ("p.n ** 2 = 1", "no powers"),
        ("p.n > 1.5", "only numbers are the integers"),
        ("0 < p.n < 3", "do not chain"),
    ];
    assert_advice(&cases, in_fact);
}

#[test]
fn foreign_words_are_translated() {
    let cases = [
        ("if some p.f then p in p.f else no f", "implies a else b"),
        ("if some p.f then p in p.f", "implies a else b"),
        ("if (some p.f) { p in p.f }", "implies a else b"),
        ("if some p.f\n then p in p.f\n else no f", "implies a else b"),
        ("some p.f implies no p elif no p.f", "else d implies"),
        ("forall q: P | q in p.f", "`all x: A"),
        ("forall q in P | q in p.f", "`all x: A"),
        ("for all q: P | q in p.f", "`all x: A"),
        ("all q in P | q in p.f", "`all x: A"),
        ("exists q, r: P | q in r.f", "`some x: A"),
        ("pop[p] AND no p.f", "lower case"),
        ("pop[p] xor no p.f", "`not (a iff b)`"),
        ("p.f != null", "`none`"),
        ("size[p.f] > 1", "`#s`"),
        ("true", "`no none`"),
    ];
    assert_advice(&cases, in_fact);
}

#[test]
fn operators_on_sets_are_told_from_those_on_formulas() {
    let cases = [
        ("pop[p] = pop[p.f]", "`iff`"),
        ("pop[p] -> pop[p.f]", "`implies`"),
        ("pop[p] & pop[p.f]", "`and`"),
        ("pop[p] + pop[p.f]", "`or`"),
    ];
    assert_advice(&cases, in_fact);
}

#[test]
fn a_call_with_parentheses_has_no_second_error() {
    let calls = [
        "pop(p)",
        "pop (p)",
        "pop(p) and no p.f",
        "some of(p)",
        "of(p) = p",
        "some f(p)",
        "(pop(p))",
        "plus(1, p.n) = 2",
    ];
    assert_advice(&calls.map(|call| (call, "square brackets")), in_fact);
}

#[test]
fn an_error_beside_a_run_on_is_still_reported() {
    let found = errors(&format!("{SIGS}fact {{\n some Lost\n all p: P | pop(p)\n some Gone\n}}"));
    assert_eq!(found.iter().map(|error| error.location().unwrap().text()).collect::<Vec<_>>(), ["Lost", "pop", "Gone"]);
}

#[test]
fn foreign_paragraphs_and_types_are_translated() {
    let cases = [
        ("class A {}", "`sig Name"),
        ("def p {}", "`pred name"),
        ("import util/boolean", "`open`"),
        ("# a remark", "`//`"),
        ("sig A { f: A; g: A }", "separated by `,`"),
        ("sig A {} fact { some a in A | no a }", "`some x: A"),
        ("sig A {\n f: A\n g: A }", "separated by `,`"),
        ("sig A { n: int }", "`Int`"),
        ("pred p[i: Int]: Bool {}", "declares no result"),
        ("sig A {};", "no `;`"),
        ("sig A { on: Boolean }", "`open util/boolean`"),
        ("sig A { n: Integer }", "`Int`"),
        ("open util/boolean sig A { on: Bool } fact { all a: A | a.on }", "`b = True`"),
        ("open util/boolean sig A { on: Bool } fact { A.on = true }", "did you mean `True`?"),
    ];
    assert_advice(&cases, str::to_owned);
}

#[test]
fn a_name_of_the_library_says_which_module_to_open() {
    let cases = [
        ("sig L { on: one Bool }", "`open util/boolean`"),
        ("sig S in Natural {}", "`open util/natural`"),
        ("fact { some False }", "`open util/boolean`"),
        ("fact { some first.next }", "`open util/ordering[S]`"),
        ("fact { some ord/last }", "`open util/ordering[S]`"),
        ("fact { all a, b: P | lt[a, b] }", "`open util/ordering[S]`"),
        ("fact { some max[P] }", "`open util/ordering[S]`"),
        ("fact { acyclic[f, P] }", "`open util/relation`"),
        ("fact { some dom[f] }", "it is also in `util/ternary`"),
        ("fact { dag[f] }", "`open util/graph[S]`"),
        ("fact { some elems[f] }", "`open util/sequniv`"),
        ("sig T { v: dynamic[P] }", "`open util/time`"),
    ];
    assert_advice(&cases, |paragraph| format!("{SIGS}{paragraph}"));
    let model = Model::parse("sig T {} fact { all t: T | some t.^next }").unwrap();
    assert!(advises(&model.warnings()[0], "`open util/ordering[S]`"));
}

#[test]
fn a_field_in_its_own_sig_says_to_write_an_at_sign() {
    let facts = ["all p: P | this not in p.f", "this not in this.^f", "f = ~f", "some f.f", "f in P -> P"];
    let model = |fact: &str| format!("sig P {{ f: set P }} {{ {fact} }}");
    assert_advice(&facts.map(|fact| (fact, "`f` means `this.f` here; write `@f`")), model);
    let model = Model::parse("sig N { next: lone N } { all n: N | this not in n.next }").unwrap();
    assert!(advises(&model.warnings()[0], "write `@next`"));
}

#[test]
fn the_foreign_words_stay_free_as_names() {
    let model = "sig forall {}  sig if { then: set if }  pred exists { some then }  pred true {}
        fact { exists (some if) true }  fact { some forall * then in univ -> univ }";
    assert!(Model::parse(model).is_ok());
}
