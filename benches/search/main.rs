//! The time of the whole `alloy` process on the benchmark models that are our own: `cargo bench --bench search`.
//!
//! Words after `--` pick the cases whose set or file holds one of them. Each answer is compared with `cases.csv`, whose
//! optima come from networkx and exhaustive search. Under `cargo test`, only the first case of each set runs.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
struct Case {
    set: String,
    file: String,
    command: usize,
    outcome: String,
    /// The size of the best clique, cover, independent set or cut.
    optimum: Option<usize>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let is_benchmark = std::env::args().any(|argument| argument == "--bench");
    let words: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let mut table = csv::Reader::from_reader(include_str!("cases.csv").as_bytes());
    let mut cases: Vec<Case> = table.deserialize().collect::<Result<_, _>>()?;
    cases.retain(|case| {
        words.is_empty() || words.iter().any(|word| case.set.contains(word) || case.file.contains(word))
    });

    println!("| Set | Model | Command | Seconds |\n|---|---|--:|--:|");
    for set in cases.chunk_by(|a, b| a.set == b.set) {
        let set = if is_benchmark { set } else { &set[..1] };
        let mut logarithms = 0.0;
        for case in set {
            let seconds = case.measure()?;
            println!("| {} | {} | {} | {seconds:.3} |", case.set, case.file, case.command);
            logarithms += seconds.ln();
        }
        println!("| {} | geometric mean | | {:.3} |", set[0].set, (logarithms / set.len() as f64).exp());
    }
    Ok(())
}

impl Case {
    fn measure(&self) -> Result<f64, Box<dyn Error>> {
        let model = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/search/models").join(&self.file);
        let mut alloy = Command::new(env!("CARGO_BIN_EXE_alloy"));
        alloy.arg("run").arg(model).args(["--json", "--command", &self.command.to_string()]);
        if self.optimum.is_some() {
            alloy.args(["--eval", self.measured_set()]);
        }
        let start = Instant::now();
        let output = alloy.output()?;
        let seconds = start.elapsed().as_secs_f64();

        let answer: Value = serde_json::from_slice(&output.stdout)?;
        assert_eq!(answer["outcome"], self.outcome, "{}", self.file);
        let tuples = answer["instances"][0]["evaluations"][0]["value"].as_array();
        assert_eq!(tuples.map(Vec::len), self.optimum, "{}", self.file);
        Ok(seconds)
    }

    /// The expression whose size is the optimum.
    fn measured_set(&self) -> &'static str {
        if self.file.starts_with("graphs/cut") { "crossing[Answer.chosen]" } else { "Answer.chosen" }
    }
}
