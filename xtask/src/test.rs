//! `cargo xtask test`.

use anyhow::Result;

use crate::shell::{cargo, run};

/// Runs every test and example, and checks that the committed results are current.
#[derive(clap::Args)]
pub struct Test {}

impl Test {
    pub fn run(&self) -> Result<()> {
        run(&mut cargo("test --workspace --exclude xtask --locked"))?;
        for example in ["values", "long_tail", "compare", "sizes", "claims"] {
            run(cargo("run --quiet --example").arg(example).stdout(std::process::Stdio::null()))?;
        }
        run(&mut cargo("xtask reproduce --check"))?;
        run(&mut cargo("xtask trial --check"))
    }
}
