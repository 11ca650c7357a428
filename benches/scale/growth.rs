//! How the cost grows when one part of a model is made ten times as large.

use std::fs;
use std::io;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use wait4::Wait4;

use super::{RUNS, alloy};

/// A model that repeats `part`, with its number in place of each `#`, between `before` and `after`.
///
/// What stands before a `;` in `part` is repeated first, as opens must be.
struct Case {
    name: &'static str,
    size: usize,
    before: &'static str,
    part: &'static str,
    after: &'static str,
}

const fn paragraphs(name: &'static str, size: usize, part: &'static str) -> Case {
    Case { name, size, before: "", part, after: "sig A { r: set A }" }
}

const CASES: [Case; 17] = [
    Case {
        name: "operands of `+`",
        size: 20_000,
        before: "sig A { r: set A }  run { some A",
        part: "+ A.r",
        after: "}",
    },
    Case {
        name: "operands of `and`",
        size: 20_000,
        before: "sig A { r: set A }  run { some A",
        part: "and some A.r",
        after: "}",
    },
    paragraphs("top-level sigs", 2000, "sig S# {}"),
    paragraphs("subsigs of one sig", 2000, "sig S# extends A {}"),
    Case { name: "`one` sigs", size: 2000, before: "abstract sig A {}", part: "one sig S# extends A {}", after: "" },
    Case { name: "members of one enum", size: 2000, before: "enum E { M", part: ", M#", after: "}" },
    paragraphs("enums", 300, "enum E# { X#, Y# }"),
    Case { name: "fields of one sig", size: 1000, before: "sig A {", part: "f#: lone A,", after: "}" },
    paragraphs("sigs with a field each", 1000, "sig S# { f#: lone S# }"),
    paragraphs("fields of one name, each joined", 1000, "sig S# { f: lone S# }  fact { all s: S# | s not in s.f }"),
    paragraphs("fields of one name, each acyclic", 300, "sig S# { f: lone S# }  fact { all s: S# | s not in s.^f }"),
    paragraphs("fields of one name, each in its sig's fact", 1000, "sig S# { f: lone S# } { this not in f }"),
    paragraphs("preds of one name, each called", 1000, "sig S# {}  pred p[s: set S#] { lone s }  fact { p[S#] }"),
    paragraphs("commands, each with its pred", 500, "pred p#[a: A] { some a.r }  run p#"),
    paragraphs("instances of a module", 900, "open part[S#] as p#;sig S# {}  fact { lone p#/Part }"),
    paragraphs("orderings", 300, "open util/ordering[S#] as o#;sig S# {}  fact { some o#/first }"),
    paragraphs("facts", 2000, "sig S# in A {}  fact { S#.r in S# }"),
];

/// Prints a table in Markdown.
pub(crate) fn report_all(folder: &Path) -> io::Result<()> {
    fs::write(folder.join("part.als"), "module part[T]  sig Part { of: lone T }")?;
    let model = folder.join("growing.als");
    println!("| Many | n | at n | at 10 n |\n|---|--:|--:|--:|");
    for case in &CASES {
        let measure = |size| fs::write(&model, case.text(size)).and_then(|()| cost(&model));
        println!("| {} | {} | {} | {} |", case.name, case.size, measure(case.size)?, measure(10 * case.size)?);
    }
    Ok(())
}

impl Case {
    fn text(&self, size: usize) -> String {
        let copies = |piece: &'static str| (0..size).map(move |number| piece.replace('#', &number.to_string()) + "\n");
        format!("{}\n{}{}", self.before, self.part.split(';').flat_map(copies).collect::<String>(), self.after)
    }
}

/// The least CPU time, which a busy machine disturbs less than the clock, and the peak of memory in that run.
fn cost(model: &Path) -> io::Result<String> {
    let mut least = (Duration::MAX, 0);
    for _ in 0..RUNS {
        let usage = alloy(model).args(["--json", "--jobs", "1"]).stdout(Stdio::null()).spawn()?.wait4()?;
        assert!(usage.status.success(), "{}", usage.status);
        least = least.min((usage.rusage.utime + usage.rusage.stime, usage.rusage.maxrss));
    }
    Ok(format!("{} ms, {} MB", least.0.as_millis(), least.1 >> 20))
}
