//! `cargo xtask test`.

use std::path::PathBuf;
use std::process::Stdio;

use anyhow::{Result, anyhow};
use clap::Parser;

use crate::python::Environment;
use crate::reproduce::Reproduce;
use crate::shell::{cargo, run, target};
use crate::trial::Trial;

/// Runs the Rust and Python tests and examples, and checks that generated files are current.
#[derive(clap::Args)]
pub struct Test {
    /// Test PySpark in local mode too. Needs Java.
    #[arg(long)]
    spark: bool,
    /// A folder of the real files whose answers the tests know.
    #[arg(long, value_name = "DIR")]
    files: Option<PathBuf>,
}

impl Test {
    pub fn run(&self) -> Result<()> {
        let ((), environment) = both(|| self.run_rust(), Environment::for_development)?;
        self.run_python(&environment)
    }

    fn run_rust(&self) -> Result<()> {
        let files = self.files.as_ref().map(std::fs::canonicalize).transpose()?;
        let files = files.map(|folder| ("COINCIDE_FILES", folder));
        run(cargo("test --locked").env("CARGO_TARGET_DIR", target()).envs(files))?;
        for example in ["values", "long_tail", "compare", "sizes", "claims"] {
            run(cargo("run --quiet --example").arg(example).stdout(Stdio::null()))?;
        }
        // The tests have built these, which saves an optimised build of every dependency.
        let binaries = target().join("debug");
        Reproduce::try_parse_from(["reproduce", "--check"])?.run(&binaries)?;
        Trial::try_parse_from(["trial", "--check"])?.run(&binaries)
    }

    fn run_python(&self, environment: &Environment) -> Result<()> {
        environment.install_wheel(&environment.build_wheel("dev")?)?;
        let checks = [
            "-m ruff format --check .",
            "-m ruff check .",
            "-m mypy",
            "-m mypy.stubtest coincide._native",
            "scripts/special_tables.py --check",
            "scripts/classical_table.py --check",
            "scripts/question_tables.py --check",
        ];
        let python = |arguments| run(&mut environment.python(arguments));
        both(|| python("-m pytest --quiet"), || checks.into_iter().try_for_each(python))?;
        if self.spark {
            environment.install("pyspark==4.3.0")?;
            run(&mut environment.python("-m pytest --quiet -m spark"))?;
        }
        Ok(())
    }
}

/// Runs two jobs at once.
fn both<A, B: Send>(
    first: impl FnOnce() -> Result<A>,
    second: impl FnOnce() -> Result<B> + Send,
) -> Result<(A, B)> {
    std::thread::scope(|scope| {
        let second = scope.spawn(second);
        Ok((first()?, second.join().map_err(|_| anyhow!("a job has panicked"))??))
    })
}
