//! What the questions share on their way from samples to output.

use std::io::Write;
use std::time::Duration;

use estimators::{Error, Estimator, Method};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use records::output::{self, Format};
use records::questions::Watch;
use records::{Finding, Subject};
use tally::internal::Named;

use crate::choice::choice;
use crate::estimate::Settings;
use crate::failure::{self, Failure};

#[derive(clap::Args)]
pub struct Report {
    /// `table` is for people; `csv` and `json` hold every digit.
    #[arg(long, default_value = "table", value_parser = choice(Format::ALL, Format::name))]
    pub format: Format,
}

impl Report {
    /// Writes all, and then fails if any has no estimate.
    pub fn write(&self, out: &mut impl Write, findings: &[Finding]) -> Result<(), Failure> {
        failure::first_of(output::write(out, self.format, findings, |finding| vec![finding])?)
    }
}

/// The estimators of `mutual` and `compare`.
#[derive(clap::Args)]
pub struct Methods {
    /// The estimators to run, separated by commas. One of entropy is used in a sum.
    #[arg(long, short, value_name = "NAMES", value_delimiter = ',', default_value = "auto")]
    #[arg(value_parser = choice(&Method::all().collect::<Vec<_>>(), Method::name), ignore_case = true)]
    pub estimator: Vec<Method>,
    #[command(flatten)]
    pub settings: Settings,
}

impl Methods {
    pub fn check(&self) -> Result<(), Failure> {
        self.settings.check(self.estimator == [Method::Sum(Estimator::Nsb)])
    }
}

/// A sample as a question wants it.
pub fn subject<'a, S, T>(
    sample: &'a Named<Result<S, Error>>,
    convert: impl FnOnce(&'a S) -> Result<T, String>,
) -> Subject<'a, T> {
    let data = sample.summary.as_ref().map_err(Error::to_string).and_then(convert);
    Subject { name: &sample.name, data, caveats: &sample.caveats }
}

/// A progress bar, which shows on a terminal once the job proves long.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let style =
            ProgressStyle::with_template("estimating {wide_bar} {pos} of {len}, {eta} left");
        let bar = ProgressBar::with_draw_target(Some(0), ProgressDrawTarget::hidden());
        Self(bar.with_style(style.unwrap_or(ProgressStyle::default_bar())))
    }
}

impl Watch for Bar {
    fn add(&self, tasks: usize) {
        self.0.inc_length(tasks as u64);
    }

    fn step(&self) -> bool {
        if self.0.position().is_multiple_of(8)
            && self.0.is_hidden()
            && self.0.elapsed() > Duration::from_millis(500)
        {
            self.0.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.0.inc(1);
        true
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
