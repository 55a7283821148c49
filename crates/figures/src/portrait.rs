//! The picture of one sample, for Rust programs.

use estimators::internal::Drift;
use estimators::{Estimator, Fingerprint, Options, Unit};

use crate::Error;

/// A sample with its nested subsamples, each about half of the one before.
pub struct Portrait<'a>(plots::Portrait<'a>);

impl<'a> Portrait<'a> {
    /// Draws the subsamples. They are the same on every run.
    pub fn new(sample: &'a Fingerprint, options: &Options) -> Self {
        Self(plots::Portrait::new(sample, options))
    }

    /// The estimate at each size where it is defined, from the smallest up to the whole sample.
    pub fn drift(&self, estimator: Estimator) -> Vec<Drift> {
        self.0.nested.drift(estimator)
    }

    /// The three panels as a PNG.
    pub fn png(&self, title: &str, unit: Unit) -> Result<Vec<u8>, Error> {
        Ok(self.0.draw(title, unit).png()?)
    }
}
