//! A name means the same however many other meanings it has.

use alloy_star::{Error, Model, Options};

const DECLARATIONS: &str = "
    sig A { f: set B }  sig B { f: set A }  sig A1 extends A {}  sig T { f: A -> B }  sig N { f: Int }
    pred p[a: A] { some a.f }  pred p[b: B] { no b.f }  pred p[r: A -> B] { one r }
    fun g[a: A]: set B { a.f }  fun g[b: B]: set A { b.f }  fun g: B -> A { B <: f }";

/// Whether a command has an instance, or else the first error.
fn outcome(paragraphs: &str, namesakes: usize) -> Result<bool, String> {
    let namesake = |index| {
        format!("sig S{index} {{ f: set S{index} }}  pred p[s: S{index}] {{}}  fun g[s: S{index}]: S{index} {{ s }}\n")
    };
    let namesakes: String = (0..namesakes).map(namesake).collect();
    let solve = || {
        Model::parse(&format!("{DECLARATIONS} {paragraphs}\n{namesakes}"))?
            .commands()
            .next()
            .unwrap()
            .solve(&Options::default())
    };
    solve().map(|found| found.is_some()).map_err(|error| match error {
        Error::Invalid(errors) => errors[0].message.clone(),
        other => panic!("{other}"),
    })
}

#[test]
fn many_namesakes_change_no_verdict() {
    let ambiguous = |name| Err(format!("`{name}` is ambiguous here"));
    let cases = [
        ("run { some A1.f.f and some f.A and f[N] = 3 }", Ok(true)),
        ("run { some A <: f and no A.f }", Ok(false)),
        ("run { some f & B -> A and some T.f[A] }", Ok(true)),
        ("run { some (A + T).f }", ambiguous("f")),
        ("run { some s: S1 | s in s.^f and no s.*f.f }", Ok(false)),
        ("run { some A.^f }", ambiguous("f")),
        ("run { some f }", ambiguous("f")),
        ("run { some Int.f & A }", Ok(false)),
        ("run { some a: A1 | a.p and no a.f }", Ok(false)),
        ("run { p[A -> B] and #A = 2 }", Ok(false)),
        ("run { p[none] }", ambiguous("p")),
        ("run { p[T] }", Err("no meaning of `p` fits here".to_owned())),
        ("run { some g[A] and some g & B -> A }", Ok(true)),
        ("sig C extends A {} { some f and p and this in f.@f }  run { some C and no B }", Ok(false)),
        ("sig C extends A {} { B -> A in f }  run { some C and some B and no B.f }", Ok(false)),
        ("sig C {} { some f }", ambiguous("f")),
        ("let at[r, x] = r[x]  run { at[p, A] and no A.f }", Ok(false)),
    ];
    for (paragraphs, expected) in cases {
        for namesakes in [2, 200] {
            assert_eq!(outcome(paragraphs, namesakes), expected, "{paragraphs} beside {namesakes}");
        }
    }
}
