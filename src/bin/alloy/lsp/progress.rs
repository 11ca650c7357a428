//! The editor's sign that a run is under way.

use lsp_server::{RequestId, Response};
use lsp_types::notification::Progress;
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd,
};

use super::client::Client;

pub(super) struct Indicator {
    pub(super) token: ProgressToken,
    /// Our request to create the token, until the editor grants it. The token may not be used before.
    awaited: Option<RequestId>,
}

impl Indicator {
    /// Uses the token that came with the editor's request, or else asks for one called `name`.
    pub(super) fn begin(offered: Option<ProgressToken>, name: String, client: &Client) -> Option<Indicator> {
        if let Some(token) = offered {
            let indicator = Indicator { token, awaited: None };
            indicator.show(client);
            return Some(indicator);
        }
        client.supports.progress.then(|| {
            let token = ProgressToken::String(name);
            let request = client.ask::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() });
            Indicator { token, awaited: Some(request) }
        })
    }

    pub(super) fn hear(&mut self, response: &Response, client: &Client) {
        if self.awaited.take_if(|request| *request == response.id && response.error.is_none()).is_some() {
            self.show(client);
        }
    }

    pub(super) fn end(self, client: &Client) {
        if self.awaited.is_none() {
            self.report(WorkDoneProgress::End(WorkDoneProgressEnd::default()), client);
        }
    }

    fn show(&self, client: &Client) {
        let begin =
            WorkDoneProgressBegin { title: "Solving".to_owned(), cancellable: Some(true), ..Default::default() };
        self.report(WorkDoneProgress::Begin(begin), client);
    }

    fn report(&self, progress: WorkDoneProgress, client: &Client) {
        let value = ProgressParamsValue::WorkDone(progress);
        client.notify::<Progress>(ProgressParams { token: self.token.clone(), value });
    }
}
