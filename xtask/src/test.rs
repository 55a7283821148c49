//! `cargo xtask test`.

use std::path::PathBuf;
use std::process::Stdio;

use anyhow::Result;

use crate::python::Environment;
use crate::shell::{cargo, run};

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
        run(cargo("test --locked").envs(files.map(|folder| ("COINCIDE_FILES", folder))))?;
        for example in ["values", "long_tail", "compare", "sizes", "claims"] {
            run(cargo("run --quiet --example").arg(example).stdout(Stdio::null()))?;
        }
        run(&mut cargo("xtask reproduce --check"))?;
        run(&mut cargo("xtask trial --check"))?;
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
