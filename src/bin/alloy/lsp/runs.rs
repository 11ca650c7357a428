//! Running a command from the editor, on a thread of its own, and cancelling it.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard};
use std::thread::Scope;

use alloy_star::{Cancellation, Command, Error, Loader, Options, Search};
use lsp_server::{ErrorCode, Request, RequestId, Response};
use lsp_types::notification::{LogMessage, ShowMessage};
use lsp_types::request::{CodeLensRefresh, ShowDocument};
use lsp_types::{
    CancelParams, ExecuteCommandParams, LogMessageParams, MessageType, NumberOrString, ProgressToken,
    ShowDocumentParams, ShowMessageParams, Uri, WorkDoneProgressCancelParams,
};
use serde::Serialize;
use serde_json::Value;

use super::client::{Client, Scratch};
use super::progress::Indicator;
use super::protocol::{CANCEL, RUN, error};
use super::uris;
use super::workspace::Workspace;
use crate::background;
use crate::lock::lock;
use crate::output::words::{duration, finding, judgement};

#[derive(Default)]
pub(super) struct Runs {
    active: Mutex<Vec<(Run, Option<Indicator>)>>,
    started: AtomicUsize,
}

#[derive(Clone)]
struct Run {
    /// Unlike that of any other run. An editor may use the id of a request again.
    number: usize,
    request: RequestId,
    path: PathBuf,
    index: usize,
    cancellation: Cancellation,
}

/// What `workspace/executeCommand` asks for.
struct Execution {
    action: String,
    path: PathBuf,
    index: usize,
    token: Option<ProgressToken>,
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
    fn active(&self) -> MutexGuard<'_, Vec<(Run, Option<Indicator>)>> {
        lock(&self.active)
    }

    pub(super) fn is_running(&self, path: &Path, index: usize) -> bool {
        self.active().iter().any(|(run, _)| run.is_of(path, index))
    }

    pub(super) fn cancel_all(&self) {
        self.cancel(|_, _| true);
    }

    pub(super) fn cancel_request(&self, params: CancelParams) {
        let id = match params.id {
            NumberOrString::Number(number) => RequestId::from(number),
            NumberOrString::String(text) => RequestId::from(text),
        };
        self.cancel(|run, _| run.request == id);
    }

    pub(super) fn cancel_progress(&self, params: &WorkDoneProgressCancelParams) {
        self.cancel(|_, indicator| indicator.is_some_and(|indicator| indicator.token == params.token));
    }

    fn cancel(&self, is_meant: impl Fn(&Run, Option<&Indicator>) -> bool) {
        for (run, _) in self.active().iter().filter(|(run, indicator)| is_meant(run, indicator.as_ref())) {
            run.cancellation.cancel();
        }
    }

    /// Takes the editor's response to a request of ours.
    pub(super) fn hear(&self, response: &Response, client: &Client) {
        for indicator in self.active().iter_mut().filter_map(|(_, indicator)| indicator.as_mut()) {
            indicator.hear(response, client);
        }
    }

    /// Answers `workspace/executeCommand`: at once for a cancellation, and for a run when it ends.
    pub(super) fn execute<'a, 's>(
        &'a self,
        request: Request,
        workspace: &Workspace,
        client: &'a Client,
        scope: &'s Scope<'s, 'a>,
    ) {
        match Execution::parse(request.params) {
            Ok(Execution { action, path, index, token }) if action == RUN => {
                let number = self.started.fetch_add(1, Ordering::Relaxed) + 1;
                let run = Run { number, request: request.id, path, index, cancellation: Cancellation::new() };
                self.begin(&run, token, client);
                let loader = workspace.loader();
                let scratch = workspace.scratch.clone();
                scope.spawn(move || self.see_through(&run, &loader, &scratch, client));
            }
            Ok(Execution { action, path, index, .. }) if action == CANCEL => {
                self.cancel(|run, _| run.is_of(&path, index));
                client.send(Response::new_ok(request.id, ()));
            }
            _ => {
                let message = format!("the commands are `{RUN}` and `{CANCEL}`, and both take a URI and an index");
                client.send(error(request.id, ErrorCode::InvalidParams, message));
            }
        }
    }

    fn begin(&self, run: &Run, token: Option<ProgressToken>, client: &Client) {
        let indicator = Indicator::begin(token, format!("{RUN}/{}", run.number), client);
        self.active().push((run.clone(), indicator));
        refresh_lenses(client);
    }

    fn see_through(&self, run: &Run, loader: &Loader, scratch: &Scratch, client: &Client) {
        let answer = run.solve(loader).unwrap_or_else(|error| Answer::after(&error));
        let ended = self.active().extract_if(.., |(other, _)| other.number == run.number).next();
        if let Some((_, Some(indicator))) = ended {
            indicator.end(client);
        }
        refresh_lenses(client);
        run.show(&answer, scratch, client);
        client.send(Response::new_ok(run.request.clone(), answer));
    }
}

