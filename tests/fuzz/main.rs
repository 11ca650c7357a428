//! Mutated valid inputs for each parser. None may cause a panic, an internal error, a hang or an overflow of the stack.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `FUZZ_SECONDS` | how long each test goes on, in place of its fixed number of rounds |
//! | `FUZZ_SEED` | the seed of the first round; the next ones count up from it |
//! | `FUZZ_FOLDER` | a folder with more valid inputs, which are picked by their extensions |
//!
//! Inputs that fail are saved in `target/tmp/fuzz`. After a crash, the one that caused it is `TEST-latest` there.

mod campaign;
mod mutate;

use std::io::Write;
use std::process::{self, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

use alloy_star::{Command, Data, Dialect, Error, Header, HtmlPage, Instance, Loader, Model, Options, Theme};
use campaign::{Campaign, Input, files};

/// The model that the data, the themes and the lines for the prompt in `seeds` are about.
const TOWNS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fuzz/seeds/towns.als");
const SEEDS: &str = "tests/fuzz/seeds";

static MODEL: LazyLock<Model> = LazyLock::new(|| Model::load(TOWNS).unwrap());
static INSTANCES: LazyLock<Vec<Instance>> =
    LazyLock::new(|| MODEL.commands().filter_map(|command| command.solve(&Options::default()).unwrap()).collect());

#[test]
fn models() {
    let seeds = files(&["tests/language/models", "examples/models", "alloy-front/src/util"], &["als", "md"]);
    Campaign { name: "models", seeds, rounds: 300 }.run(|input| {
        let loader = Loader::new().file(&input.path, input.bytes.clone());
        let loader = match input.bytes.len() % 4 {
            0 => loader.dialect(Dialect::Alloy4),
            1 => loader.dialect(Dialect::Alloy6),
            _ => loader,
        };
        drop(format!("{:?}", loader.analyse(&input.path)));
        let commands: Vec<Command> = loader.load(&input.path)?.commands().collect();
        commands.iter().step_by(commands.len().div_ceil(3)).try_for_each(solve_briefly)
    });
}

#[test]
fn given_data() {
    let mut seeds = files(&[SEEDS], &["csv", "tsv", "clq", "json"]);
    for instance in INSTANCES.iter() {
        seeds.push(Input::new("found.json", serde_json::to_string(instance).unwrap()));
        seeds.push(Input::new("found.xml", instance.to_xml()));
    }
    Campaign { name: "data", seeds, rounds: 600 }.run(|input| {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(input.path.file_name().unwrap());
        std::fs::write(&path, &input.bytes).unwrap();
        let header = [Header::Detect, Header::Detect, Header::Present, Header::Absent][input.bytes.len() % 4];
        // A table is named after its relation.
        let data = match (path.file_stem().unwrap().to_str().unwrap(), path.extension().unwrap().to_str()) {
            (_, Some("json" | "xml")) => Data::load(&path)?,
            (relation, _) => Data::load_relation(&MODEL, relation, &path, header)?,
        };
        solve_briefly(&MODEL.commands().nth(input.bytes.len() % 2).unwrap().with_data(&data)?)
    });
}

#[test]
fn themes() {
    Campaign { name: "themes", seeds: files(&[SEEDS], &["thm"]), rounds: 300 }.run(|input| {
        let theme = Theme::parse(&input.text())?;
        let instance = &INSTANCES[input.bytes.len() % INSTANCES.len()];
        roxmltree::Document::parse(&instance.to_svg(&theme)).expect("a picture is XML");
        assert!(instance.to_dot(&theme).contains("digraph"));
        HtmlPage::new("towns").add(instance.command(), "found", std::slice::from_ref(instance), &theme);
        Ok(())
    });
}

#[test]
fn solver_output() {
    // Few variables, so that a changed answer often still satisfies the clauses.
    static COMMAND: LazyLock<Command> = LazyLock::new(|| {
        Model::parse("sig A { r: set A }  run show { some r } for exactly 2 A").unwrap().command("show").unwrap()
    });
    let cnf = COMMAND.to_dimacs(&Options::default()).unwrap();
    let variables = cnf.lines().find_map(|line| line.strip_prefix("p cnf ")?.split(' ').next()?.parse().ok());
    let literals: String = (1..=variables.unwrap_or(0)).map(|variable| format!("{variable} ")).collect();
    let answers = [
        format!("c a solver\ns SATISFIABLE\nv {literals}\nv 0\nc done in 0.01 s\n"),
        format!("SAT\r\n{literals}0\r\n"),
        "c a solver\ns UNSATISFIABLE\n".to_owned(),
    ];
    let seeds = answers.map(|answer| Input::new("answer.txt", answer)).into();
    Campaign { name: "solver-output", seeds, rounds: 600 }.run(|input| {
        let found = COMMAND.replay(&Options::default(), &input.text()).next().transpose()?;
        assert!(found.is_none_or(|instance| !instance.field("r").unwrap().is_empty()));
        Ok(())
    });
}

#[test]
fn lines_for_the_prompt() {
    Campaign { name: "repl", seeds: files(&[SEEDS], &["repl"]), rounds: 40 }.run(|input| {
        let mut script = tempfile::NamedTempFile::new().unwrap();
        // Thousands of lines that each solve a command would look like a hang.
        let lines = input.bytes.split_inclusive(|&byte| byte == b'\n').take(100);
        script.write_all(&lines.collect::<Vec<_>>().concat()).unwrap();
        let mut alloy = process::Command::new(env!("CARGO_BIN_EXE_alloy"));
        alloy.args(["repl", TOWNS, "--timeout", "0.2"]).stdin(script.reopen().unwrap()).stdout(Stdio::null());
        let output = alloy.output().unwrap();
        let complaints = String::from_utf8(output.stderr).unwrap();
        assert!(matches!(output.status.code(), Some(0 | 2 | 3)) && !complaints.contains("panicked"), "{complaints}");
        if output.status.success() { Ok(()) } else { Err(Error::Solver(complaints)) }
    });
}

fn solve_briefly(command: &Command) -> Result<(), Error> {
    let mut options = Options::default();
    options.timeout = Some(Duration::from_millis(10));
    options.unrolls = Some(2);
    // A search leaves its thread behind at the time-out, which would hide a hang. An export waits for its thread.
    if let Err(Error::TimedOut) = command.to_dimacs(&options) {
        return Ok(());
    }
    match command.solve(&options) {
        Err(Error::TimedOut) => Ok(()),
        found => found.map(|found| drop(found.map(|instance| instance.to_string()))),
    }
}
