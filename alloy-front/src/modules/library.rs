//! The `util/*` modules that are built into the program.

use crate::syntax::Dialect;

pub(super) const INTEGER: &str = "util/integer";

/// What Alloy* adds to the library.
const STAR_ADDITIONS: [&str; 2] = [include_str!("../util/integer_star.als"), include_str!("../util/boolean_star.als")];
const INTEGER_STAR: &str = concat!(include_str!("../util/integer.als"), include_str!("../util/integer_star.als"));
const BOOLEAN_STAR: &str = concat!(include_str!("../util/boolean.als"), include_str!("../util/boolean_star.als"));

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

/// Whether Alloy* may know a name that Alloy 6 does not: as a keyword, or from its library.
pub(crate) fn is_alloy_star_name(name: &str) -> bool {
    let declared = STAR_ADDITIONS.into_iter().flat_map(str::lines).filter_map(|line| {
        let rest = ["fun ", "pred ", "sig "].iter().find_map(|keyword| line.strip_prefix(keyword))?;
        rest.split(['[', ':', ' ']).next()
    });
    let unqualified = name.rsplit('/').next().unwrap_or(name);
    declared.chain(["fix", "disjoint"]).any(|known| known == unqualified)
}
