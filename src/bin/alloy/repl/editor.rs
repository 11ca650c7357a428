//! Reading lines at a terminal, with editing, history and completion.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Helper};

use super::prompt::Prompt;
use super::request::DIRECTIVES;

pub(super) struct Editor {
    lines: rustyline::Editor<Names, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    /// History is a convenience, so a file for it that cannot be read or written is no error.
    pub(super) fn new() -> io::Result<Editor> {
        let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
        let mut lines = rustyline::Editor::with_config(config).map_err(io::Error::other)?;
        let history = std::env::home_dir().map(|home| home.join(".alloy_history"));
        if let Some(path) = &history {
            let _ = lines.load_history(path);
        }
        Ok(Editor { lines, history })
    }

    /// The next line, or `None` after Ctrl-D. Ctrl-C drops what was typed.
    pub(super) fn read(&mut self, prompt: &Prompt) -> io::Result<Option<String>> {
        self.lines.set_helper(Some(Names::of(prompt)));
        let label = match prompt.position() {
            Some(state) => format!("alloy @{state}> "),
            None => "alloy> ".to_owned(),
        };
        match self.lines.readline(&label) {
            Ok(line) => {
                if let Some(path) = &self.history {
                    let _ = self.lines.append_history(path);
                }
                Ok(Some(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

/// What Tab can complete: directives, commands, sigs, fields, atoms and skolems.
struct Names(BTreeSet<String>);

impl Names {
    fn of(prompt: &Prompt) -> Names {
        let model = prompt.model();
        let mut names: BTreeSet<_> = DIRECTIVES.iter().map(|(name, ..)| (*name).to_owned()).collect();
        names.extend(model.commands().map(|command| command.name().to_owned()));
        names.extend(model.sigs().iter().filter(|sig| !sig.is_private).map(|sig| sig.name.clone()));
        names.extend(model.fields().iter().filter(|field| !field.is_private).map(|field| field.name.clone()));
        for state in prompt.instance().ok().into_iter().flat_map(|instance| instance.states()) {
            names.extend(state.sigs().flat_map(|(_, atoms)| atoms).map(|atom| atom.name().to_owned()));
            names.extend(state.skolems().map(|(name, _)| name.to_owned()));
        }
        Names(names)
    }

    /// Where the last word of `typed` starts, and the names that begin with it.
    fn completing(&self, typed: &str) -> (usize, Vec<String>) {
        let before = typed.trim_end_matches(|character: char| character.is_alphanumeric() || "_$/".contains(character));
        let start = if before == ":" { 0 } else { before.len() };
        (start, self.0.iter().filter(|name| name.starts_with(&typed[start..])).cloned().collect())
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.completing(&line[..cursor]))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_word_is_completed() {
        let names = Names([":next", "next", "Node", "Node$0"].map(String::from).into());
        assert_eq!(names.completing(":ne"), (0, vec![":next".to_owned()]));
        assert_eq!(names.completing("é.ne"), (3, vec!["next".to_owned()]));
        assert_eq!(names.completing("all n:Node$"), (6, vec!["Node$0".to_owned()]));
    }
}
