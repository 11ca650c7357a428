//! What the prompt remembers, and its answers.

use std::path::Path;

use alloy_star::{
    Cancellation, Change, Command, Diagnostic, Error, Instance, Integers, Model, Options, Search, Severity,
};

use super::request::{Request, help};
use crate::background;
use crate::input::interrupt::Interruptible;
use crate::input::pick;
use crate::input::settings::Settings;
use crate::output::activity::Activity;
use crate::output::status::Status;
use crate::output::words::{finding, keyword, noun};
use crate::output::{diagnostics, terminal};

pub(super) struct Prompt<'a> {
    path: &'a Path,
    settings: &'a Settings,
    options: Options,
    model: Model,
    /// The command that was solved last, with the constraints added to it.
    command: Option<Command>,
    /// Its search, while that can go on, and the handle that cancels it.
    search: Option<(Search, Cancellation)>,
    instance: Option<Instance>,
    /// Where expressions are evaluated. It may lie past the last state, on a later lap of the loop.
    position: usize,
}

/// Why a request was not carried out.
pub(super) struct Refusal {
    pub(super) errors: Vec<Diagnostic>,
    pub(super) status: Status,
}

impl From<Vec<Diagnostic>> for Refusal {
    fn from(errors: Vec<Diagnostic>) -> Refusal {
        Refusal { errors, status: Status::Error }
    }
}

impl From<&str> for Refusal {
    fn from(message: &str) -> Refusal {
        vec![Diagnostic::new(Severity::Error, message)].into()
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        let status = match &error {
            Error::Cancelled => Status::Interrupted,
            error if error.is_cut_short() => Status::CutShort,
            _ => Status::Error,
        };
        Refusal { errors: diagnostics::of(error), status }
    }
}

