//! Feeds mutated inputs to one parser, and keeps those that it does not survive.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use alloy_star::Error;
use fastrand::Rng;

use crate::mutate::mutated;

/// The library must not depend on its caller's stack.
const STACK_BYTES: usize = 128 << 10;
/// An input that takes longer counts as a hang.
const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub(crate) struct Input {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl Input {
    pub(crate) fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Input {
        Input { path: path.into(), bytes: bytes.into() }
    }

    pub(crate) fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.bytes)
    }
}

/// The files with one of the `extensions` in `folders` of the repository, and in `FUZZ_FOLDER`.
pub(crate) fn files(folders: &[&str], extensions: &[&str]) -> Vec<Input> {
    let own = folders.iter().map(|folder| Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
    let folders = own.chain(env::var_os("FUZZ_FOLDER").map(PathBuf::from));
    let entries = folders.flat_map(|folder| walkdir::WalkDir::new(folder).sort_by_file_name());
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let wanted = paths.filter(|path| path.extension().is_some_and(|own| extensions.iter().any(|it| own == *it)));
    wanted.map(|path| Input { bytes: fs::read(&path).unwrap(), path }).collect()
}

/// Reads an input and uses it. To refuse it is no fault.
type Target = fn(&Input) -> Result<(), Error>;

enum Verdict {
    Accepted,
    Refused,
    Crashed(String),
    Hung,
}

pub(crate) struct Campaign {
    pub name: &'static str,
    pub seeds: Vec<Input>,
    pub rounds: usize,
}

impl Campaign {
    pub(crate) fn run(&self, target: Target) {
        let setting = |name| env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
        let end = setting("FUZZ_SECONDS").map(|seconds| Instant::now() + Duration::from_secs(seconds));
        let goes_on = |(round, _): &(usize, u64)| end.map_or(*round < self.rounds, |end| Instant::now() < end);
        let mut accepted = 0;
        let mut refused = 0;
        let mut faults = 0;
        let mut slowest = Duration::ZERO;
        for (_, seed) in (setting("FUZZ_SEED").unwrap_or(0)..).enumerate().take_while(goes_on) {
            let input = mutated(&self.seeds, &mut Rng::with_seed(seed));
            let start = Instant::now();
            self.save("latest", &input);
            match verdict(target, input.clone()) {
                Verdict::Accepted => accepted += 1,
                Verdict::Refused => refused += 1,
                Verdict::Crashed(fault) => {
                    faults += 1;
                    println!("{}: {fault}", self.save(&seed.to_string(), &input));
                }
                Verdict::Hung => panic!("{}: no end", self.save(&seed.to_string(), &input)),
            }
            if start.elapsed() > slowest {
                slowest = start.elapsed();
                self.save("slowest", &input);
            }
        }
        println!(
            "{}: {accepted} accepted, {refused} refused, {faults} faults; the slowest took {slowest:?}",
            self.name
        );
        assert_eq!(faults, 0);
        assert!(accepted > 0 && refused > 0, "the inputs do not reach both ends of the parser");
    }

    /// Writes the input to a file, and says where that is and what it was made from.
    fn save(&self, label: &str, input: &Input) -> String {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fuzz");
        let path = folder.join(format!("{}-{label}", self.name));
        fs::create_dir_all(&folder).and_then(|()| fs::write(&path, &input.bytes)).unwrap();
        format!("{}, from {}", path.display(), input.path.display())
    }
}

fn verdict(target: Target, input: Input) -> Verdict {
    let (sender, receiver) = mpsc::channel();
    let attempt = move || sender.send(target(&input).map_err(|error| error.to_string()));
    thread::Builder::new().stack_size(STACK_BYTES).spawn(attempt).unwrap();
    match receiver.recv_timeout(PATIENCE) {
        Ok(Ok(())) => Verdict::Accepted,
        Ok(Err(message)) if message.contains("internal error") => Verdict::Crashed(message),
        Ok(Err(_)) => Verdict::Refused,
        Err(RecvTimeoutError::Disconnected) => Verdict::Crashed("a panic".to_owned()),
        Err(RecvTimeoutError::Timeout) => Verdict::Hung,
    }
}
