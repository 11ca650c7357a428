//! Models of any size or depth load or are refused with a place, even on a thread with a small stack.

use std::fmt::Write;
use std::path::Path;

use alloy_front::{Diagnostic, LoadOptions, LowerOptions, load};

const SMALL_STACK: usize = 128 << 10;

/// Loads a model whose files `read` supplies, lowers its first command, and drops it all.
fn lower_files(read: impl Fn(&str) -> Option<String> + Send) -> Result<(), Diagnostic> {
    let work = move || {
        let sources = |path: &Path| read(path.to_str().unwrap()).ok_or(std::io::ErrorKind::NotFound.into());
        let model = load(Path::new("m.als"), &sources, &LoadOptions::default()).map_err(|errors| errors[0].clone())?;
        let mut options = LowerOptions::default();
        options.unrolls = Some(u32::MAX);
        model.lower(0, &options).map(drop)
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(SMALL_STACK).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn lower(model: &str) -> Result<(), Diagnostic> {
    lower_files(|path| (path == "m.als").then(|| format!("sig A {{ r: set A }}\n{model}")))
}

#[track_caller]
fn assert_passes_limit(outcome: Result<(), Diagnostic>, limit: &str) {
    let error = outcome.expect_err("a refusal");
    assert!(error.message.contains(&format!("limit of {limit}")) && error.location().is_some(), "{error}");
}

/// `line(i)` for each `i` from 1 to `count`.
fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).fold(String::new(), |mut text, index| {
        writeln!(text, "{}", line(index)).unwrap();
        text
    })
}

/// Each kind of nesting, `depth` levels deep.
fn nestings(depth: usize) -> Vec<String> {
    let around =
        |before: &str, middle: &str, after: &str| format!("{}{middle}{}", before.repeat(depth), after.repeat(depth));
    let formulas = [
        around("(", "some A", ")"),
        around("{", "some A", "}"),
        around("not ", "some A", ""),
        around("some A => ", "no A", ""),
        around("all x: A | ", "some x", ""),
        around("let x = A | ", "some x", ""),
        around("some A ; ", "no A", ""),
        format!("some {}", around("~", "r", "")),
        format!("some {}", around("", "A", ".r")),
        format!("some {}", around("r[", "A", "]")),
        format!("some {}", around("", "(A)", "'")),
        format!("some {}", around("", "A", " ++ A")),
    ];
    formulas.map(|formula| format!("fact {{ {formula} }}")).into()
}

#[test]
fn deep_nesting_is_accepted_up_to_its_limit() {
    for model in nestings(300) {
        lower(&model).unwrap();
    }
    for model in nestings(100_000) {
        assert_passes_limit(lower(&model), "1000 levels");
    }
}

#[test]
fn long_chains_are_flat() {
    for (operand, operator) in
        [("some A", "and"), ("some A", "or"), ("some A", "\n"), ("A", "+"), ("A", "-"), ("A", "&")]
    {
        let chain = vec![operand; 20_000].join(&format!(" {operator} "));
        lower(&format!("fact {{ {} {chain} }}", if operand == "A" { "some" } else { "" })).unwrap();
    }
}

#[test]
fn a_long_list_of_variables_is_a_kind_of_nesting() {
    let variables = lines(20_000, |index| format!("x{index},"));
    assert_passes_limit(lower(&format!("fact {{ all disj {variables} y: A | some y }}")), "1000 levels");
}

#[test]
fn many_singletons_and_tuples_load() {
    let sigs = lines(2000, |index| format!("one sig S{index} extends A {{}}"));
    let tuples = lines(20_000, |index| format!("S{} -> S{} +", index % 2000 + 1, index * 7 % 1999 + 1));
    lower(&format!("{sigs} fact {{ r = {tuples} none -> none }}")).unwrap();
}

#[test]
fn calls_that_double_are_shared_or_refused() {
    let doubling = |body: &str| {
        let levels = lines(60, |level| {
            format!("fun f{level}[x: set A]: set A {{ {} }}", body.replace('f', &format!("f{}", level - 1)))
        });
        lower(&format!("fun f0[x: set A]: set A {{ x }} {levels} run {{ some f60[A] }}"))
    };
    doubling("f[x.r] + f[x.r]").unwrap();
    assert_passes_limit(doubling("f[x.r] + f[r.x]"), "1000000 expressions");
}

#[test]
fn macros_that_multiply_are_refused() {
    let levels = lines(15, |level| format!("let m{level}[x] = {}", vec![format!("m{}[x]", level - 1); 8].join(" + ")));
    assert_passes_limit(lower(&format!("let m0[x] = x {levels} fact {{ some m15[A] }}")), "1000000 expressions");
}

#[test]
fn long_chains_of_calls_are_refused() {
    let preds = lines(10_000, |index| format!("pred p{index} {{ p{} }}", index - 1));
    assert_passes_limit(lower(&format!("pred p0 {{}} {preds} run p10000")), "4000 levels");
    assert_passes_limit(lower("pred endless { endless } run endless"), "4000 levels");
}

#[test]
fn scopes_are_limited() {
    for scope in ["2000000000", "3 but 30 Int", "3 but 0..2000000000 Int", "3 but exactly 2000000000 String"] {
        assert_passes_limit(lower(&format!("run {{}} for {scope}")), "1048576");
    }
    assert_passes_limit(lower("var sig V {} run {} for 3 but exactly 2000000000 steps"), "100000");
}

#[test]
fn the_bounds_of_all_sigs_together_are_limited() {
    let subsets = lines(1000, |index| format!("sig S{index} in A {{}}"));
    assert_passes_limit(lower(&format!("{subsets} run {{}} for 1000000")), "20000000");
}

#[test]
fn arity_and_the_depth_of_hierarchies_are_limited() {
    assert_passes_limit(lower(&format!("fact {{ some {} }}", ["A"; 65].join(" -> "))), "64");
    let sigs = lines(2000, |index| format!("sig S{index} extends S{} {{}}", index - 1));
    assert_passes_limit(lower(&format!("sig S0 {{}} {sigs}")), "1000 levels");
}

#[test]
fn imports_are_limited() {
    let deeper = |path: &str| path.strip_suffix(".als").filter(|name| name.starts_with('m')).map(str::to_owned);
    assert_passes_limit(lower_files(|path| Some(format!("open {}m", deeper(path)?))), "100 levels");
    let branching = |name: String| {
        let parameter = if name == "m" { "" } else { "[T]" };
        let opens = if name.len() < 40 {
            format!("open {name}m[this/A] as a  open {name}m[this/B] as b")
        } else {
            String::new()
        };
        format!("module {name}{parameter} {opens} sig A, B {{}}")
    };
    assert_passes_limit(lower_files(|path| deeper(path).map(branching)), "10000");
}
