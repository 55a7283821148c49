//! `coincide count`.

use std::io::Write;

use estimators::internal::Design;
use estimators::{Error, Estimator, Fingerprint, Warning};
use records::output::write_rows;
use tally::Caveat;
use tally::internal::Named;

use crate::failure::{Failure, tell};
use crate::input::Input;

/// Writes each sample's fingerprint as `sample,count,states`, which `estimate` reads back.
#[derive(clap::Args)]
pub struct Count {
    #[command(flatten)]
    input: Input,
}

impl Count {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let samples = self.input.read()?;
        let depends = |sample: &&Named<Result<Fingerprint, Error>>| {
            let sample =
                sample.summary.as_ref().ok().filter(|s| !matches!(s.design(), Design::Independent));
            let estimate = sample.and_then(|sample| Estimator::Ml.estimate(sample).ok());
            let is_about_order =
                |w: &Warning| matches!(w, Warning::DependentDraws | Warning::LooksOrdered);
            estimate.is_some_and(|estimate| estimate.warnings().iter().any(is_about_order))
        };
        if let Some(sample) = samples.iter().find(depends) {
            tell(&format!(
                "warning: a fingerprint drops the order of the draws and their clusters, and in {} \
                 they depend on each other; an estimate from it will take them as independent, and \
                 its error bar will not hold",
                tally::printable(&sample.name)
            ));
        }
        let doubts = samples
            .iter()
            .flat_map(|sample| &sample.caveats)
            .filter(|c| matches!(c, Caveat::Doubt(_)));
        let mut told = Vec::new();
        for doubt in doubts {
            if !told.contains(&doubt) {
                tell(&format!("warning: {}", tally::printable(&doubt.to_string())));
                told.push(doubt);
            }
        }
        writeln!(out, "sample,count,states")?;
        let rows = samples.iter().flat_map(|sample| {
            // A row of zeros keeps an empty sample in the file.
            let pairs = sample.summary.as_ref().map_or(&[(0, 0)][..], |sample| sample.pairs());
            pairs.iter().map(|&(count, states)| (tally::escape_name(&sample.name), count, states))
        });
        Ok(write_rows(out, rows)?)
    }
}
