//! What a line typed at the prompt asks for.

use alloy_star::{Change, Integers};

use crate::input::settings::integers_named;

/// Each directive: its name, its argument, and what it does.
pub(super) const DIRECTIVES: [(&str, &str, &str); 17] = [
    (":commands", "", "list the model's commands"),
    (":run", "[NAME|INDEX]", "solve one of them, or the last one again"),
    (":show", "", "print the instance again"),
    (":next", "", "find another instance"),
    (":config", "", "find a trace with another configuration"),
    (":trace", "", "find another trace of this configuration"),
    (":init", "", "find a trace with another first state"),
    (":fork", "[STATE]", "find a trace that first differs in STATE, by default the one after the current"),
    (":state", "[STATE]", "evaluate in that state from now on, or say which one is current"),
    (":forward", "", "go one state on"),
    (":back", "", "go one state back"),
    (":add", "FORMULA", "solve again, with one more constraint"),
    (":integers", "wrap|exact", "compute so from now on, and solve the last command again"),
    (":core", "", "show the constraints that leave no instance"),
    (":reload", "", "read the model's files again"),
    (":help", "", "print this"),
    (":quit", "", "leave; so does Ctrl-D"),
];

pub(super) enum Request<'a> {
    Nothing,
    Evaluate(&'a str),
    /// A `run` or `check`, written as in a model.
    Solve(&'a str),
    /// One of the model's commands.
    Pick(Option<&'a str>),
    Commands,
    Show,
    Next(Change),
    Fork(Option<usize>),
    State(Option<usize>),
    Move(isize),
    Add(&'a str),
    Integers(Integers),
    Core,
    Reload,
    Help,
    Quit,
}

impl Request<'_> {
    /// The directives that start with `/` are those of Alloy 6's evaluator.
    pub(super) fn parse(line: &str) -> Result<Request<'_>, String> {
        let line = line.trim();
        if line.is_empty() || line.starts_with("--") || line.starts_with("//") {
            return Ok(Request::Nothing);
        }
        let (word, rest) = match line.find([' ', '\t', '{']) {
            Some(end) => (&line[..end], Some(line[end..].trim_start())),
            None => (line, None),
        };
        let state = || rest.map(|text| text.parse().map_err(|_| format!("`{text}` is not the number of a state")));
        Ok(match (word, rest) {
            ("run" | "check", _) => Request::Solve(line),
            (":commands" | "/run", None) => Request::Commands,
            (":run" | "/run", pattern) => Request::Pick(pattern),
            (":show", None) => Request::Show,
            (":next", None) => Request::Next(Change::Any),
            (":config", None) => Request::Next(Change::Configuration),
            (":trace", None) => Request::Next(Change::Trace),
            (":init", None) => Request::Next(Change::FirstState),
            (":fork", _) => Request::Fork(state().transpose()?),
            (":state" | "/state" | "/info", _) => Request::State(state().transpose()?),
            (":forward" | "/next", None) => Request::Move(1),
            (":back" | "/prev", None) => Request::Move(-1),
            (":add", Some(formula)) => Request::Add(formula),
            (":integers", Some(name)) => Request::Integers(integers_named(name).ok_or_else(|| misuse(word))?),
            (":core", None) => Request::Core,
            (":reload", None) => Request::Reload,
            (":help" | "/help", None) => Request::Help,
            (":quit" | ":q" | "/exit", None) => Request::Quit,
            _ if word.starts_with([':', '/']) && !word.starts_with("/*") => return Err(misuse(word)),
            _ => Request::Evaluate(line),
        })
    }
}

fn misuse(word: &str) -> String {
    match DIRECTIVES.iter().find(|(name, ..)| *name == word) {
        Some((name, "", _)) => format!("`{name}` takes nothing after it"),
        Some((name, argument, _)) => format!("write `{name} {argument}`"),
        None => format!("there is no directive `{word}`; `:help` lists them"),
    }
}

pub(super) fn help() -> String {
    let others = [
        ("EXPRESSION", "", "evaluate it in the instance; atoms and skolems can be named"),
        ("run …, check …", "", "solve a command, written as in a model"),
    ];
    let line = |(name, argument, effect)| format!("{:<22}{effect}\n", format!("{name} {argument}"));
    others.into_iter().chain(DIRECTIVES).map(line).collect()
}
