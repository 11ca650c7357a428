//! `alloy run`: solve a model's commands.

mod args;
mod in_order;
mod json;
mod output;
mod report;
mod text;
mod verbose;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{io, thread};

use alloy_star::{Command, Diagnostic, Options, Severity};

use crate::json::Line;
use crate::status::Status;
use crate::terminal;
pub(crate) use args::Args;
use in_order::{InOrder, Piece};
use report::{Ending, Report, Stop};

/// More warnings about a model than this would bury its results.
const MOST_WARNINGS: usize = 20;

pub(crate) fn run(args: &Args) -> io::Result<Status> {
    args.output.deliver(&args.model, |documents| solve_model(args, documents))
}

fn solve_model(args: &Args, documents: Option<&(dyn Report + Sync)>) -> io::Result<Status> {
    let commands = match load(args) {
        Ok(commands) => commands,
        Err(errors) => {
            terminal::tell(&terminal::render(&errors));
            if args.output.is_json() {
                terminal::print(&Line::about(&args.model).first_error(&errors).end())?;
            }
            return Ok(Status::Error);
        }
    };
    let json = json::Json { file: &args.model };
    let text = text::Text { colour: terminal::results_have_colour(), enumerating: args.instance_limit() > 1 };
    let jobs = args.jobs();
    let side_by_side = jobs.min(commands.len());
    let mut options = args.options();
    options.threads = jobs / side_by_side;
    let runner = Runner {
        args,
        report: documents.unwrap_or(if args.output.is_json() { &json } else { &text }),
        output: InOrder::new(commands.len(), options.cancellation.clone()),
        options,
        commands,
        next: AtomicUsize::new(0),
    };
    let status = runner.solve_all(side_by_side);
    runner.output.close().map(|()| status)
}

fn load(args: &Args) -> Result<Vec<Command>, Vec<Diagnostic>> {
    let model = args.input.load(&args.model)?;
    let (shown, others) = model.warnings().split_at(model.warnings().len().min(MOST_WARNINGS));
    terminal::tell(&terminal::render(shown));
    if !others.is_empty() {
        let message = format!("`alloy lint` shows {}", terminal::count(others.len(), "more warning"));
        terminal::tell(&terminal::render(&[Diagnostic::new(Severity::Note, message)]));
    }
    args.pick(&model).map_err(|error| vec![error])
}

struct Runner<'a> {
    args: &'a Args,
    report: &'a (dyn Report + Sync),
    output: InOrder,
    options: Options,
    commands: Vec<Command>,
    /// The position of the first command that no thread has taken.
    next: AtomicUsize,
}

impl Runner<'_> {
    fn solve_all(&self, threads: usize) -> Status {
        thread::scope(|scope| {
            // If the system refuses a thread, the others take its share.
            let helper = |_| thread::Builder::new().spawn_scoped(scope, || self.solve_untaken()).ok();
            let helpers: Vec<_> = (1..threads).filter_map(helper).collect();
            let own = self.solve_untaken();
            helpers.into_iter().map(|helper| helper.join().unwrap_or(Status::Error)).fold(own, Status::max)
        })
    }

    /// Takes commands in order, so that the next one to print is never left waiting.
    fn solve_untaken(&self) -> Status {
        std::iter::repeat_with(|| self.next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&position| position < self.commands.len() && !self.options.cancellation.is_cancelled())
            .map(|position| self.solve(position))
            .fold(Status::Success, Status::max)
    }

    fn solve(&self, position: usize) -> Status {
        let command = &self.commands[position];
        let mut options = self.options.clone();
        options.on_progress = self.args.verbose.then(|| verbose::commentary(command));
        let mut search = command.search(&options);
        let mut start = self.report.start(command);
        let mut print = |text: String| self.output.write(position, Piece::Result(std::mem::take(&mut start) + &text));
        let mut found = 0;
        let stop = loop {
            if found == self.args.instance_limit() {
                break Stop::Enough;
            }
            match search.next() {
                None => break Stop::Exhausted,
                Some(Err(error)) => break Stop::after(error, command),
                Some(Ok(instance)) => {
                    found += 1;
                    print(self.report.instance(command, &search, found, &instance));
                }
            }
        };
        let ending = Ending { found, stop };
        print(self.report.end(command, &search, &ending));
        self.output.write(position, Piece::Remark(terminal::render(search.warnings())));
        if let Stop::Failed(errors) = &ending.stop {
            self.output.write(position, Piece::Remark(terminal::render(errors)));
        }
        self.output.finish(position);
        ending.status(command)
    }
}
