//! What `--solver` means: a name, or the command line of an outside program.

use std::path::Path;

use alloy_star::SatSolver;

const OPEN_QUOTE: &str = "a quote in the command is not closed";

pub(crate) fn solver(name: &str) -> Result<SatSolver, &'static str> {
    if let Some(command) = name.strip_prefix("external:") {
        let words = words(command)?;
        return if words.is_empty() { Err("name a program after `external:`") } else { Ok(SatSolver::External(words)) };
    }
    match name {
        "auto" => Ok(SatSolver::Auto),
        "cadical" if SatSolver::Cadical.is_available() => Ok(SatSolver::Cadical),
        "cadical" if cfg!(feature = "cadical") => Err("CaDiCaL cannot be built for this platform; use `external:`"),
        "cadical" => Err("this build is without the `cadical` feature"),
        "batsat" => Ok(SatSolver::Batsat),
        "splr" => Ok(SatSolver::Splr),
        _ => Err("the solvers are auto, cadical, batsat, splr and external:'PROGRAM ARGS {}'"),
    }
}

fn words(command: &str) -> Result<Vec<String>, &'static str> {
    // A bare path needs no second pair of quotes for its blanks.
    if Path::new(command).is_file() {
        return Ok(vec![command.to_owned()]);
    }
    let words = if cfg!(windows) || has_windows_path(command) { windows_words(command) } else { shlex::split(command) };
    words.ok_or(OPEN_QUOTE)
}

/// Such a path also turns up on other systems, as in `wine C:\tools\kissat.exe`.
fn has_windows_path(command: &str) -> bool {
    let words: Vec<_> = command.split_whitespace().map(|word| word.trim_start_matches(['"', '\''])).collect();
    let has_drive = |word: &&str| matches!(word.as_bytes(), [drive, b':', b'\\', ..] if drive.is_ascii_alphabetic());
    let is_shared_or_relative = |word: &&str| [r"\\", r".\", r"..\"].iter().any(|start| word.starts_with(start));
    words.iter().any(has_drive) || words.first().is_some_and(is_shared_or_relative)
}

/// A backslash is an ordinary character, and so is an apostrophe that does not start a word.
fn windows_words(command: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut word: Option<String> = None;
    let mut open_quote = None;
    for character in command.chars() {
        match open_quote {
            Some(quote) if character == quote => open_quote = None,
            None if character.is_whitespace() => words.extend(word.take()),
            None if character == '"' || (character == '\'' && word.is_none()) => {
                open_quote = Some(character);
                word.get_or_insert_default();
            }
            _ => word.get_or_insert_default().push(character),
        }
    }
    words.extend(word);
    open_quote.is_none().then_some(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes_on_any_system() {
        let cases: [(&str, &[&str]); 7] = [
            (r"C:\tools\kissat.exe", &[r"C:\tools\kissat.exe"]),
            (r"\\server\share\kissat.exe -q {}", &[r"\\server\share\kissat.exe", "-q", "{}"]),
            (r".\bin\kissat.exe", &[r".\bin\kissat.exe"]),
            (
                r#""C:\Program Files\k.exe" --log="D:\my logs\" """#,
                &[r"C:\Program Files\k.exe", r"--log=D:\my logs\", ""],
            ),
            (r"'c:\my tools\k.exe'  -q", &[r"c:\my tools\k.exe", "-q"]),
            (r"C:\Users\O'Brien\k.exe", &[r"C:\Users\O'Brien\k.exe"]),
            (r"wine C:\tools\k.exe", &["wine", r"C:\tools\k.exe"]),
        ];
        for (command, expected) in cases {
            assert_eq!(words(command).unwrap(), expected, "{command}");
        }
    }

    #[test]
    fn quotes_hold_a_unix_path_together_on_any_system() {
        assert_eq!(words("'/opt/my tools/kissat' -q \"a b\"").unwrap(), ["/opt/my tools/kissat", "-q", "a b"]);
        assert_eq!(words("\"/opt/kissat"), Err(OPEN_QUOTE));
        assert_eq!(words(r#""C:\kissat"#), Err(OPEN_QUOTE));
    }

    #[test]
    fn any_other_backslash_means_what_it_does_on_the_system() {
        let expected: &[&str] = if cfg!(windows) { &[r"my\", "solver"] } else { &["my solver"] };
        assert_eq!(words(r"my\ solver").unwrap(), expected);
    }

    #[test]
    fn the_path_of_a_file_is_one_word() {
        let program = tempfile::Builder::new().prefix("my solver").tempfile().unwrap();
        let path = program.path().to_str().unwrap();
        assert_eq!(words(path).unwrap(), [path]);
    }
}
