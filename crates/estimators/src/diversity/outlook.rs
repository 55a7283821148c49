//! What more draws would bring.

use super::tails::Tails;
use super::{At, HillMethod, Profile};
use crate::summary::Design;
use crate::{Error, Estimator, Fingerprint, Options};

/// The search gives up beyond 2 to this power times the draws.
const DOUBLINGS: i32 = 16;

/// The sample that would halve the interval of the entropy.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Outlook {
    /// About how many draws it has in all.
    pub draws: u64,
    /// About how many states it holds that have not been seen yet.
    pub new_states: f64,
}

impl Outlook {
    /// Runs `auto` on the fingerprints that its tails expect of larger samples. Dependence is taken
    /// to cost those the same factor.
    pub fn new(sample: &Fingerprint, options: &Options) -> Result<Self, Error> {
        let width = |sample: &Fingerprint| {
            let interval = Estimator::Auto.estimate_with(sample, options)?.interval(0.95)?;
            Ok::<_, Error>((interval.upper - interval.lower).max(1e-300).log2())
        };
        let sample = &sample.clone().with_design(Design::Independent);
        let (now, tails) = (width(sample)?, Tails::new(sample));
        let mut last = now;
        for step in 1..=DOUBLINGS {
            let next = width(&tails.grown(sample, 2_f64.powi(step))?)?;
            if next <= now - 1.0 {
                let factor = (f64::from(step) - (now - 1.0 - next) / (last - next)).exp2();
                let draws = (factor * sample.statistics().n) as u64;
                let states =
                    Profile::new(sample, HillMethod::Auto).hill(0.0, At::Draws(draws))?.value;
                return Ok(Self { draws, new_states: (states - sample.statistics().k1).max(0.0) });
            }
            last = next;
        }
        Err(Error::NotOffered("no number of draws within reach would halve the interval"))
    }
}
