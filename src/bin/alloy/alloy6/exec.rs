//! `alloy exec`: solve a model into a folder of solutions and a receipt.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use alloy_star::{Command, Diagnostic, Error, Model, Options, Severity};

use super::Scope;
use super::folder::{Folder, RECEIPT};
use super::receipt::{self, Receipt};
use super::solution::Form;
use super::solvers::{self, Engine};
use crate::input::Input;
use crate::input::interrupt::Interruptible;
use crate::input::pick;
use crate::output::activity::Activity;
use crate::output::files::safe_stem;
use crate::output::status::Status;
use crate::output::words::{finding, keyword};
use crate::output::{diagnostics, json, terminal};
use crate::repl;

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
}

pub(super) fn exec(args: &Args) -> io::Result<Status> {
    let (engine, note) = match solvers::engine(&args.solver) {
        Ok(chosen) => chosen,
        Err(message) => return Ok(diagnostics::fail(message)),
    };
    let model = match Input::default().load(&args.model) {
        Ok(model) => model,
        Err(errors) => return Ok(diagnostics::reject(&errors)),
    };
    if !args.quiet {
        terminal::tell(&(diagnostics::render(note.as_slice()) + &diagnostics::render_first(model.warnings())));
    }
    let folder = match Folder::prepare(args.output.as_deref(), &args.model, args.force) {
        Ok(folder) => folder,
        Err(message) => return Ok(diagnostics::fail(message)),
    };
    let options = args.options(&engine);
    let receipt = Receipt::new(&model, &options, &args.solver, args.limit(), args.depth);
    Execution { args, engine, folder, receipt }.all(&model)
}

impl Args {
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
    receipt: Receipt,
}

impl Execution<'_> {
    fn all(mut self, model: &Model) -> io::Result<Status> {
        let pattern = self.args.command.as_deref().unwrap_or("*");
        let mut status = Status::Success;
        for (position, command) in model.commands().filter(|command| pick::matches(pattern, command)).enumerate() {
            status = status.max(self.one(position, &command)?);
            if status == Status::Interrupted {
                break;
            }
        }
        if self.receipt.is_empty() {
            // Alloy fails on an index that is too large, but not on a name that matches nothing.
            let (mut complaint, is_index) = (pick::no_match(pattern, Some(model)), pattern.parse::<usize>().is_ok());
            (complaint.severity, status) =
                if is_index { (Severity::Error, Status::Error) } else { (Severity::Warning, status) };
            terminal::tell(&diagnostics::render(&[complaint]));
        } else if !self.folder.is_stdout() {
            self.folder.write(RECEIPT, &json::text(&self.receipt))?;
        }
        Ok(status)
    }

    fn one(&mut self, position: usize, command: &Command) -> io::Result<Status> {
        let options = self.args.options(&self.engine);
        let interruptible = Interruptible::new(&options.cancellation);
        let mut job = Job { command, options, solutions: Vec::new(), last: None, written_to: None };
        let outcome = match self.engine {
            Engine::Solve(_) => self.solve(&mut job)?,
            Engine::WriteCnf => self.write_cnf(&mut job)?,
        };
        let found = job.solutions.len();
        let (word, complaints) = match outcome {
            Err(error) => ("!ERROR".to_owned(), diagnostics::in_command(command, error)),
            Ok(()) => match &job.written_to {
                Some(name) => (name.clone(), Vec::new()),
                None if found == 0 => ("    0       UNSAT".to_owned(), against_expect(command, false)),
                None => (format!("{found:>5}/{:<5} SAT", self.args.repeat), against_expect(command, true)),
            },
        };
        if !self.args.quiet && !self.folder.is_stdout() {
            terminal::tell(&format!("{position:02}. {:<5} {:<20} {word}\n", keyword(command), command.name()));
        }
        self.receipt.add(command, job.solutions, job.written_to);
        let status = if complaints.is_empty() { Status::Success } else { diagnostics::reject(&complaints) };
        let status = interruptible.unless_interrupted(status);
        drop(interruptible);
        if let Some(instance) = job.last.filter(|_| self.args.evaluator && status != Status::Interrupted) {
            repl::evaluate_against(instance, &self.args.model, &job.options)?;
        }
        Ok(status)
    }

    /// The outer error is one of writing, and the inner one of solving.
    fn solve(&self, job: &mut Job) -> io::Result<Result<(), Error>> {
        let activity = if self.args.quiet { None } else { Activity::start(job.command) };
        let mut options = job.options.clone();
        options.on_progress = activity.as_ref().map(Activity::callback);
        let (mut search, mut time_before) = (job.command.search(&options), Duration::ZERO);
        for index in 0..self.args.limit() {
            let instance = match search.next() {
                Some(Ok(instance)) => instance,
                Some(Err(error)) => return Ok(Err(error)),
                None => break,
            };
            let time = search.statistics().total_time;
            let entry = receipt::solution(&instance, time - std::mem::replace(&mut time_before, time));
            if let Some((extension, contents)) = self.args.form.file(&instance, index, &entry) {
                let name = format!("{}-solution-{index}.{extension}", safe_stem(job.command.name()));
                self.folder.write(&name, &contents)?;
            }
            job.solutions.push(entry);
            job.last = Some(instance);
        }
        terminal::tell(&diagnostics::render(search.warnings()));
        Ok(Ok(()))
    }

    fn write_cnf(&self, job: &mut Job) -> io::Result<Result<(), Error>> {
        let name = job.written_to.insert(format!("{}.cnf", safe_stem(job.command.name())));
        match job.command.to_dimacs(&job.options) {
            Ok(formula) => self.folder.write(name, &formula).map(Ok),
            Err(error) => {
                job.written_to = None;
                Ok(Err(error))
            }
        }
    }
}

/// A command, and what has come of it so far.
struct Job<'a> {
    command: &'a Command,
    options: Options,
    solutions: Vec<serde_json::Value>,
    last: Option<alloy_star::Instance>,
    written_to: Option<String>,
}

/// Only `expect` fails a command here. A counterexample alone does not, unlike in `alloy run`.
fn against_expect(command: &Command, found_any: bool) -> Vec<Diagnostic> {
    let title = Scope::of(command).title(command);
    let message = format!("`{title}`: {}, against expectation", finding(command, found_any));
    Vec::from_iter((command.expect() == Some(!found_any)).then(|| Diagnostic::new(Severity::Error, message)))
}
