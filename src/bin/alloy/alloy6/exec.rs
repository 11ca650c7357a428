//! `alloy exec`: solve a model into a folder of solutions and a receipt.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use alloy_star::{Cancellation, Command, Diagnostic, Error, Model, Options, Search, Severity};

use super::folder::{Folder, RECEIPT};
use super::logging::Logging;
use super::pattern::Pattern;
use super::receipt::{self, Receipt};
use super::scope::ScopeParts;
use super::solution::Form;
use super::solvers::{self, Engine};
use crate::input::interrupt::Interruptible;
use crate::input::{Input, pick};
use crate::output::activity::Activity;
use crate::output::status::Status;
use crate::output::words::{finding, keyword};
use crate::output::{diagnostics, json, terminal};
use crate::{background, repl, run};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  alloy exec model.als\n  alloy exec -f -t xml -o out -c 'safe*' model.als")]
pub(crate) struct Args {
    /// The model's file
    model: PathBuf,

    /// Solve only the commands with this name, pattern or index from 0
    #[arg(short, long, value_name = "NAME|GLOB|INDEX")]
    command: Option<String>,

    /// The form of the solution files
    #[arg(short = 't', long = "type", value_name = "TYPE", default_value = "table")]
    form: Form,

    /// The folder to write to, or - for standard output; a last + adds the time [default: the model's name]
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,

    /// Write to a folder that holds files, after deleting the results of an earlier run
    #[arg(short, long)]
    force: bool,

    /// Find up to this many solutions of each command; 0 finds all
    #[arg(short, long, value_name = "N", default_value_t = 1)]
    repeat: usize,

    /// One of the names that `alloy solvers` lists
    #[arg(short, long, value_name = "NAME", default_value = "auto")]
    solver: String,

    /// Rule out solutions that need an integer to overflow
    #[arg(short, long)]
    nooverflow: bool,

    /// Let preds and funs recurse this deep; -1 forbids recursion
    #[arg(short, long, value_name = "N", default_value_t = -1, allow_negative_numbers = true)]
    unrolls: i32,

    /// The skolem depth; it has no effect, as quantifiers are solved at any depth
    #[arg(short, long, value_name = "N", default_value_t = 0)]
    depth: u32,

    /// The length of symmetry-breaking predicates; 0 turns them off
    #[arg(short, long, alias = "symmetry", value_name = "N")]
    ymmetry: Option<usize>,

    /// Print no progress
    #[arg(short, long)]
    quiet: bool,

    /// Open the evaluator on the last solution of each command
    #[arg(short, long)]
    evaluator: bool,

    /// Report each phase on standard error
    #[arg(long)]
    debug: bool,
}

pub(super) fn exec(args: &Args, logging: &Logging) -> io::Result<Status> {
    let pattern = match Pattern::parse(args.pattern()) {
        Ok(pattern) => pattern,
        Err(message) => return Ok(diagnostics::fail(message)),
    };
    let (engine, note) = match solvers::engine(&args.solver) {
        Ok(chosen) => chosen,
        Err(message) => return Ok(diagnostics::fail(message)),
    };
    let model = match Input::default().load(&args.model) {
        Ok(model) => model,
        Err(errors) => return Ok(diagnostics::reject(&errors)),
    };
    if !args.quiet {
        terminal::tell(&diagnostics::render(note.as_slice()));
        terminal::tell(&diagnostics::render_first(model.warnings()));
    }
    let folder = match Folder::prepare(args.output.as_deref(), &args.model, args.force) {
        Ok(folder) => folder,
        Err(message) => return Ok(diagnostics::fail(message)),
    };
    let is_debugging = args.debug || logging.is_debugging();
    let blank_receipt = Receipt::new(&model, &args.options(&engine), &args.solver, args.limit(), args.depth);
    let execution = Execution { args, engine, folder, blank_receipt, is_debugging, done: Vec::new() };
    execution.execute_all(&model, &pattern)
}

impl Args {
    fn pattern(&self) -> &str {
        self.command.as_deref().unwrap_or("*")
    }

    fn limit(&self) -> usize {
        if self.repeat == 0 { usize::MAX } else { self.repeat }
    }

    fn options(&self, engine: &Engine) -> Options {
        let mut options = Options::default();
        options.no_overflow = self.nooverflow;
        options.unrolls = self.unrolls.try_into().ok();
        options.symmetry = self.ymmetry;
        options.threads = alloy_star::available_threads();
        if let Engine::Solve(solver) = engine {
            options.solver = solver.clone();
        }
        options
    }
}

struct Execution<'a> {
    args: &'a Args,
    engine: Engine,
    folder: Folder,
    blank_receipt: Receipt,
    is_debugging: bool,
    /// The commands so far, each with its solutions.
    done: Vec<(Command, Vec<serde_json::Value>)>,
}

