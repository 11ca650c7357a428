//! `alloy solvers`, and the meaning of the solver names that `alloy exec` takes.

use std::io;

use alloy_star::{Diagnostic, SatSolver, Severity};

use crate::input::solver::solver;
use crate::output::status::Status;
use crate::output::terminal;

/// Our solvers: the name, and what it is.
const OURS: [(&str, &str); 5] = [
    ("auto", "lets the engine choose; the default"),
    ("cadical", "CaDiCaL, in C++"),
    ("batsat", "a descendant of MiniSat, in Rust"),
    ("splr", "a descendant of Glucose, in Rust; it starts afresh for each call"),
    ("CNF", "for `alloy exec`: solves nothing, and writes each command as DIMACS"),
];

/// Those that are compiled in, with the platforms that can have them.
const NATIVES: [(&str, &str); 3] = [("cadical", "Unix, and Windows with MinGW"), ("batsat", "all"), ("splr", "all")];

/// The solvers of Alloy 6, each of which stands for `auto`.
const ALLOYS: [&str; 11] = [
    "sat4j",
    "sat4j.light",
    "sat4j.pmax",
    "minisat",
    "minisat.prover",
    "glucose",
    "lingeling.parallel",
    "yices",
    "yices.external",
    "electrod.nusmv",
    "electrod.nuxmv",
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print only the names
    #[arg(short, long)]
    list: bool,

    /// Include the solvers that this build lacks
    #[arg(short, long)]
    unlinked: bool,
}

pub(super) fn list(args: &Args) -> io::Result<Status> {
    let aliases = ALLOYS.map(|name| (name, "Alloy 6's name; stands for `auto`"));
    for (name, description) in OURS.into_iter().chain(aliases).filter(|(name, _)| is_built(name) || args.unlinked) {
        let absence = if is_built(name) { "" } else { " (not in this build)" };
        let line = if args.list { format!("{name}\n") } else { format!("{name:<20}{description}{absence}\n") };
        terminal::print(&line)?;
    }
    Ok(Status::Success)
}

pub(super) fn natives() -> io::Result<Status> {
    let row = |name: &str, here: &str, platforms: &str| terminal::print(&format!("{name:<10}{here:<16}{platforms}\n"));
    row("id", "in this build", "platforms")?;
    for (name, platforms) in NATIVES {
        row(name, if is_built(name) { "yes" } else { "no" }, platforms)?;
    }
    Ok(Status::Success)
}

fn is_built(name: &str) -> bool {
    engine(name).is_ok()
}

/// What `alloy exec` is to do with each command.
pub(super) enum Engine {
    Solve(SatSolver),
    WriteCnf,
}

/// The engine behind a name, with a note if the name is one of Alloy's.
pub(super) fn engine(name: &str) -> Result<(Engine, Option<Diagnostic>), String> {
    if name.eq_ignore_ascii_case("CNF") {
        return Ok((Engine::WriteCnf, None));
    }
    if ALLOYS.iter().any(|alias| alias.eq_ignore_ascii_case(name)) {
        let note = format!("`{name}` is a solver of Alloy 6; the default solver is used in its place");
        return Ok((Engine::Solve(SatSolver::Auto), Some(Diagnostic::new(Severity::Note, note))));
    }
    let solver = solver(name).map_err(|reason| format!("cannot use the solver `{name}`: {reason}"))?;
    Ok((Engine::Solve(solver), None))
}
