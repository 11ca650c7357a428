//! `--certify` and `--proof`: asking for certificates, and keeping their files.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use alloy_star::{Certificate, Command, Options, ProofFormat};

use super::delivery::Destination;
use super::in_order::Piece;
use crate::lock::lock;
use crate::output::files::{announce, write_whole_with};

#[derive(clap::Args)]
pub(super) struct ProofArgs {
    /// Check a proof of each "no instance", or of the last step of a higher-order answer
    #[arg(long, conflicts_with = "assignment")]
    certify: bool,

    /// Certify, and keep the proof here and its clauses beside it as .cnf; it is LRAT, unless the name ends in .drat
    #[arg(long, value_name = "FILE", conflicts_with = "assignment", value_parser = file)]
    proof: Option<PathBuf>,
}

/// Those of the other files that we read or write. In `--proof a.als b.als`, a model would be lost.
const TAKEN_EXTENSIONS: [&str; 11] = ["als", "md", "thm", "csv", "tsv", "json", "xml", "html", "svg", "dot", "clq"];

fn file(name: &str) -> Result<PathBuf, &'static str> {
    if matches!(name, "" | "-") {
        Err("a proof comes with its clauses, so name a file")
    } else if TAKEN_EXTENSIONS.iter().any(|taken| has_extension(Path::new(name), taken)) {
        Err("this is the file to write the proof to, so give it a name such as proof.lrat")
    } else {
        Ok(name.into())
    }
}

/// Where the proofs of one run go.
pub(super) struct Proofs(Arc<Mutex<Destination>>);

impl ProofArgs {
    /// Makes `options` ask for certificates as the flags do.
    pub(super) fn apply(&self, options: &mut Options) -> Option<Proofs> {
        options.certify = self.certify;
        let path = self.proof.as_deref()?;
        let is_drat = has_extension(path, "drat");
        options.proof_format = Some(if is_drat { ProofFormat::Drat } else { ProofFormat::Lrat });
        let path = if has_extension(path, "cnf") { &path.with_extension("lrat") } else { path };
        let destination = Destination::new(Some(path), if is_drat { "drat" } else { "lrat" });
        Some(Proofs(Arc::new(Mutex::new(destination))))
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

impl Proofs {
    /// Files are named in the order of the commands, so they wait for their turn like other output.
    pub(super) fn keep(&self, command: &Command, certificate: &Certificate) -> Piece {
        let destination = self.0.clone();
        let command = command.clone();
        let certificate = certificate.clone();
        Piece::Files(Box::new(move || {
            let path = lock(&destination).path_for(&command);
            path.map_or(Ok(()), |path| write(&certificate, &path))
        }))
    }
}

fn write(certificate: &Certificate, proof: &Path) -> io::Result<()> {
    let cnf = proof.with_extension("cnf");
    write_whole_with(&cnf, |file| certificate.write_cnf(file))?;
    announce(&cnf);
    write_whole_with(proof, |file| certificate.write_proof(file))?;
    announce(proof);
    Ok(())
}
