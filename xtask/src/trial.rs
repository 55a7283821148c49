//! `cargo xtask trial`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use crate::shell;

/// Runs all estimators against known truth: on synthetic distributions, and on real ones if given.
#[derive(clap::Parser)]
pub struct Trial {
    /// A folder of real distributions, each a CSV file of `count,states`.
    #[arg(long, value_name = "DIR")]
    populations: Option<PathBuf>,
    #[command(flatten)]
    results: shell::Results,
}

impl Trial {
    /// Runs the `trial` binary that the given folder holds.
    pub fn run(&self, binaries: &Path) -> Result<()> {
        let binary = binaries.join("trial");
        let real = self.populations.iter().map(|folder| ("trial_real.md", Some(folder)));
        for (page, folder) in real.chain([("trial_synthetic.md", None)]) {
            let mut command = Command::new(&binary);
            let output = self
                .results
                .pass_to(&mut command)
                .args(folder)
                .stderr(Stdio::inherit())
                .output()?;
            ensure!(output.status.success(), "the trial failed");
            let (path, report) =
                (self.results.folder().join(page), String::from_utf8(output.stdout)?);
            self.results.store(&path, &fs::read_to_string(&path).unwrap_or_default(), &report)?;
            if !self.results.check {
                println!("{report}");
            }
        }
        Ok(())
    }
}
