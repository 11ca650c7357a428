//! Solving the planned commands side by side, and printing their results in order.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{io, thread};

use alloy_star::{Cancellation, Command, Core, Diagnostic, Error, Instance, Options, Search};

use super::crowd::Crowd;
use super::in_order::{InOrder, Piece};
use super::plan::Source;
use super::proofs::Proofs;
use super::report::json::Json;
use super::report::summary::Record;
use super::report::text::Text;
use super::report::{Ending, Evaluations, Report, Shown, Stop, verbose};
use super::{Args, explain};
use crate::output::activity::Activity;
use crate::output::json::Line;
use crate::output::{diagnostics, terminal};

const EVALUATION_GRACE: Duration = Duration::from_millis(200);

/// A stretch of the output: what there is to say of a model as a whole, or the results of one command.
enum Task<'a> {
    Introduce(&'a Source),
    Solve(&'a Source, &'a Command),
}

struct Runner<'a> {
    args: &'a Args,
    options: Options,
    /// The report that takes the place of text or JSON, if documents are to be made.
    documents: Option<&'a (dyn Report + Sync)>,
    has_several_models: bool,
    tasks: Vec<Task<'a>>,
    /// The position of the first task that no thread has taken.
    next: AtomicUsize,
    output: InOrder,
    proofs: Option<Proofs>,
    crowd: Crowd,
}

