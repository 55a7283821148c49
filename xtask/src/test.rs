//! `cargo xtask test`.

use std::path::PathBuf;
use std::process::Stdio;

use anyhow::Result;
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
        let files = self.files.as_ref().map(std::fs::canonicalize).transpose()?;
        let files = files.map(|folder| ("COINCIDE_FILES", folder));
        run(cargo("test --locked").env("CARGO_TARGET_DIR", target()).envs(files))?;
        for example in ["values", "long_tail", "compare", "sizes", "claims"] {
            run(cargo("run --quiet --example").arg(example).stdout(Stdio::null()))?;
        }
        // The tests have built these, which saves an optimised build of every dependency.
        let binaries = target().join("debug");
        Reproduce::try_parse_from(["reproduce", "--check"])?.run(&binaries)?;
        Trial::try_parse_from(["trial", "--check"])?.run(&binaries)?;
        self.run_python()
    }

    fn run_python(&self) -> Result<()> {
        let environment = Environment::for_development()?;
        environment.install_wheel(&environment.build_wheel("dev")?)?;
        for check in [
            "-m ruff format --check .",
            "-m ruff check .",
            "-m mypy",
            "-m mypy.stubtest coincide._native",
            "scripts/special_tables.py --check",
            "scripts/classical_table.py --check",
            "scripts/question_tables.py --check",
            "-m pytest --quiet",
        ] {
            run(&mut environment.python(check))?;
        }
        if self.spark {
            environment.install("pyspark==4.3.0")?;
            run(&mut environment.python("-m pytest --quiet -m spark"))?;
        }
        Ok(())
    }
}
