//! The `util/*` modules that are built into the program.

use crate::syntax::Dialect;

/// The module that every other opens without saying so.
pub(super) const INTEGER: &str = "util/integer";

/// What Alloy* adds to the library.
const STAR_ADDITIONS: [&str; 2] = [include_str!("../util/integer_star.als"), include_str!("../util/boolean_star.als")];
/// `util/integer` with its additions.
const INTEGER_STAR: &str = concat!(include_str!("../util/integer.als"), include_str!("../util/integer_star.als"));
/// `util/boolean` with its additions.
const BOOLEAN_STAR: &str = concat!(include_str!("../util/boolean.als"), include_str!("../util/boolean_star.als"));

/// The path and the text of each.
const MODULES: [(&str, &str); 11] = [
    ("util/boolean", include_str!("../util/boolean.als")),
    ("util/graph", include_str!("../util/graph.als")),
    (INTEGER, include_str!("../util/integer.als")),
    ("util/natural", include_str!("../util/natural.als")),
    ("util/ordering", include_str!("../util/ordering.als")),
    ("util/relation", include_str!("../util/relation.als")),
    ("util/seqrel", include_str!("../util/seqrel.als")),
    ("util/sequence", include_str!("../util/sequence.als")),
    ("util/sequniv", include_str!("../util/sequniv.als")),
    ("util/ternary", include_str!("../util/ternary.als")),
    ("util/time", include_str!("../util/time.als")),
];

pub(super) fn text(path: &str, dialect: Dialect) -> Option<&'static str> {
    match (path, dialect) {
        (INTEGER, Dialect::Alloy4) => Some(INTEGER_STAR),
        ("util/boolean", Dialect::Alloy4) => Some(BOOLEAN_STAR),
        _ => MODULES.iter().find(|(name, _)| *name == path).map(|(_, text)| *text),
    }
}

pub(super) fn paths() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|(path, _)| *path)
}

/// The modules that an author most likely means by a name that several declare.
const LIKELIEST: [&str; 4] = ["util/ordering", "util/boolean", "util/relation", "util/sequniv"];

/// Says which bundled module to open for `name`, if any but the ever open `util/integer` declares it.
pub(crate) fn advice_to_open(name: &str) -> Option<String> {
    let declares = |(path, text): &&(&str, &str)| *path != INTEGER && declared_names(text).any(|each| each == name);
    let mut modules: Vec<_> = MODULES.iter().filter(declares).collect();
    modules.sort_by_key(|(path, _)| LIKELIEST.iter().position(|likely| likely == path).unwrap_or(LIKELIEST.len()));
    let ((path, text), others) = modules.split_first()?;
    let mut advice = if text.contains(&format!("module {path}[")) {
        format!("`open {path}[S]` declares `{name}` for a sig `S`")
    } else {
        format!("`open {path}` declares `{name}`")
    };
    if !others.is_empty() {
        let paths: Vec<_> = others.iter().map(|(path, _)| format!("`{path}`")).collect();
        advice += &format!("; it is also in {}", paths.join(", "));
    }
    Some(advice)
}

/// The public sigs, preds, funs and macros of a bundled text, in which each declaration starts a line.
fn declared_names(text: &str) -> impl Iterator<Item = &str> {
    /// How those lines start.
    const KEYWORDS: [&str; 7] = ["fun ", "pred ", "let ", "sig ", "abstract sig ", "one sig ", "lone sig "];
    let declarations = text.lines().filter_map(|line| KEYWORDS.iter().find_map(|keyword| line.strip_prefix(keyword)));
    let lists = declarations.filter_map(|rest| rest.split(['[', ':', '{']).next());
    lists.flat_map(|list| list.split(',')).filter_map(|entry| entry.split_whitespace().next())
}

/// Whether Alloy* may know a name that Alloy 6 does not: as a keyword, or from its library.
pub(crate) fn is_alloy_star_name(name: &str) -> bool {
    let declared = STAR_ADDITIONS.into_iter().flat_map(declared_names);
    let unqualified = name.rsplit('/').next().unwrap_or(name);
    declared.chain(["fix", "disjoint"]).any(|known| known == unqualified)
}
