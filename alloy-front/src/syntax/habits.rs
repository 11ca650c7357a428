//! What authors type out of habit from other languages, and what Alloy has in its place.

// The advice that is given in more than one place.
pub(crate) const CALL: &str = "a call takes square brackets: `p[a]`";
pub(crate) const CONDITIONAL: &str = "a conditional is written `condition implies a else b`";
pub(crate) const MULTIPLY: &str = "to multiply, write `mul[a, b]`";
pub(crate) const POWER: &str = "there are no powers: write `mul[a, a]` for a square";
pub(crate) const DIVIDE: &str = "to divide, write `div[a, b]`";
pub(crate) const SEMICOLON: &str = "formulas need no separator: write `and`, or start a new line";
pub(crate) const FRACTION: &str = "the only numbers are the integers, `Int`";
const REMAINDER: &str = "for a remainder, write `rem[a, b]`";
const ASSIGNMENT: &str = "there is no assignment: `x' = e` says what a `var` holds in the next state";
const NOT_EQUAL: &str = "write `!=`";

/// Each comes before those that it starts with.
const SYMBOLS: [(&str, &str); 22] = [
    ("==>", "write `=>` or `implies`"),
    ("==", "write `=`"),
    ("!==", NOT_EQUAL),
    ("=/=", NOT_EQUAL),
    ("/=", NOT_EQUAL),
    ("~=", NOT_EQUAL),
    ("<>", NOT_EQUAL),
    ("<==>", "write `<=>` or `iff`"),
    ("<->", "write `<=>` or `iff`"),
    ("<-", "`<-` is no operator: `->` makes tuples, and `x' = e` says what a `var` holds in the next state"),
    (":=", ASSIGNMENT),
    ("+=", ASSIGNMENT),
    ("-=", ASSIGNMENT),
    ("*=", ASSIGNMENT),
    ("/\\", "write `and`"),
    ("\\/", "write `or`"),
    ("**", POWER),
    ("^", POWER),
    ("*", MULTIPLY),
    ("/", DIVIDE),
    ("%", REMAINDER),
    ("?", CONDITIONAL),
];

/// Advice on the run of operator characters that holds the byte at `offset`.
pub(super) fn for_symbol(text: &str, offset: usize) -> Option<&'static str> {
    /// How far back a run can start and still be one of [`SYMBOLS`].
    const LONGEST_SYMBOL: usize = 4;
    let is_operator = |byte: &&u8| b"=!<>/\\:+-*^~%?".contains(byte);
    text.as_bytes().get(offset).filter(is_operator)?;
    let bytes_before = text.as_bytes()[..offset].iter().rev().take(LONGEST_SYMBOL);
    let before = bytes_before.take_while(is_operator).count();
    let run = &text[offset - before..];
    SYMBOLS.iter().find(|(symbol, _)| run.starts_with(symbol)).map(|(_, advice)| *advice)
}

/// Advice on a word that other languages put before or between expressions.
pub(crate) fn for_keyword(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "forall" | "foreach" | "for" | "every" | "each" | "all" => "write `all x: A | …`",
        "exists" | "exist" | "any" | "some" => "write `some x: A | …`",
        "if" | "then" | "else" => CONDITIONAL,
        "elif" | "elsif" | "elseif" => "conditionals are chained as `c implies a else d implies b else e`",
        "and" | "or" | "not" | "implies" | "iff" | "in" | "no" | "one" | "lone" => "keywords are in lower case",
        "xor" => "write `not (a iff b)`",
        "is" | "equals" => "write `=`, or `in` for membership",
        "contains" | "subset" | "subseteq" => "`a in b` says that `b` holds all of `a`",
        "notin" => "write `not in`",
        "union" => "write `a + b`",
        "intersect" | "intersection" => "write `a & b`",
        "mod" => REMAINDER,
        "where" => "a condition follows `|`, as in `all x: A | condition implies …`",
        "return" => "there is no `return`: the body is the value",
        _ => return None,
    })
}

/// Advice on a name that a model uses but does not declare.
pub(crate) fn for_name(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "true" => "`open util/boolean` declares the atom `True`; a formula that always holds is `no none`",
        "false" => "`open util/boolean` declares the atom `False`; a formula that never holds is `some none`",
        "bool" | "boolean" => "`open util/boolean` declares `Bool`, with the atoms `True` and `False`",
        "null" | "nil" | "none" | "undefined" | "empty" => "the empty set is `none`, and `no x` says that `x` is empty",
        "integer" | "nat" | "long" => "the sig of the integers is `Int`",
        "float" | "double" | "real" => FRACTION,
        "str" => "the sig of the strings is `String`",
        "list" | "array" => "a sequence is declared as `f: seq A`",
        "map" | "dict" => "a map is declared as `f: Key -> lone Value`",
        "optional" | "option" | "maybe" => "a value that may be absent is declared as `f: lone A`",
        "self" => "write `this`",
        "len" | "length" | "size" | "count" | "card" => "`#s` is the number of tuples in `s`",
        "abs" => "write `larger[n, negate[n]]`",
        "times" | "mult" | "multiply" => MULTIPLY,
        "pow" => POWER,
        _ => return for_keyword(name),
    })
}

/// Advice on the first word of what is no paragraph.
pub(super) fn for_paragraph(word: &str) -> Option<&'static str> {
    Some(match word {
        "class" | "struct" | "type" | "record" | "interface" | "signature" => "write `sig Name { field: Type }`",
        "def" | "fn" | "func" | "function" | "predicate" => {
            "write `pred name[x: A] { … }` for a formula, or `fun name[x: A]: B { … }` for a value"
        }
        "import" | "include" | "use" | "require" => "write `open`, as in `open util/ordering[A]`",
        "axiom" | "invariant" | "constraint" | "assume" => "write `fact { … }`",
        "assertion" | "theorem" | "lemma" => "write `assert name { … }`, and `check name`",
        "const" => "write `let name = …`",
        ";" => "a paragraph needs no `;` after it",
        "#" => "a comment starts with `//` or `--`",
        _ => return None,
    })
}
