//! Random whole models, many with data. `check` says what must hold of each command, by the word of `oracle`.
//! A model that fails is shrunk, and then shown.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `GENERATED_SEED` | the seed of the first model; the next ones count up from it |
//! | `GENERATED_COMMANDS` | how many commands to try; a model has ten |
//! | `GENERATED_JOBS` | how many threads share the models; by default, one for each core |
//! | `GENERATED_FOLDER` | where to write each model, as `SEED.als`, with its data in `SEED.json` and its module in `lib` |

mod check;
mod data;
mod generate;
mod oracle;
mod print;
mod shrink;
mod tally;
mod tree;

use std::path::Path;
use std::sync::Mutex;
use std::{env, thread};

use tally::Tally;

const QUICK_SHARE: usize = 500;
/// Shrinking is slow, and many failures have few causes.
const MOST_SHRUNK: usize = 10;

#[test]
fn every_way_to_answer_a_command_agrees() {
    let commands = setting("GENERATED_COMMANDS", QUICK_SHARE);
    let first = setting("GENERATED_SEED", 0) as u64;
    let jobs = setting("GENERATED_JOBS", thread::available_parallelism().map_or(1, usize::from));
    let seeds = Mutex::new((first..).take(commands.div_ceil(generate::COMMANDS_PER_MODEL)));
    let next_seed = || seeds.lock().unwrap().next();
    let failed_seeds = Mutex::new(Vec::new());
    let tally = Tally::default();
    thread::scope(|scope| {
        for _ in 0..jobs {
            scope.spawn(|| std::iter::from_fn(next_seed).for_each(|seed| try_seed(seed, &tally, &failed_seeds)));
        }
    });
    print!("{tally}");
    assert_eq!(failed_seeds.into_inner().unwrap(), [0; 0], "these seeds fail");
    if commands >= QUICK_SHARE {
        assert!(tally.get(check::BRUTE_FORCED) > commands / 3, "brute force gives up too often");
    }
}

fn setting(name: &str, default: usize) -> usize {
    env::var(name).map_or(default, |text| text.parse().expect(name))
}

fn try_seed(seed: u64, tally: &Tally, failed_seeds: &Mutex<Vec<u64>>) {
    let model = generate::model(seed);
    if let Some(folder) = env::var_os("GENERATED_FOLDER") {
        model.write_to(Path::new(&folder));
    }
    let Err(fault) = check::model(&model, tally) else { return };
    let is_worth_shrinking = {
        let mut failed_seeds = failed_seeds.lock().unwrap();
        failed_seeds.push(seed);
        failed_seeds.len() <= MOST_SHRUNK
    };
    if !is_worth_shrinking {
        println!("seed {seed}: {}", fault.kind);
        return;
    }
    let (model, fault) = shrink::shrink(model, fault, |model| check::model(model, &Tally::default()).err());
    let files: String = model.files().iter().map(|(name, text)| format!("// {name}\n{text}\n")).collect();
    println!("seed {seed}: {}\n{}\n{files}// flags: {}\n", fault.kind, fault.detail, model.flags().join(" "));
}
