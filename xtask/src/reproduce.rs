//! `cargo xtask reproduce`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, ensure};
use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

use crate::shell;

const FIGURES: [&str; 3] = ["fig2", "fig3", "fig4"];
const PREAMBLE: &str = "# The paper's figures\n\n\
    Figs. 2–4 of D. G. Hernández, A. Roman and I. Nemenman, \"Low probability states, data \
    statistics, and entropy estimation\", with each claim beside what we measure. \
    `cargo xtask reproduce` generates this page.\n";

/// Regenerates the paper's Figs. 2–4 and the report on them.
#[derive(clap::Parser)]
pub struct Reproduce {
    /// The figures to make [default: all].
    #[arg(value_parser = FIGURES)]
    figures: Vec<String>,
    #[command(flatten)]
    results: shell::Results,
}

impl Reproduce {
    /// Runs the binaries of the `figures` crate that the given folder holds.
    pub fn run(&self, binaries: &Path) -> Result<()> {
        let out = self.results.folder();
        let chosen =
            |name: &&str| self.figures.is_empty() || self.figures.iter().any(|f| f == name);
        let (bars, style) = (
            MultiProgress::new(),
            ProgressStyle::with_template("{prefix} {wide_bar} {percent:>3}%")?,
        );
        let sections: Result<Vec<String>> = std::thread::scope(|scope| {
            let start = |name: &'static str| {
                let mut command = Command::new(binaries.join(name));
                self.results.pass_to(&mut command).arg("--relay");
                let bar = bars.add(ProgressBar::new(1).with_style(style.clone()).with_prefix(name));
                scope.spawn(move || follow(&mut command, &bar).context(name))
            };
            let running: Vec<_> = FIGURES.into_iter().filter(chosen).map(start).collect();
            running
                .into_iter()
                .map(|thread| thread.join().map_err(|_| anyhow!("a thread failed"))?)
                .collect()
        });
        self.update_report(&out.join("README.md"), sections?)?;
        eprintln!("{} {}", if self.results.check { "Up to date:" } else { "Wrote" }, out.display());
        Ok(())
    }

    /// Replaces these sections of the report, and keeps those of the figures that were not made.
    fn update_report(&self, path: &Path, mut sections: Vec<String>) -> Result<()> {
        let stored = fs::read_to_string(path).unwrap_or_default().replace("\r\n", "\n");
        let is_ours = stored.is_empty() || stored.lines().next() == PREAMBLE.lines().next();
        ensure!(is_ours, "{} is not this task's report, so it is left as it is", path.display());
        sections.extend(stored.split("\n## ").skip(1).map(|section| format!("## {section}")));
        let key = |section: &String| section.split(':').next().map(String::from);
        sections.sort_by_key(key);
        sections.dedup_by_key(|section| key(section));
        let report = format!("{PREAMBLE}\n{}", sections.join("\n"));
        self.results.store(path, &stored, &report)
    }
}

/// Runs a figure's binary, shows its progress, and returns its section of the report.
fn follow(command: &mut Command, bar: &ProgressBar) -> Result<String> {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let mut messages = Vec::new();
    for line in BufReader::new(child.stderr.take().context("no standard error")?).lines() {
        let line = line?;
        match line.split_once('/').map(|(done, total)| (done.parse(), total.parse())) {
            Some((Ok(done), Ok(total))) => {
                bar.set_length(total);
                bar.set_position(done);
            }
            _ => messages.push(line.trim_start_matches("error: ").to_owned()),
        }
    }
    let output = child.wait_with_output()?;
    bar.finish();
    ensure!(output.status.success(), messages.join("\n"));
    Ok(String::from_utf8(output.stdout)?)
}
