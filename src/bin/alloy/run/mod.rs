//! `alloy run`: solve the commands of models.

mod args;
mod crowd;
mod delivery;
mod explain;
mod in_order;
mod plan;
mod proofs;
mod report;
mod runner;
mod watch;

use std::io;
use std::time::Instant;

use alloy_star::Options;

use crate::input::interrupt::Interruptible;
use crate::output::status::Status;
use crate::output::{files, terminal};
pub(crate) use args::Args;
use plan::Source;
pub(crate) use report::verbose::commentary;
use report::{junit, summary};

pub(crate) fn run(args: &Args) -> io::Result<Status> {
    if args.watch {
        return watch::watch(args);
    }
    let (sources, options) = (plan::plan(args), args.settings.options());
    let interruptible = Interruptible::new(&options.cancellation);
    solve(args, &sources, options).map(|status| interruptible.unless_interrupted(status))
}

fn solve(args: &Args, sources: &[Source], options: Options) -> io::Result<Status> {
    args.output.deliver(&args.models[0], |documents| {
        let started = Instant::now();
        let records = runner::solve_all(args, sources, options, documents)?;
        if sources.len() > 1 {
            let summary = summary::summary(&records, sources.len(), started.elapsed());
            if args.output.is_json() { terminal::tell(&summary) } else { terminal::print(&summary)? }
        }
        if let Some(path) = &args.junit {
            files::write_whole(path, junit::junit(&records)?)?;
        }
        Ok(records.iter().map(|record| record.status).fold(Status::Success, Status::max))
    })
}
