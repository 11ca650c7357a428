//! `alloy solvers`, and the meaning of the solver names that `alloy exec` takes.

use std::io;

use alloy_star::{Diagnostic, SatSolver, Severity};

use crate::input::settings;
use crate::output::status::Status;
use crate::output::terminal;

/// Our solvers: the name, whether this build has it, and what it is.
const OURS: [(&str, bool, &str); 5] = [
    ("auto", true, "lets the engine choose; the default"),
    ("cadical", cfg!(feature = "cadical"), "CaDiCaL, in C++"),
    ("batsat", true, "a descendant of MiniSat, in Rust"),
    ("splr", true, "a descendant of Glucose, in Rust; it starts afresh for each call"),
    ("CNF", true, "for `alloy exec`: solves nothing, and writes each command as DIMACS"),
];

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
    let aliases = ALLOYS.map(|name| (name, true, "Alloy 6's name; stands for `auto`"));
    for (name, is_built, description) in OURS.into_iter().chain(aliases).filter(|solver| solver.1 || args.unlinked) {
        let absence = if is_built { "" } else { " (not in this build)" };
        terminal::print(&if args.list { format!("{name}\n") } else { format!("{name:<20}{description}{absence}\n") })?;
    }
    Ok(Status::Success)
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
    let solver = settings::solver(name).map_err(|reason| format!("cannot use the solver `{name}`: {reason}"))?;
    Ok((Engine::Solve(solver), None))
}
