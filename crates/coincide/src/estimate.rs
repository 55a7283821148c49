//! `coincide estimate`.

use std::io::Write;

use estimators::{Alphabet, Estimator, Options, Prior, Unit};
use records::Entropy;
use records::output;

use crate::choice::choice;
use crate::failure::{self, Failure};
use crate::input::Input;
use crate::report::Report;

/// Estimates the entropy of each sample, with a 95% interval.
#[derive(clap::Args)]
pub struct Estimate {
    /// The estimators to run, separated by commas.
    #[arg(long, short, value_name = "NAMES", value_delimiter = ',', default_value = "auto")]
    #[arg(value_parser = choice(Estimator::ALL, Estimator::name), ignore_case = true)]
    estimator: Vec<Estimator>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    report: Report,
    #[command(flatten)]
    input: Input,
}

#[derive(clap::Args)]
pub struct Settings {
    /// The number of possible states, as 1000, 1e30 or 2^60. With several variables, that of each.
    #[arg(long, value_name = "SIZE")]
    alphabet: Option<Alphabet>,
    /// The prior of pym and apym.
    #[arg(long, default_value = "archer", value_parser = choice(Prior::ALL, Prior::name))]
    prior: Prior,
    /// The unit of entropy.
    #[arg(long, default_value = "nats", value_parser = choice(Unit::ALL, Unit::name))]
    pub unit: Unit,
}

impl Settings {
    pub fn check(&self, needs_alphabet: bool) -> Result<(), Failure> {
        if needs_alphabet && self.alphabet.is_none() {
            let cause = estimators::Error::AlphabetRequired;
            return Err(Failure::Usage(format!("--alphabet is missing: {cause}")));
        }
        Ok(())
    }

    pub fn options(&self) -> Options {
        Options::default().with_alphabet(self.alphabet).with_prior(self.prior)
    }
}

impl Estimate {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        self.settings.check(self.estimator == [Estimator::Nsb])?;
        let samples = self.input.read()?;
        let (options, unit) = (self.settings.options(), self.settings.unit);
        failure::first_of(output::write(out, self.report.format, &samples, |sample| {
            let fingerprint = sample.summary.as_ref();
            let record = |&estimator| {
                Entropy::new(&sample.name, fingerprint, estimator, &options, unit)
                    .completed(&sample.caveats)
            };
            self.estimator.iter().map(record).collect()
        })?)
    }
}
