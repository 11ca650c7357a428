//! `--watch`: solving again whenever a file is saved.
//!
//! Files are polled. There are few of them, and polling also sees editors that save by renaming, and network drives.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, io, thread};

use alloy_star::Cancellation;

use super::args::Args;
use super::plan::plan;
use super::runner::solve_and_deliver;
use crate::input::folders;
use crate::input::interrupt::Interruptible;
use crate::output::status::Status;
use crate::output::{diagnostics, terminal};

/// How often the files are looked at: too soon for a person to notice the wait.
const POLL: Duration = Duration::from_millis(150);

/// For each file, when it was last written and how long it is; `None` while it does not exist.
type Stamps = BTreeMap<PathBuf, Option<(SystemTime, u64)>>;

/// Runs until Ctrl-C. A change also cancels a search that is still under way.
pub(super) fn watch(args: &Args) -> io::Result<Status> {
    if args.models.iter().any(|model| model == Path::new("-")) {
        return Ok(diagnostics::fail("`--watch` needs files, not standard input"));
    }
    let loader = args.settings.input.loader();
    loop {
        let options = args.settings.options();
        let cancellation = options.cancellation.clone();
        let interruptible = Interruptible::new(&cancellation);
        // Stamped before they are read, so that no change falls in between.
        let models = folders::models_in(&args.models);
        let stamps = stamped(args, models.iter().flat_map(|model| loader.dependencies(model)));
        let plan = plan(args);
        thread::scope(|scope| {
            scope.spawn(|| cancel_on_change(args, &stamps, &cancellation));
            solve_and_deliver(args, &plan, options).inspect_err(|_| cancellation.cancel())?;
            if !cancellation.is_cancelled() {
                terminal::tell("Waiting for changes. Ctrl-C stops.\n\n");
            }
            io::Result::Ok(())
        })?;
        if interruptible.unless_interrupted(Status::Success) == Status::Interrupted {
            return Ok(Status::Interrupted);
        }
    }
}

fn cancel_on_change(args: &Args, stamps: &Stamps, cancellation: &Cancellation) {
    while !cancellation.is_cancelled() && stamped(args, stamps.keys().cloned()) == *stamps {
        thread::sleep(POLL);
    }
    cancellation.cancel();
}

/// The state of `known` files, and of the models that the command line now stands for.
fn stamped(args: &Args, known: impl Iterator<Item = PathBuf>) -> Stamps {
    let data = args.settings.given.files().map(Path::to_owned);
    let files = known.chain(data).chain(folders::models_in(&args.models));
    files.map(|file| (file.clone(), stamp(&file))).collect()
}

fn stamp(file: &Path) -> Option<(SystemTime, u64)> {
    let metadata = fs::metadata(file).ok().filter(fs::Metadata::is_file)?;
    Some((metadata.modified().ok()?, metadata.len()))
}