impl Execution<'_> {
    fn execute_all(mut self, model: &Model, pattern: &Pattern) -> io::Result<Status> {
        let mut status = Status::Success;
        // One for the whole run, so that the receipt is written whenever a signal comes.
        let cancellation = Cancellation::new();
        let mut interruptible = Interruptible::new(&cancellation);
        for (position, command) in model.commands().filter(|command| pattern.matches(command)).enumerate() {
            let mut options = self.args.options(&self.engine);
            options.cancellation = cancellation.clone();
            let mut job = Job { command: &command, options, solutions: Vec::new(), last: None };
            status = status.max(self.execute(position, &mut job)?);
            status = interruptible.unless_interrupted(status);
            self.done.push((command.clone(), job.solutions));
            if status == Status::Interrupted {
                break;
            }
            if let Some(instance) = job.last.filter(|_| self.args.evaluator) {
                drop(interruptible);
                self.write_receipt()?;
                repl::evaluate_against(instance, &self.args.model, &job.options)?;
                interruptible = Interruptible::new(&cancellation);
            }
        }
        if self.done.is_empty() {
            return Ok(self.complain_of_no_match(model, pattern));
        }
        self.write_receipt().map(|()| status)
    }

    /// Alloy fails on an index that is too large, but not on a name that matches nothing.
    fn complain_of_no_match(&self, model: &Model, pattern: &Pattern) -> Status {
        let mut complaint = pick::no_match(self.args.pattern(), Some(model));
        if let Pattern::Index(_) = pattern {
            return diagnostics::reject(&[complaint]);
        }
        complaint.severity = Severity::Warning;
        terminal::tell(&diagnostics::render(&[complaint]));
        Status::Success
    }

    fn write_receipt(&self) -> io::Result<()> {
        if self.folder.is_stdout() {
            return Ok(());
        }
        let mut receipt = self.blank_receipt.clone();
        for (command, solutions) in self.done.iter().rev() {
            receipt.prepend(command, solutions.clone(), self.cnf_file(command));
        }
        self.folder.write(RECEIPT, &json::text(&receipt))
    }

    fn cnf_file(&self, command: &Command) -> Option<String> {
        self.folder.first_file(command.index()).filter(|_| matches!(self.engine, Engine::WriteCnf))
    }

    fn execute(&mut self, position: usize, job: &mut Job) -> io::Result<Status> {
        let command = job.command;
        let outcome = match self.engine {
            Engine::Solve(_) => self.solve(job)?,
            Engine::WriteCnf => self.write_cnf(job)?,
        };
        let found = job.solutions.len();
        let (word, complaints) = match (outcome, self.cnf_file(command)) {
            (Err(error), _) => ("!ERROR".to_owned(), diagnostics::in_command(command, error)),
            (Ok(()), Some(name)) => (name, Vec::new()),
            (Ok(()), None) if found == 0 => ("    0       UNSAT".to_owned(), against_expect(command, false)),
            (Ok(()), None) => (format!("{found:>5}/{:<5} SAT", self.args.repeat), against_expect(command, true)),
        };
        if !self.args.quiet && !self.folder.is_stdout() {
            terminal::tell(&format!("{position:02}. {:<5} {:<20} {word}\n", keyword(command), command.name()));
        }
        Ok(if complaints.is_empty() { Status::Success } else { diagnostics::reject(&complaints) })
    }

    /// The outer error is one of writing, and the inner one of solving.
    fn solve(&mut self, job: &mut Job) -> io::Result<Result<(), Error>> {
        let activity = if self.args.quiet || self.is_debugging { None } else { Activity::start(job.command) };
        let mut options = job.options.clone();
        options.on_progress = if self.is_debugging {
            Some(run::commentary(job.command))
        } else {
            activity.as_ref().map(Activity::callback)
        };
        let mut search = job.command.search(&options);
        let outcome = self.write_solutions(&mut search, job);
        background::free(search);
        outcome
    }

    fn write_solutions(&mut self, search: &mut Search, job: &mut Job) -> io::Result<Result<(), Error>> {
        let mut time_before = Duration::ZERO;
        for index in 0..self.args.limit() {
            let instance = match search.next() {
                Some(Ok(instance)) => instance,
                Some(Err(error)) => return Ok(Err(error)),
                None => break,
            };
            let time = search.statistics().total_time;
            let entry = receipt::solution(&instance, time - time_before);
            time_before = time;
            if let Some((extension, contents)) = self.args.form.file(&instance, index, &entry) {
                self.folder.write_for(job.command, &format!("-solution-{index}.{extension}"), &contents)?;
            }
            job.solutions.push(entry);
            job.last = Some(instance);
        }
        terminal::tell(&diagnostics::render(search.warnings()));
        Ok(Ok(()))
    }

    fn write_cnf(&mut self, job: &Job) -> io::Result<Result<(), Error>> {
        match job.command.to_dimacs(&job.options) {
            Ok(formula) => self.folder.write_for(job.command, ".cnf", &formula).map(Ok),
            Err(error) => Ok(Err(error)),
        }
    }
}

/// A command, and what has come of it so far.
struct Job<'a> {
    command: &'a Command,
    options: Options,
    solutions: Vec<serde_json::Value>,
    last: Option<alloy_star::Instance>,
}

/// Only `expect` fails a command here. A counterexample alone does not, unlike in `alloy run`.
fn against_expect(command: &Command, found_any: bool) -> Vec<Diagnostic> {
    if command.expect().is_none_or(|expected| expected == found_any) {
        return Vec::new();
    }
    let title = ScopeParts::of(command).title(command);
    let message = format!("`{title}`: {}, against expectation", finding(command, found_any));
    vec![Diagnostic::new(Severity::Error, message)]
}