/// The lens of a command tells whether it is running.
fn refresh_lenses(client: &Client) {
    if client.supports.lens_refresh {
        client.ask::<CodeLensRefresh>(());
    }
}

impl Run {
    fn is_of(&self, path: &Path, index: usize) -> bool {
        self.path == path && self.index == index
    }

    fn solve(&self, loader: &Loader) -> Result<Answer, Error> {
        let command = loader.load(&self.path)?.commands().nth(self.index);
        let command = command.ok_or_else(|| Error::UnknownCommand(self.index.to_string()))?;
        let mut options = Options::default();
        options.cancellation = self.cancellation.clone();
        let mut search = command.search(&options);
        let answer = Answer::of(&command, &mut search);
        background::free(search);
        answer
    }

    /// Shows the verdict as a message, and any instance as a document or else in the log.
    fn show(&self, answer: &Answer, scratch: &Scratch, client: &Client) {
        let typ = if answer.outcome == "error" { MessageType::ERROR } else { MessageType::INFO };
        client.notify::<ShowMessage>(ShowMessageParams { typ, message: answer.message.clone() });
        let Some(instance) = &answer.instance else { return };
        let text = format!("{}\n\n{instance}", answer.message);
        let name = PathBuf::from(format!("instance-{}.txt", self.number));
        let file = if client.supports.show_document { scratch.put(&name, &text) } else { None };
        match file.and_then(|path| uris::uri(&path)) {
            Some(uri) => {
                client.ask::<ShowDocument>(ShowDocumentParams {
                    uri,
                    external: None,
                    take_focus: None,
                    selection: None,
                });
            }
            None => client.notify::<LogMessage>(LogMessageParams { typ, message: text }),
        }
    }
}

impl Execution {
    fn parse(params: Value) -> serde_json::Result<Execution> {
        let params: ExecuteCommandParams = serde_json::from_value(params)?;
        let (uri, index): (Uri, usize) = serde_json::from_value(Value::Array(params.arguments))?;
        let token = params.work_done_progress_params.work_done_token;
        Ok(Execution { action: params.command, path: uris::path(&uri), index, token })
    }
}

impl Answer {
    fn of(command: &Command, search: &mut Search) -> Result<Answer, Error> {
        let instance = search.next().transpose()?.map(|instance| instance.to_string());
        let found = instance.is_some();
        let time = duration(search.statistics().total_time);
        let mut message = format!("{command}: {}{} ({time})", finding(command, found), judgement(command, found));
        for warning in search.warnings() {
            message += &format!("\nWarning: {warning}");
        }
        Ok(Answer { outcome: if found { "sat" } else { "unsat" }, message, instance })
    }

    fn after(error: &Error) -> Answer {
        let outcome = match error {
            Error::Cancelled => "cancelled",
            _ if error.is_cut_short() => "timeout",
            _ => "error",
        };
        Answer { outcome, message: format!("No answer: {error}"), instance: None }
    }
}
