//! The entropy of a discrete distribution from far too few samples, with an error bar.
//!
//! Build a [`Fingerprint`] of the sample and hand it to an [`Estimator`]. Entropy is in nats.
//!
//! ```
//! use estimators::{Estimator, Fingerprint};
//!
//! let sample = Fingerprint::from_counts([1, 2, 2, 4])?;
//! let estimate = Estimator::Auto.estimate(&sample)?;
//! let interval = estimate.interval(0.95)?;
//! assert!(estimate.entropy() > sample.statistics().s0());
//! assert!(interval.lower < estimate.entropy() && estimate.entropy() < interval.upper);
//! # Ok::<(), estimators::Error>(())
//! ```
//!
//! A call returns finite numbers or an [`Error`] that says what the data lack. Its cost follows
//! the number of distinct counts, whatever the size of the sample or the alphabet.

mod alphabet;
mod auto;
mod bayes;
mod classical;
mod component;
mod counter;
mod diagnosis;
mod error;
mod estimate;
mod estimator;
mod fingerprint;
mod integers;
mod lanes;
mod options;
mod quadrature;
mod spread;
mod statistics;
mod warning;

pub use alphabet::Alphabet;
pub use bayes::{Tail, TailScores};
pub use diagnosis::{Regime, TailFit};
pub use error::Error;
pub use estimate::{Estimate, Posterior};
pub use estimator::Estimator;
pub use fingerprint::Fingerprint;
pub use options::{Options, Prior, Unit};
pub use spread::Interval;
pub use statistics::Statistics;
pub use warning::Warning;

/// For the other crates of this workspace. Not a stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::counter::Counter;
    pub use crate::options::unknown_name;
    pub use crate::spread::Spread;
}
