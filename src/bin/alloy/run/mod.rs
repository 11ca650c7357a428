//! `alloy run`: solve the commands of models.

mod args;
mod attempt;
mod delivery;
mod explain;
mod in_order;
mod plan;
mod proofs;
mod report;
mod runner;
mod shared_memory;
mod side_by_side;
mod watch;

use std::io;

use crate::input::interrupt::Interruptible;
use crate::output::status::Status;
pub(crate) use args::Args;
pub(crate) use report::verbose::commentary;

pub(crate) fn run(args: &Args) -> io::Result<Status> {
    if args.watch {
        return watch::watch(args);
    }
    let plan = plan::plan(args);
    let options = args.settings.options();
    let interruptible = Interruptible::new(&options.cancellation);
    let status = runner::solve_and_deliver(args, &plan, options)?;
    Ok(interruptible.unless_interrupted(status))
}
