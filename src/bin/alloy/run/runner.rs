//! Solving the planned commands side by side, and printing their results in order.

use std::io;
use std::time::{Duration, Instant};

use alloy_star::{Command, Error, Options, Search};

use super::args::Args;
use super::in_order::{InOrder, Piece};
use super::plan::PlannedModel;
use super::proofs::Proofs;
use super::report::json::Json;
use super::report::summary::{self, Record};
use super::report::text::Text;
use super::report::{Ending, Report, Shown, StopReason, junit, verbose};
use super::shared_memory::SharedMemory;
use super::{attempt, explain, side_by_side};
use crate::background;
use crate::output::activity::Activity;
use crate::output::json::JsonLine;
use crate::output::status::Status;
use crate::output::{diagnostics, files, terminal};

/// Solves all that is planned, and delivers the results, the summary and the JUnit report.
pub(super) fn solve_and_deliver(args: &Args, plan: &[PlannedModel], options: Options) -> io::Result<Status> {
    args.output.deliver(&args.models[0], |documents| {
        let started = Instant::now();
        let records = solve_all(args, plan, options, documents)?;
        if plan.len() > 1 {
            let summary = summary::summary(&records, plan.len(), started.elapsed());
            if args.output.is_json() { terminal::tell(&summary) } else { terminal::print(&summary)? }
        }
        if let Some(path) = &args.junit {
            files::write_whole(path, junit::junit(&records)?)?;
        }
        Ok(records.iter().map(|record| record.status).fold(Status::Success, Status::max))
    })
}

/// A stretch of the output: what there is to say of a model as a whole, or the results of one command.
enum Task<'a> {
    Introduce(&'a PlannedModel),
    Solve(&'a PlannedModel, &'a Command),
}

struct Runner<'a> {
    args: &'a Args,
    options: Options,
    /// The report that takes the place of text or JSON, if documents are to be made.
    documents: Option<&'a (dyn Report + Sync)>,
    has_several_models: bool,
    output: InOrder,
    proofs: Option<Proofs>,
    shared_memory: SharedMemory,
}

/// Gives a record for each command that was started, and for each model that did not load.
fn solve_all(
    args: &Args,
    plan: &[PlannedModel],
    mut options: Options,
    documents: Option<&(dyn Report + Sync)>,
) -> io::Result<Vec<Record>> {
    let mut tasks = Vec::new();
    for planned in plan {
        tasks.push(Task::Introduce(planned));
        tasks.extend(planned.commands.iter().map(|command| Task::Solve(planned, command)));
    }
    let commands: usize = plan.iter().map(|planned| planned.commands.len()).sum();
    let at_a_time = options.threads.min(commands).max(1);
    options.threads /= at_a_time;
    let proofs = args.proofs.apply(&mut options);
    let runner = Runner {
        args,
        documents,
        has_several_models: plan.len() > 1,
        output: InOrder::new(tasks.len(), options.cancellation.clone()),
        options,
        proofs,
        shared_memory: SharedMemory::default(),
    };
    let records = side_by_side::map(&tasks, at_a_time, |position, task| runner.perform(position, task));
    runner.output.close()?;
    Ok(records.into_iter().flatten().collect())
}

impl Runner<'_> {
    fn perform(&self, position: usize, task: &Task) -> Option<Record> {
        let record = match task {
            _ if self.options.cancellation.is_cancelled() => None,
            Task::Introduce(planned) => self.introduce(position, planned),
            Task::Solve(planned, command) => Some(self.solve(position, planned, command)),
        };
        self.output.finish(position);
        record
    }

    fn introduce(&self, position: usize, planned: &PlannedModel) -> Option<Record> {
        let write = |piece| self.output.write(position, piece);
        let is_json = self.args.output.is_json();
        let has_output = planned.model.is_err() || !planned.commands.is_empty();
        if self.has_several_models && !is_json && has_output {
            write(Piece::Result(self.text().heading(&planned.path)));
        }
        match &planned.model {
            Ok(model) => {
                write(Piece::Remark(diagnostics::render_first(model.warnings())));
                write(Piece::Remark(diagnostics::render_first(&planned.data_warnings)));
                None
            }
            Err(errors) => {
                write(Piece::Remark(diagnostics::render(errors)));
                if is_json {
                    write(Piece::Result(JsonLine::about(&planned.path).first_error(errors).end()));
                }
                Some(Record::not_loaded(&planned.path, errors))
            }
        }
    }

    fn solve(&self, position: usize, planned: &PlannedModel, command: &Command) -> Record {
        let json = Json { file: &planned.path };
        let text = self.text();
        let report = self.documents.unwrap_or(if self.args.output.is_json() { &json } else { &text });
        let activity = if self.args.verbose { None } else { Activity::start(command) };
        let mut options = self.options.clone();
        options.on_progress = activity.as_ref().map(Activity::callback);
        if self.args.verbose {
            options.on_progress = Some(verbose::commentary(command));
        }

        let write = |piece| self.output.write(position, piece);
        let mut unprinted_start = report.start(command);
        let mut print = |text: String| write(Piece::Result(std::mem::take(&mut unprinted_start) + &text));
        let show = |search: &Search, shown: &Shown| print(report.instance(command, search, shown));
        let (search, mut ending) = self.search(planned, command, &mut options, show);

        let mut warnings = [search.warnings(), &ending.warnings].concat();
        if self.args.core && ending.found == 0 && matches!(ending.stop, StopReason::Exhausted) {
            match explain::explain(command, &search, options) {
                Ok(core) => ending.core = core,
                Err(warning) => warnings.push(warning),
            }
        }
        // A document has no place for a core.
        if let Some(core) = &ending.core
            && self.documents.is_some()
        {
            warnings.push(core.to_diagnostic());
        }

        print(report.end(command, &search, &ending));
        write(Piece::Remark(diagnostics::render(&warnings)));
        if let Some(proofs) = &self.proofs
            && let Some(certificate) = search.certificate()
        {
            write(proofs.keep(command, certificate));
        }
        if let StopReason::Failed(errors) = &ending.stop {
            write(Piece::Remark(diagnostics::render(errors)));
        }
        let record = Record::solved(&planned.path, command, &search, &ending, self.args.junit.is_some());
        background::free(search);
        record
    }

    /// A second attempt, after memory ran out, has only the time that the first left. It is taken off `options`.
    fn search(
        &self,
        planned: &PlannedModel,
        command: &Command,
        options: &mut Options,
        mut show: impl FnMut(&Search, &Shown),
    ) -> (Search, Ending) {
        let mut spent = Duration::ZERO;
        let attempt = || {
            options.timeout = options.timeout.map(|timeout| timeout.saturating_sub(spent));
            let deadline = options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
            let mut search = match &planned.assignment {
                Some(output) => command.replay(options, output),
                None => command.search(options),
            };
            let ending = attempt::enumerate(self.args, command, &self.options, deadline, &mut search, &mut show);
            spent = search.statistics().total_time;
            (search, ending)
        };
        let ran_out = |(_, ending): &(Search, Ending)| {
            ending.found == 0 && matches!(ending.stop, StopReason::CutShort(Error::OutOfMemory(_)))
        };
        self.shared_memory.solve(attempt, ran_out)
    }

    fn text(&self) -> Text {
        Text { colour: terminal::results_have_colour(), enumerating: self.args.instance_limit() > 1 }
    }
}
