//! Random whole models. Each command is answered by the full pipeline, by brute force where that is feasible, by
//! another SAT solver, and with optimisations off; all must agree.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `GENERATED_SEED` | the seed of the first model; the next ones count up from it |
//! | `GENERATED_COMMANDS` | how many commands to try |
//! | `GENERATED_FOLDER` | where to write each model, as `SEED.als` |

mod generate;
mod oracle;
mod print;
mod tree;

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

use alloy_star::{Command, Instance, Model, Optimisation, Options, SatSolver};
use oracle::{Oracle, Shape};

/// Commands with more instances than this are not enumerated to the end.
const MOST_INSTANCES: usize = 40;

#[test]
fn every_way_to_answer_a_command_agrees() {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse::<usize>().expect(name));
    let models = setting("GENERATED_COMMANDS", 1000).div_ceil(generate::COMMANDS_PER_MODEL);
    let mut tally = Tally::default();
    for seed in (setting("GENERATED_SEED", 0) as u64..).take(models) {
        let model = generate::model(seed);
        if let Some(folder) = env::var_os("GENERATED_FOLDER") {
            fs::create_dir_all(&folder).unwrap();
            fs::write(Path::new(&folder).join(format!("{seed}.als")), model.to_string()).unwrap();
        }
        if let Err(disagreement) = tally.compare_model(&model) {
            println!("seed {seed}: {disagreement}\n{model}");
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
    failed_seeds: Vec<u64>,
}

impl Tally {
    fn compare_model(&mut self, generated: &tree::Model) -> Result<(), String> {
        let model = Model::parse(&generated.to_string()).map_err(|error| error.to_string())?;
        let oracle = Oracle::new(generated).ok();
        for (command, written) in model.commands().zip(&generated.commands) {
            let answer = shortest(&command, &Options::default())?;
            self.commands += 1;
            self.satisfiable += usize::from(answer.is_some());
            for options in variants(&command, self.commands) {
                agree(&command, &format!("{options:?}"), &answer, &shortest(&command, &options)?)?;
            }
            let Some(oracle) = &oracle else { continue };
            if let Ok(expected) = oracle.shortest(written) {
                self.brute_forced += 1;
                agree(&command, "brute force", &answer, &expected)?;
            }
            if answer.is_some()
                && generated.scope.steps.is_none()
                && let Some(found) = shapes(&command, generated)?
                && let Ok(expected) = oracle.shapes(written)
            {
                self.enumerated += 1;
                agree(&command, "enumeration by brute force", &found, &expected)?;
            }
        }
        Ok(())
    }
}

/// Other ways to solve a command. The solvers and the single optimisations take turns.
fn variants(command: &Command, turn: usize) -> [Options; 3] {
    let optimisations: Vec<_> = Optimisation::all().collect();
    let mut solvers = vec![SatSolver::Batsat, SatSolver::Splr];
    solvers.extend(cfg!(feature = "cadical").then_some(SatSolver::Cadical));
    let [mut other_solver, mut one_off, mut all_off] = std::array::from_fn(|_| Options::default());
    other_solver.solver = solvers[turn % solvers.len()].clone();
    one_off.disabled = vec![optimisations[turn % optimisations.len()]];
    all_off.disabled = optimisations;
    all_off.symmetry = Some(0);
    all_off.full_increments = command.index() % 2 == 0;
    [other_solver, one_off, all_off]
}

/// The number of states in the first instance.
fn shortest(command: &Command, options: &Options) -> Result<Option<usize>, String> {
    let instance =
        command.solve(options).map_err(|error| format!("command {}, {options:?}: {error}", command.index()))?;
    Ok(instance.map(|instance| instance.states().len()))
}

/// The shapes of all instances, unless there are too many.
fn shapes(command: &Command, model: &tree::Model) -> Result<Option<BTreeSet<Shape>>, String> {
    let instances: Result<Vec<_>, _> = command.search(&Options::default()).take(MOST_INSTANCES).collect();
    let instances = instances.map_err(|error| format!("command {}: {error}", command.index()))?;
    let shape = |instance: &Instance| {
        let sigs = model.sigs.iter().map(|sig| (sig.name.clone(), instance.sig(&sig.name).unwrap().len()));
        sigs.chain(model.fields.iter().map(|field| (field.name.clone(), instance.field(&field.name).unwrap().len())))
            .collect()
    };
    Ok((instances.len() < MOST_INSTANCES).then(|| instances.iter().map(shape).collect()))
}

fn agree<T: PartialEq + std::fmt::Debug>(
    command: &Command,
    other_way: &str,
    usual: &T,
    other: &T,
) -> Result<(), String> {
    if usual == other {
        Ok(())
    } else {
        Err(format!("command {} gives {usual:?}, but {other_way} gives {other:?}", command.index()))
    }
}