impl<'a> Prompt<'a> {
    pub(super) fn open(path: &'a Path, settings: &'a Settings) -> Result<Prompt<'a>, Vec<Diagnostic>> {
        let model = settings.input.load(path)?;
        terminal::tell(&diagnostics::render_first(model.warnings()));
        let options = settings.options();
        Ok(Prompt { path, settings, options, model, command: None, search: None, instance: None, position: 0 })
    }

    pub(super) fn at(instance: Instance, path: &'a Path, settings: &'a Settings, options: &Options) -> Prompt<'a> {
        let model = instance.model().clone();
        let command = Some(instance.command().clone());
        let options = options.clone();
        Prompt { path, settings, options, model, command, search: None, instance: Some(instance), position: 0 }
    }

    pub(super) fn model(&self) -> &Model {
        &self.model
    }

    pub(super) fn instance(&self) -> Result<&Instance, Refusal> {
        self.instance.as_ref().ok_or_else(|| "there is no instance; `:run` finds one".into())
    }

    /// The current position, if the instance is a trace with more than one state.
    pub(super) fn position(&self) -> Option<usize> {
        self.instance.as_ref().filter(|instance| instance.states().len() > 1).map(|_| self.position)
    }

    /// Carries out a request, and gives the text to print.
    pub(super) fn answer(&mut self, request: Request) -> Result<String, Refusal> {
        match request {
            Request::Nothing | Request::Quit => Ok(String::new()),
            Request::Help => Ok(help()),
            Request::Evaluate(text) => self.evaluate(text),
            Request::Show => Ok(self.instance()?.to_string()),
            Request::Commands => {
                Ok(self.model.commands().map(|command| format!("{} {command}\n", command.index())).collect())
            }
            Request::Solve(text) => self.start(self.model.parse_command(text)?),
            Request::Pick(None) if self.command.is_some() => self.solve(self.command()?.clone()),
            Request::Pick(pattern) => self.start(pick::only(&self.model, pattern).map_err(|error| vec![error])?),
            Request::Add(formula) => self.solve(self.command()?.with_constraint(formula)?),
            Request::Next(change) => self.next(change),
            Request::Fork(state) => self.next(Change::Fork(state.unwrap_or(self.position.saturating_add(1)))),
            Request::State(position) => self.go_to(position.unwrap_or(self.position)),
            Request::Move(steps) => self.go_to(self.position.saturating_add_signed(steps)),
            Request::Integers(integers) => self.compute_with(integers),
            Request::Core => self.core(),
            Request::Reload => self.reload(),
        }
    }

    fn evaluate(&self, text: &str) -> Result<String, Refusal> {
        let options = self.fresh_options(None);
        let _interruptible = Interruptible::new(&options.cancellation);
        let (value, warnings) = self.instance()?.evaluate_with_warnings(text, self.position, &options)?;
        terminal::tell(&diagnostics::render(&warnings));
        Ok(format!("{value}\n"))
    }

    fn compute_with(&mut self, integers: Integers) -> Result<String, Refusal> {
        self.options.integers = Some(integers);
        self.command.clone().map_or(Ok(String::new()), |command| self.solve(command))
    }

    fn command(&self) -> Result<&Command, Refusal> {
        self.command.as_ref().ok_or_else(|| "no command has been solved; `:run` solves one".into())
    }

    fn start(&mut self, command: Command) -> Result<String, Refusal> {
        self.solve(self.settings.amended(command)?)
    }

    fn solve(&mut self, command: Command) -> Result<String, Refusal> {
        let activity = Activity::start(&command);
        let options = self.fresh_options(activity.as_ref());
        self.end_search();
        self.search = Some((command.search(&options), options.cancellation));
        let heading = format!("{} {}", keyword(&command), command.name());
        let command = self.command.insert(command).clone();
        self.instance = None;
        let found = self.advance(Change::Any)?;
        Ok(format!("{heading}: {}\n{}", finding(&command, found.is_some()), found.unwrap_or_default()))
    }

    fn next(&mut self, change: Change) -> Result<String, Refusal> {
        let noun = noun(self.instance()?.command());
        let position = self.position;
        let found = self.advance(change)?;
        if matches!(change, Change::Fork(_)) {
            self.position = position;
        }
        Ok(found.unwrap_or_else(|| format!("There is no further {noun} of that kind.\n")))
    }

    /// Makes the search's next instance the current one, and gives its text. Without one the current one stays.
    fn advance(&mut self, change: Change) -> Result<Option<String>, Refusal> {
        let (search, cancellation) = self.search.as_mut().ok_or("the search has ended; `:run` starts it again")?;
        let _interruptible = Interruptible::new(cancellation);
        let warned = search.warnings().len();
        let found = search.next_with(change).transpose();
        terminal::tell(&diagnostics::render(&search.warnings()[warned..]));
        if found.is_err() {
            self.end_search();
        }
        let Some(instance) = found? else { return Ok(None) };
        self.position = 0;
        Ok(Some(self.instance.insert(instance).to_string()))
    }

    fn go_to(&mut self, position: usize) -> Result<String, Refusal> {
        let instance = self.instance()?;
        let length = instance.states().len();
        let start = instance.loop_start();
        self.position = position;
        Ok(if position < length {
            format!("State {position} of 0 to {}.\n", length - 1)
        } else {
            format!("Step {position}, which repeats state {}.\n", start + (position - start) % (length - start))
        })
    }

    fn core(&self) -> Result<String, Refusal> {
        let command = self.command()?;
        let activity = Activity::start(command);
        let options = self.fresh_options(activity.as_ref());
        let _interruptible = Interruptible::new(&options.cancellation);
        let core = command.core(&options)?.ok_or("there is no core, since the constraints can be met")?;
        Ok(diagnostics::render_result(&[core.to_diagnostic()]))
    }

    /// A model that no longer loads leaves everything as it was.
    fn reload(&mut self) -> Result<String, Refusal> {
        let mut reloaded = Prompt::open(self.path, self.settings)?;
        reloaded.options = self.options.clone();
        *self = reloaded;
        Ok("Reloaded.\n".to_owned())
    }

    fn end_search(&mut self) {
        if let Some((search, _)) = self.search.take() {
            background::free(search);
        }
    }

    /// Cancelling is for good, so each search gets a handle of its own.
    fn fresh_options(&self, activity: Option<&Activity>) -> Options {
        let mut options = self.options.clone();
        options.cancellation = Cancellation::new();
        options.on_progress = activity.map(Activity::callback);
        options
    }
}

impl Drop for Prompt<'_> {
    fn drop(&mut self) {
        self.end_search();
    }
}
