//! Random whole models. Each command is answered by the full pipeline, by brute force where that is feasible, by
//! another SAT solver, and with optimisations off; all must agree.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `GENERATED_SEED` | the seed of the first model; the next ones count up from it |
//! | `GENERATED_COMMANDS` | how many commands to try |
//! | `GENERATED_FOLDER` | where to write each model, as `SEED.als`, with its module in `lib` |

mod generate;
mod oracle;
mod print;
mod tree;

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::path::Path;
use std::time::Duration;
use std::{env, fs};

use alloy_star::{Command, Error, Instance, Loader, Optimisation, Options, SatSolver};
use oracle::{Oracle, Shape};

/// Commands with more instances than this are not enumerated to the end.
const MOST_INSTANCES: usize = 40;
/// A random command can be arbitrarily hard. One that takes longer than this is skipped.
const PATIENCE: Duration = Duration::from_secs(3);

#[test]
fn every_way_to_answer_a_command_agrees() {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse::<usize>().expect(name));
    let models = setting("GENERATED_COMMANDS", 1000).div_ceil(generate::COMMANDS_PER_MODEL);
    let mut tally = Tally::default();
    for seed in (setting("GENERATED_SEED", 0) as u64..).take(models) {
        let model = generate::model(seed);
        if let Some(folder) = env::var_os("GENERATED_FOLDER") {
            for (name, text) in model.files() {
                let path = Path::new(&folder).join(name);
                fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
            }
        }
        if let Err(disagreement) = tally.compare_model(&model) {
            println!("seed {seed}: {disagreement}");
            model.files().iter().for_each(|(name, text)| println!("// {name}\n{text}"));
            tally.failed_seeds.push(seed);
        }
    }
    println!("{tally:?}");
    assert!(tally.failed_seeds.is_empty());
    assert!(models < 50 || tally.brute_forced > tally.commands / 3, "brute force gives up too often");
}

#[derive(Debug, Default)]
struct Tally {
    commands: usize,
    satisfiable: usize,
    brute_forced: usize,
    enumerated: usize,
    too_hard: usize,
    failed_seeds: Vec<u64>,
}

impl Tally {
    fn compare_model(&mut self, generated: &tree::Model) -> Result<(), String> {
        let files = generated.files();
        let loader = files.iter().fold(Loader::new().memory_only(), |loader, (name, text)| loader.file(name, &**text));
        let model = loader.load(&files[0].0).map_err(|error| error.to_string())?;
        let oracle = Oracle::new(generated).ok();
        for (command, written) in model.commands().zip(&generated.commands) {
            match self.compare_command(&command, written, generated, oracle.as_ref()) {
                Ok(()) => self.commands += 1,
                Err(Stop::TooHard) => self.too_hard += 1,
                Err(Stop::Fault(fault)) => return Err(format!("command {} {fault}", command.index())),
            }
        }
        Ok(())
    }

    fn compare_command(
        &mut self,
        command: &Command,
        written: &tree::Command,
        generated: &tree::Model,
        oracle: Option<&Oracle>,
    ) -> Result<(), Stop> {
        let answer = shortest(command, &usual_options())?;
        self.satisfiable += usize::from(answer.is_some());
        if let Some(Ok(expected)) = oracle.map(|oracle| oracle.shortest(written)) {
            self.brute_forced += 1;
            agree(&answer, "brute force", &expected)?;
        }
        if answer.is_some()
            && generated.scope.steps.is_none()
            && let Some(Ok(expected)) = oracle.map(|oracle| oracle.shapes(written))
            && let Some(found) = shapes(command, generated)?
        {
            self.enumerated += 1;
            agree(&found, "enumeration by brute force", &expected)?;
        }
        compare_variants(command, answer, generated.seed as usize + command.index())
    }
}

/// Why a comparison ended early.
enum Stop {
    TooHard,
    Fault(String),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        if matches!(error, Error::TimedOut) { Stop::TooHard } else { Stop::Fault(format!("fails: {error}")) }
    }
}

fn usual_options() -> Options {
    let mut options = Options::default();
    options.timeout = Some(PATIENCE);
    options
}

/// Solves a command in other ways. The solvers, the single optimisations and `no_overflow` take turns.
fn compare_variants(command: &Command, mut answer: Option<usize>, turn: usize) -> Result<(), Stop> {
    let mut usual = usual_options();
    if turn.is_multiple_of(5) {
        usual.no_overflow = true;
        answer = shortest(command, &usual)?;
    }
    let optimisations: Vec<_> = Optimisation::all().collect();
    let mut solvers = vec![SatSolver::Batsat, SatSolver::Splr];
    solvers.extend(cfg!(feature = "cadical").then_some(SatSolver::Cadical));
    let [mut other_solver, mut one_off, mut all_off] = std::array::from_fn(|_| usual.clone());
    other_solver.solver = solvers[turn % solvers.len()].clone();
    one_off.disabled = vec![optimisations[turn % optimisations.len()]];
    all_off.disabled = optimisations;
    all_off.symmetry = Some(0);
    all_off.full_increments = turn.is_multiple_of(2);
    [other_solver, one_off, all_off]
        .iter()
        .try_for_each(|options| agree(&answer, &format!("{options:?}"), &shortest(command, options)?))
}

/// The number of states in the first instance.
fn shortest(command: &Command, options: &Options) -> Result<Option<usize>, Error> {
    Ok(command.solve(options)?.map(|instance| instance.states().len()))
}

/// The shapes of all instances, unless there are too many.
fn shapes(command: &Command, model: &tree::Model) -> Result<Option<BTreeSet<Shape>>, Error> {
    let instances: Vec<_> = command.search(&usual_options()).take(MOST_INSTANCES).collect::<Result<_, _>>()?;
    let shape = |instance: &Instance| {
        let sigs = model.sigs.iter().map(|sig| (sig.name.clone(), instance.sig(&sig.name).unwrap().len()));
        let fields = model.fields.iter().map(|field| {
            let name = format!("{}.{}", model.sigs[field.owner].name, tree::without_alias(&field.name));
            (field.name.clone(), instance.field(&name).unwrap().len())
        });
        sigs.chain(fields).collect()
    };
    Ok((instances.len() < MOST_INSTANCES).then(|| instances.iter().map(shape).collect()))
}

fn agree<T: PartialEq + Debug>(usual: &T, other_way: &str, other: &T) -> Result<(), Stop> {
    if usual == other { Ok(()) } else { Err(Stop::Fault(format!("gives {usual:?}, but {other_way} gives {other:?}"))) }
}
