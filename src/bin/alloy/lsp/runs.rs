//! Running a command from the editor, on a thread of its own, and cancelling it.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::Scope;

use alloy_star::{Cancellation, Error, Loader, Options, Severity, SymbolKind};
use lsp_server::{ErrorCode, Request, RequestId, Response};
use lsp_types::notification::{LogMessage, Progress, ShowMessage};
use lsp_types::request::{CodeLensRefresh, ShowDocument, WorkDoneProgressCreate};
use lsp_types::{
    CodeActionParams, CodeLens, CodeLensParams, Command, ExecuteCommandParams, LogMessageParams, MessageType,
    NumberOrString, ProgressParams, ProgressParamsValue, Range, ShowDocumentParams, ShowMessageParams, Uri,
    WorkDoneProgress, WorkDoneProgressBegin, WorkDoneProgressCreateParams, WorkDoneProgressEnd,
};
use serde::Serialize;
use serde_json::{Value, json};

use super::client::{Client, Scratch};
use super::positions;
use super::workspace::Workspace;
use crate::output::files::safe_stem;
use crate::output::words::{duration, finding, judgement};

/// Both take a document's URI and the index of a command in it.
pub(super) const RUN: &str = "alloy.run";
pub(super) const CANCEL: &str = "alloy.cancel";

/// The commands being solved.
#[derive(Default)]
pub(super) struct Runs(Mutex<Vec<Run>>);

#[derive(Clone)]
pub(super) struct Run {
    request: RequestId,
    path: PathBuf,
    index: usize,
    cancellation: Cancellation,
}

/// The result of `alloy.run`.
#[derive(Serialize)]
struct Answer {
    /// `sat`, `unsat`, `cancelled`, `timeout` or `error`.
    outcome: &'static str,
    message: String,
    /// The instance or counterexample, as tables.
    instance: Option<String>,
}

impl Runs {
    fn active(&self) -> MutexGuard<'_, Vec<Run>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn cancel(&self, is_meant: impl Fn(&Run) -> bool) {
        self.active().iter().filter(|run| is_meant(run)).for_each(|run| run.cancellation.cancel());
    }

    pub(super) fn cancel_request(&self, id: NumberOrString) {
        let id = match id {
            NumberOrString::Number(number) => RequestId::from(number),
            NumberOrString::String(text) => RequestId::from(text),
        };
        self.cancel(|run| run.request == id);
    }

    pub(super) fn lenses(&self, workspace: &Workspace, params: &CodeLensParams) -> Vec<CodeLens> {
        let offers = self.offers(workspace, &params.text_document.uri).into_iter();
        offers
            .map(|(range, command)| CodeLens {
                range: Range::new(range.start, range.start),
                command: Some(command),
                data: None,
            })
            .collect()
    }

    /// The lenses on the selected lines, for editors that show no lenses.
    pub(super) fn actions(&self, workspace: &Workspace, params: &CodeActionParams) -> Vec<Command> {
        let is_selected =
            |range: &Range| range.start.line <= params.range.end.line && params.range.start.line <= range.end.line;
        let offers = self.offers(workspace, &params.text_document.uri).into_iter();
        offers.filter(|(range, _)| is_selected(range)).map(|(_, command)| command).collect()
    }

    /// For each command of a document, its place and an offer to run it, or to cancel it if it is running.
    fn offers(&self, workspace: &Workspace, uri: &Uri) -> Vec<(Range, Command)> {
        let path = positions::path(uri);
        let analysis = workspace.loader().analyse(&path);
        // A command that does not parse would shift the indices of the others.
        let has_errors = analysis.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
        let commands = analysis.symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Command).enumerate();
        let offers = commands.filter_map(|(index, symbol)| {
            let (title, action) = match self.active().iter().any(|run| run.is_of(&path, index)) {
                true => (format!("Cancel {}", symbol.summary), CANCEL),
                false if has_errors => return None,
                false => (format!("Execute {}", symbol.summary), RUN),
            };
            Some((
                positions::range(&symbol.location),
                Command::new(title, action.to_owned(), Some(vec![json!(uri), json!(index)])),
            ))
        });
        offers.collect()
    }

    /// Answers `workspace/executeCommand`: at once for a cancellation, and for a run when it ends.
    pub(super) fn execute<'a, 's>(
        &'a self,
        request: Request,
        workspace: &Workspace,
        client: &'a Client,
        scope: &'s Scope<'s, 'a>,
    ) {
        let parsed = serde_json::from_value(request.params).and_then(|params: ExecuteCommandParams| {
            Ok((params.command, serde_json::from_value::<(Uri, usize)>(Value::Array(params.arguments))?))
        });
        match parsed {
            Ok((action, (uri, index))) if action == RUN => {
                let run =
                    Run { request: request.id, path: positions::path(&uri), index, cancellation: Cancellation::new() };
                self.active().push(run.clone());
                let (loader, scratch) = (workspace.loader(), workspace.scratch.clone());
                scope.spawn(move || self.see_through(&run, &loader, &scratch, client));
            }
            Ok((action, (uri, index))) if action == CANCEL => {
                self.cancel(|run| run.is_of(&positions::path(&uri), index));
                client.send(Response::new_ok(request.id, ()));
            }
            _ => {
                let message = format!("the commands are `{RUN}` and `{CANCEL}`, and both take a URI and an index");
                client.send(Response::new_err(request.id, ErrorCode::InvalidParams as i32, message));
            }
        }
    }

    fn see_through(&self, run: &Run, loader: &Loader, scratch: &Scratch, client: &Client) {
        let begin =
            WorkDoneProgressBegin { title: "Solving".to_owned(), cancellable: Some(true), ..Default::default() };
        run.report(WorkDoneProgress::Begin(begin), client);
        let answer = run.solve(loader).unwrap_or_else(|error| {
            let outcome = match error {
                Error::Cancelled => "cancelled",
                _ if error.is_cut_short() => "timeout",
                _ => "error",
            };
            Answer { outcome, message: format!("No answer: {error}"), instance: None }
        });
        self.active().retain(|other| other.request != run.request);
        run.report(WorkDoneProgress::End(WorkDoneProgressEnd::default()), client);
        run.show(&answer, scratch, client);
        client.send(Response::new_ok(run.request.clone(), answer));
    }
}

