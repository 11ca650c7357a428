//! Time and peak memory of the whole `alloy` process on inputs that are large in one way each: `cargo bench --bench scale`.
//!
//! With `-- growth`, only the cases that are measured at two sizes run.

mod growth;

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

const RUNS: usize = 5;
const ENUMERATED: usize = 100_000;

type Out<'a> = &'a mut dyn Write;

fn main() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    growth::report_all(folder.path())?;
    if std::env::args().any(|argument| argument == "growth") {
        return Ok(());
    }
    let model = folder.path().join("model.als");
    let measure = |name: &str, write: &dyn Fn(Out) -> io::Result<()>| {
        write(&mut BufWriter::new(File::create(&model)?))?;
        report(name, &model)
    };
    measure("a small model", &|out| {
        writeln!(out, "sig Node {{ next: lone Node }}\nrun {{ some n: Node | n in n.^next }} for 4")
    })?;
    measure("500 one sigs, 10,000 tuples", &|out| catalogue(out, 500))?;
    measure("5,000 one sigs, 100,000 tuples", &|out| catalogue(out, 5000))?;
    measure("arity 6 over 2,000 atoms, 3,000 tuples", &sparse)?;
    measure("closure of 5,000 nodes, 100,000 edges", &closure)?;
    std::fs::write(&model, "sig Node { edge: set Node }\nrun {} for exactly 7 Node\n")?;
    enumerate(&model)
}

fn alloy(model: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_alloy"));
    command.arg("run").arg(model);
    command
}

/// Prints the median time and the highest peak.
fn report(name: &str, model: &Path) -> io::Result<()> {
    let mut times = Vec::new();
    let mut peak = 0;
    for _ in 0..RUNS {
        let start = Instant::now();
        let usage = alloy(model).arg("--json").stdout(Stdio::null()).spawn()?.wait4()?;
        times.push(start.elapsed());
        assert!(usage.status.success(), "{name}: {}", usage.status);
        peak = peak.max(usage.rusage.maxrss);
    }
    times.sort();
    println!("{name:42} {:8.1} ms {:5} MB", times[RUNS / 2].as_secs_f64() * 1000.0, peak >> 20);
    Ok(())
}

fn atoms(out: Out, count: usize) -> io::Result<()> {
    let names: Vec<String> = (0..count).map(|index| format!("N{index}")).collect();
    writeln!(out, "one sig {} extends Node {{}}", names.join(", "))
}

/// A fact that gives each node but the first twenty edges to earlier ones, a pair at a time.
fn graph(out: Out, nodes: usize) -> io::Result<()> {
    writeln!(out, "abstract sig Node {{ edge: set Node }}")?;
    atoms(out, nodes)?;
    let mut random = fastrand::Rng::with_seed(1);
    write!(out, "fact {{ edge = N1 -> N0")?;
    for from in 1..nodes {
        (0..20).try_for_each(|_| write!(out, " + N{from} -> N{}", random.usize(..from)))?;
        writeln!(out)?;
    }
    writeln!(out, "}}")
}

fn catalogue(out: Out, nodes: usize) -> io::Result<()> {
    graph(out, nodes)?;
    writeln!(out, "sig Chosen in Node {{}}")?;
    writeln!(out, "run {{ N{} in Chosen and Chosen.edge in Chosen and Chosen != Node }}", nodes - 1)
}

fn closure(out: Out) -> io::Result<()> {
    graph(out, 5000)?;
    writeln!(out, "sig Below in Node {{}}")?;
    writeln!(out, "run {{ Below = N4999.^edge and no ^edge & iden and all n: Node | N0 in n.*edge }}")
}

fn sparse(out: Out) -> io::Result<()> {
    writeln!(out, "abstract sig Node {{ record: Node -> Node -> Node -> Node -> Node }}")?;
    atoms(out, 2000)?;
    let mut random = fastrand::Rng::with_seed(1);
    let mut tuple = |_| [(); 6].map(|()| format!("N{}", random.usize(..2000))).join(" -> ");
    writeln!(out, "fact {{ record in {} }}", (0..3000).map(&mut tuple).collect::<Vec<_>>().join("\n + "))?;
    writeln!(out, "run {{ some record and all n: Node | lone n.record }}")
}

/// Prints how long each fifth of the instances took to arrive.
fn enumerate(model: &Path) -> io::Result<()> {
    let mut child = alloy(model).args(["--instances", &ENUMERATED.to_string()]).stdout(Stdio::piped()).spawn()?;
    let lines = BufReader::new(child.stdout.take().expect("it is piped")).lines().map_while(Result::ok);
    let mut lap = Instant::now();
    let mut times = Vec::new();
    for (seen, _) in (1..).zip(lines.filter(|line| line.contains(" instance ") && line.starts_with('─'))) {
        if seen % (ENUMERATED / 5) == 0 {
            times.push(std::mem::replace(&mut lap, Instant::now()).elapsed().as_millis());
        }
    }
    println!("100,000 instances, each 20,000 in {times:?} ms {:5} MB", child.wait4()?.rusage.maxrss >> 20);
    Ok(())
}
