//! Models of any size or depth load or are refused with a place, even on a thread with a small stack.

use std::fmt::Write;
use std::path::Path;

use alloy_front::{Diagnostic, LoadOptions, LowerOptions, analyse, load};

const SMALL_STACK: usize = 64 << 10;

/// Loads a model whose files `read` supplies, lowers its first command, and clones, prints and drops it all.
fn lower_files(read: impl Fn(&str) -> Option<String> + Send) -> Result<(), Diagnostic> {
    let work = move || {
        let sources = |path: &Path| read(path.to_str().unwrap()).ok_or(std::io::ErrorKind::NotFound.into());
        let model = load(Path::new("m.als"), &sources, &LoadOptions::default()).map_err(|errors| errors[0].clone())?;
        let mut options = LowerOptions::default();
        options.unrolls = Some(u32::MAX);
        let lowered = model.clone().lower(0, &options)?;
        let analysis = analyse(Path::new("m.als"), &sources, &LoadOptions::default());
        assert!(format!("{model:?} {lowered:?} {analysis:?}").contains("m.als"));
        Ok(())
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
        around("some A => no r else ", "no A", ""),
        format!("{0} and {0}", around("", "(some A)", " iff some A")),
        format!("some {}", around("~", "r", "")),
        format!("some {}", around("", "A", ".r")),
        format!("some {}", around("r[", "A", "]")),
        format!("some {}", around("", "A", "'")),
        format!("some {}", around("", "A", " ++ A")),
    ];
    formulas.map(|formula| format!("fact {{ {formula} }}")).into()
}

#[test]
fn deep_nesting_is_accepted_up_to_its_limit() {
    for model in nestings(490) {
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
    for steps in ["2000000000", "exactly 2000000000", "1..2000000000"] {
        assert_passes_limit(lower(&format!("var sig V {{}} run {{}} for 3 but {steps} steps")), "100000");
    }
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

#[test]
fn copies_of_text_are_limited() {
    let names = lines(5000, |index| format!("S{index},"));
    let facts = "some A.r\n".repeat(5000);
    assert_passes_limit(lower(&format!("sig {names} S {{}} {{ {facts} }}")), "10000000");
    let opens = lines(5000, |index| format!("open big[S{index}] as b{index}"));
    let read = |path: &str| match path {
        "m.als" => Some(format!("{opens} sig {names} S {{}}")),
        "big.als" => Some(format!("module big[A] sig B {{ r: A }} fact {{ {facts} }}")),
        _ => None,
    };
    assert_passes_limit(lower_files(read), "10000000");
}

#[test]
fn what_doubles_at_each_level_is_shared() {
    let lets = lines(60, |level| format!("let x{level} = x{0}.r + r.x{0} |", level - 1));
    lower(&format!("run {{ let x0 = A | {lets} some x60 }}")).unwrap();
    let preds = lines(60, |level| format!("pred p{level} {{ p{0} and p{0} }}", level - 1));
    lower(&format!("one sig O {{ f: A, n: A -> A }} pred p0 {{ pred/totalOrder[A, O.f, O.n] }} {preds} run p60"))
        .unwrap();
}

#[test]
fn a_long_cycle_of_sigs_is_found() {
    let sigs = lines(20_000, |index| {
        format!("sig T{index} extends S1 {{}} sig S{index} extends S{} {{}}", index % 20_000 + 1)
    });
    assert_eq!(lower(&sigs).unwrap_err().message, "the sig `S1` is its own ancestor");
}

#[test]
fn tries_of_an_ambiguous_name_are_limited() {
    let paragraphs = lines(20_000, |index| format!("sig S{index} {{ f: A }}  fact {{ some f }}"));
    let sources = |path: &Path| match path.to_str() {
        Some("m.als") => Ok(format!("sig A {{}} {paragraphs}")),
        _ => Err(std::io::ErrorKind::NotFound.into()),
    };
    let mut errors = load(Path::new("m.als"), &sources, &LoadOptions::default()).unwrap_err();
    assert_eq!(errors[0].message, "`f` is ambiguous here");
    assert_passes_limit(Err(errors.pop().unwrap()), "1000000 expressions");
}