impl Run {
    pub(super) fn token(&self) -> NumberOrString {
        NumberOrString::String(format!("{RUN}/{}", self.request))
    }

    fn is_of(&self, path: &std::path::Path, index: usize) -> bool {
        self.path == path && self.index == index
    }

    /// Tells the editor that the run has begun or ended, which also changes its lens.
    fn report(&self, progress: WorkDoneProgress, client: &Client) {
        if client.shows_progress {
            if let WorkDoneProgress::Begin(_) = progress {
                client.ask::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: self.token() });
            }
            client.notify::<Progress>(ProgressParams {
                token: self.token(),
                value: ProgressParamsValue::WorkDone(progress),
            });
        }
        if client.refreshes_lenses {
            client.ask::<CodeLensRefresh>(());
        }
    }

    fn solve(&self, loader: &Loader) -> Result<Answer, Error> {
        let command = loader.load(&self.path)?.commands().nth(self.index);
        let command = command.ok_or_else(|| Error::UnknownCommand(self.index.to_string()))?;
        let mut options = Options::default();
        options.cancellation = self.cancellation.clone();
        let mut search = command.search(&options);
        let instance = search.next().transpose()?.map(|instance| instance.to_string());
        let (found, time) = (instance.is_some(), duration(search.statistics().total_time));
        let message = format!("{command}: {}{} ({time})", finding(&command, found), judgement(&command, found));
        let message =
            search.warnings().iter().fold(message, |message, warning| format!("{message}\nWarning: {warning}"));
        Ok(Answer { outcome: if found { "sat" } else { "unsat" }, message, instance })
    }

    /// Shows the verdict as a message, and any instance as a document or else in the log.
    fn show(&self, answer: &Answer, scratch: &Scratch, client: &Client) {
        let typ = if answer.outcome == "error" { MessageType::ERROR } else { MessageType::INFO };
        client.notify::<ShowMessage>(ShowMessageParams { typ, message: answer.message.clone() });
        let Some(instance) = &answer.instance else { return };
        let text = format!("{}\n\n{instance}", answer.message);
        let name = PathBuf::from(format!("instance-{}.txt", safe_stem(&self.request.to_string())));
        let file = client.shows_documents.then(|| scratch.put(&name, &text)).flatten();
        match file.and_then(|path| positions::uri(&path)) {
            Some(uri) => client.ask::<ShowDocument>(ShowDocumentParams {
                uri,
                external: None,
                take_focus: None,
                selection: None,
            }),
            None => client.notify::<LogMessage>(LogMessageParams { typ, message: text }),
        }
    }
}
