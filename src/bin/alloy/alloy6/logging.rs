//! The flags that Alloy 6 takes before its subcommand, which all concern its log.

use clap::ValueEnum;

#[derive(clap::Args)]
#[command(next_help_heading = "As in Alloy 6")]
pub(crate) struct Logging {
    /// Let `alloy exec` report each phase on standard error
    #[arg(short, long)]
    debug: bool,

    /// `debug` and `trace` stand for --debug
    #[arg(short = 'D', long = "defaultLevel", value_name = "LEVEL", hide = true)]
    default_level: Option<Level>,

    /// Names a logger of Alloy's, so it has no effect
    #[arg(short = 'l', long = "log", value_name = "LOGGER=LEVEL", hide = true)]
    _log: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Level {
    Off,
    Trace,
    Debug,
    Info,
    Warn,
    Error,
}

impl Logging {
    pub(super) fn is_debugging(&self) -> bool {
        self.debug || matches!(self.default_level, Some(Level::Trace | Level::Debug))
    }
}