/// Gives a record for each command that was started, and for each model that did not load.
pub(super) fn solve_all(
    args: &Args,
    sources: &[Source],
    mut options: Options,
    documents: Option<&(dyn Report + Sync)>,
) -> io::Result<Vec<Record>> {
    let mut tasks = Vec::new();
    for source in sources {
        tasks.push(Task::Introduce(source));
        tasks.extend(source.commands.iter().map(|command| Task::Solve(source, command)));
    }
    let side_by_side = options.threads.min(tasks.len() - sources.len()).max(1);
    options.threads /= side_by_side;
    let output = InOrder::new(tasks.len(), options.cancellation.clone());
    let has_several_models = sources.len() > 1;
    let (proofs, crowd, next) = (args.proofs.apply(&mut options), Crowd::default(), AtomicUsize::new(0));
    let runner = Runner { args, options, documents, has_several_models, tasks, next, output, proofs, crowd };
    let mut records = thread::scope(|scope| {
        // If the system refuses a thread, the others take its share.
        let helper = |_| thread::Builder::new().spawn_scoped(scope, || runner.work()).ok();
        let helpers: Vec<_> = (1..side_by_side).filter_map(helper).collect();
        let mut records = runner.work();
        for helper in helpers {
            records.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        records
    });
    records.sort_by_key(|&(position, _)| position);
    runner.output.close().map(|()| records.into_iter().map(|(_, record)| record).collect())
}

impl Runner<'_> {
    /// Takes tasks in order, so that the next one to print is never left waiting.
    fn work(&self) -> Vec<(usize, Record)> {
        let mut records = Vec::new();
        while !self.options.cancellation.is_cancelled() {
            let position = self.next.fetch_add(1, Ordering::Relaxed);
            let record = match self.tasks.get(position) {
                Some(Task::Introduce(source)) => self.introduce(position, source),
                Some(Task::Solve(source, command)) => Some(self.solve(position, source, command)),
                None => break,
            };
            self.output.finish(position);
            records.extend(record.map(|record| (position, record)));
        }
        records
    }

    fn introduce(&self, position: usize, source: &Source) -> Option<Record> {
        let is_json = self.args.output.is_json();
        if self.has_several_models && !is_json && (source.model.is_err() || !source.commands.is_empty()) {
            self.output.write(position, Piece::Result(self.text().heading(&source.path)));
        }
        match &source.model {
            Ok(model) => {
                self.output.write(
                    position,
                    Piece::Remark(
                        diagnostics::render_first(model.warnings()) + &diagnostics::render_first(&source.data_warnings),
                    ),
                );
                None
            }
            Err(errors) => {
                self.output.write(position, Piece::Remark(diagnostics::render(errors)));
                if is_json {
                    self.output.write(position, Piece::Result(Line::about(&source.path).first_error(errors).end()));
                }
                Some(Record::not_loaded(&source.path, errors))
            }
        }
    }

    fn solve(&self, position: usize, source: &Source, command: &Command) -> Record {
        let (json, text) = (Json { file: &source.path }, self.text());
        let report = self.documents.unwrap_or(if self.args.output.is_json() { &json } else { &text });
        let activity = if self.args.verbose { None } else { Activity::start(command) };
        let mut options = self.options.clone();
        options.on_progress = activity.as_ref().map(Activity::callback);
        if self.args.verbose {
            options.on_progress = Some(verbose::commentary(command));
        }
        let mut start = report.start(command);
        let mut print = |text: String| self.output.write(position, Piece::Result(std::mem::take(&mut start) + &text));
        let show = |search: &Search, shown: &Shown| print(report.instance(command, search, shown));
        let (search, mut ending) = self.search(source, command, &mut options, show);
        let mut warnings = [search.warnings(), &ending.warnings].concat();
        if self.args.core && ending.found == 0 && matches!(ending.stop, Stop::Exhausted) {
            ending.core = explain::explain(command, &search, options).map_err(|why| warnings.push(why)).ok().flatten();
            warnings.extend(ending.core.as_ref().filter(|_| self.documents.is_some()).map(Core::to_diagnostic));
        }
        print(report.end(command, &search, &ending));
        self.output.write(position, Piece::Remark(diagnostics::render(&warnings)));
        if let Some((proofs, certificate)) = self.proofs.as_ref().zip(search.certificate()) {
            self.output.write(position, proofs.keep(command, certificate));
        }
        if let Stop::Failed(errors) = &ending.stop {
            self.output.write(position, Piece::Remark(diagnostics::render(errors)));
        }
        Record::solved(&source.path, command, &search, &ending, self.args.junit.is_some())
    }

    /// A second attempt, after memory ran out, has only the time that the first left. It is taken off `options`.
    fn search(
        &self,
        source: &Source,
        command: &Command,
        options: &mut Options,
        mut show: impl FnMut(&Search, &Shown),
    ) -> (Search, Ending) {
        let mut spent = Duration::ZERO;
        let attempt = || {
            options.timeout = options.timeout.map(|timeout| timeout.saturating_sub(spent));
            let deadline = options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
            let mut search = match &source.assignment {
                Some(output) => command.replay(options, output),
                None => command.search(options),
            };
            let ending = self.enumerate(command, &mut search, deadline, &mut show);
            spent = search.statistics().total_time;
            (search, ending)
        };
        let ran_out = |(_, ending): &(_, Ending)| {
            ending.found == 0 && matches!(ending.stop, Stop::CutShort(Error::OutOfMemory(_)))
        };
        self.crowd.solve(attempt, ran_out)
    }

    fn enumerate(
        &self,
        command: &Command,
        search: &mut Search,
        deadline: Option<Instant>,
        mut show: impl FnMut(&Search, &Shown),
    ) -> Ending {
        let mut found = 0;
        let mut first = None;
        let mut warnings = Vec::new();
        let time_left = || deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let mut show_all = || {
            while found < self.args.instance_limit() {
                let Some(instance) = search.next().transpose()? else { return Ok(Stop::Exhausted) };
                let mut options = self.options.clone();
                // An instance that is found at the last moment still gets its quick evaluations.
                options.timeout = time_left().map(|time| time + EVALUATION_GRACE);
                let values = self.evaluate(&instance, &options, &mut warnings)?;
                found += 1;
                show(search, &Shown { number: found, instance: &instance, values });
                first.get_or_insert(instance);
            }
            Ok(Stop::Enough)
        };
        let mut stop = show_all().unwrap_or_else(|error| {
            // Ctrl-C also reaches an external solver, which may die of it before the search is told to stop.
            Stop::after(if self.options.cancellation.is_cancelled() { Error::Cancelled } else { error }, command)
        });
        let best_values = self.evaluate_best(search, &mut warnings).unwrap_or_else(|error| {
            if !error.is_cut_short() {
                stop = Stop::after(error, command);
            }
            Vec::new()
        });
        Ending { found, first, stop, best_values, warnings, core: None, time_left: time_left() }
    }

    /// An expression is warned of once, however many instances there are.
    fn evaluate(
        &self,
        instance: &Instance,
        options: &Options,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Evaluations, Error> {
        let mut values = Vec::new();
        for text in &self.args.eval {
            let (value, new_warnings) = instance.evaluate_with_warnings(text, 0, options)?;
            let is_about_text = |warning: &Diagnostic| warning.location().is_some_and(|place| place.text() == text);
            if !warnings.iter().any(is_about_text) {
                warnings.extend(new_warnings);
            }
            values.push((text.clone(), value));
        }
        Ok(values)
    }

    /// The search has used up the time or been cancelled, so this has a short time and a handle of its own.
    fn evaluate_best(&self, search: &Search, warnings: &mut Vec<Diagnostic>) -> Result<Evaluations, Error> {
        let Some(best) = search.best_so_far() else { return Ok(Vec::new()) };
        let mut options = self.options.clone();
        options.cancellation = Cancellation::new();
        options.timeout = Some(EVALUATION_GRACE);
        self.evaluate(best, &options, warnings)
    }

    fn text(&self) -> Text {
        Text { colour: terminal::results_have_colour(), enumerating: self.args.instance_limit() > 1 }
    }
}
