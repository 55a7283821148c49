//! Runs the contest of estimators.

use clap::Parser;
use figures::program::Arguments;

/// Runs all estimators against known truth.
#[derive(Parser)]
struct Trial {
    /// A folder of real distributions. Without it, the synthetic ones are used.
    populations: Option<std::path::PathBuf>,
    #[command(flatten)]
    common: Arguments,
}

fn main() -> std::process::ExitCode {
    let Trial { populations, common } = Trial::parse();
    common.run(|seed, progress| figures::trial(populations.as_deref(), seed, progress))
}
