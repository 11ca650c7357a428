//! The line at the foot of a terminal that says what a long search is doing.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, Weak};
use std::time::{Duration, Instant};

use alloy_star::{Command, Progress, ProgressCallback, Round};

use super::words::count;
use crate::lock::lock;

/// A search that is over sooner than this is never mentioned.
const DELAY: Duration = Duration::from_secs(1);
/// How often the line is drawn again.
const TICK: Duration = Duration::from_millis(200);
/// The relations of a candidate whose sizes the line has room for.
const MOST_SIZES: usize = 3;

const ERASE_LINE: &str = "\r\x1b[K";
/// A line that wrapped could not be erased.
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

/// A search under way. It is shown for as long as this lives.
pub(crate) struct Activity(Arc<Running>);

struct Running {
    name: String,
    started: Instant,
    phase: Mutex<String>,
}

struct Foot {
    searches: Vec<Weak<Running>>,
    is_drawn: bool,
    /// Whether other output has left a line unfinished, which drawing would erase.
    is_mid_line: bool,
}

fn foot() -> MutexGuard<'static, Foot> {
    static FOOT: Mutex<Foot> = Mutex::new(Foot { searches: Vec::new(), is_drawn: false, is_mid_line: false });
    lock(&FOOT)
}

impl Activity {
    /// Starts to follow `command`, if standard error is a terminal that can redraw a line.
    pub(crate) fn start(command: &Command) -> Option<Activity> {
        static TICKER: Once = Once::new();
        if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|term| term == "dumb") {
            return None;
        }
        TICKER.call_once(|| drop(std::thread::Builder::new().spawn(tick_forever)));
        let phase = Mutex::new("translating".to_owned());
        let search = Arc::new(Running { name: command.name().to_owned(), started: Instant::now(), phase });
        foot().searches.push(Arc::downgrade(&search));
        Some(Activity(search))
    }

    pub(crate) fn callback(&self) -> ProgressCallback {
        let search = Arc::downgrade(&self.0);
        Arc::new(move |progress| {
            if let Some(search) = search.upgrade()
                && let Some(phase) = phase(progress)
            {
                *lock(&search.phase) = phase;
            }
        })
    }
}

impl Drop for Activity {
    fn drop(&mut self) {
        let mut foot = foot();
        foot.searches.retain(|search| search.as_ptr() != Arc::as_ptr(&self.0));
        foot.erase();
    }
}

/// Writes `text` to `stream` with the line out of the way.
pub(crate) fn write_above(mut stream: impl Write + IsTerminal, text: &str) -> io::Result<()> {
    let mut foot = foot();
    if !text.is_empty() && !foot.searches.is_empty() && stream.is_terminal() {
        foot.erase();
        foot.is_mid_line = !text.ends_with('\n');
    } else if text.ends_with('\n') {
        foot.is_mid_line = false;
    }
    let written = stream.write_all(text.as_bytes()).and_then(|()| stream.flush());
    if IGNORES_WRITE_ERRORS.load(Ordering::Relaxed) { Ok(()) } else { written }
}

static IGNORES_WRITE_ERRORS: AtomicBool = AtomicBool::new(false);

/// Lets work go on although nobody reads standard output any more.
pub(crate) fn ignore_write_errors(ignores: bool) {
    IGNORES_WRITE_ERRORS.store(ignores, Ordering::Relaxed);
}

fn tick_forever() {
    loop {
        std::thread::sleep(TICK);
        foot().draw();
    }
}

impl Foot {
    fn draw(&mut self) {
        let mut parts = Vec::new();
        for search in self.searches.iter().filter_map(Weak::upgrade) {
            let elapsed = search.started.elapsed();
            if elapsed >= DELAY {
                parts.push(format!("{} {} s: {}", search.name, elapsed.as_secs(), lock(&search.phase)));
            }
        }
        if !parts.is_empty() && !self.is_mid_line {
            self.is_drawn = true;
            let line = [ERASE_LINE, WRAP_OFF, &parts.join(" | "), WRAP_ON].concat();
            let _ = io::stderr().write_all(line.as_bytes());
        }
    }

    fn erase(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
        }
    }
}

fn phase(progress: &Progress) -> Option<String> {
    match progress {
        Progress::Translating => Some("translating".to_owned()),
        Progress::Solving { states: 1, clauses, .. } => Some(format!("solving {}", count(*clauses, "clause"))),
        Progress::Solving { states, .. } => Some(format!("trying traces of {states} states")),
        Progress::Round(round) if round.depth == 0 => Some(after(round)),
        Progress::Certifying => Some("certifying".to_owned()),
        _ => None,
    }
}

/// In an optimisation each candidate beats the one before, so its size tells how the search is getting on.
fn after(round: &Round) -> String {
    let sizes = round.candidate.iter().take(MOST_SIZES).map(|(name, value)| format!("#{name} = {}", value.len()));
    format!("round {}, latest candidate {}", round.number, sizes.collect::<Vec<_>>().join(", "))
}
