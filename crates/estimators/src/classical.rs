//! Estimators that correct the plug-in formula with no prior.

use crate::{Estimate, Estimator, Fingerprint};

/// The plug-in entropy S₀, with the variance of −ln(n / N) over the draws, divided by N.
pub fn ml(sample: &Fingerprint) -> Estimate {
    let (n, s0) = (sample.statistics().n, sample.statistics().s0);
    let squares: f64 = sample.terms().map(|(m, f)| f * m * ((n / m).ln() - s0).powi(2)).sum();
    Estimate::normal(Estimator::Ml, s0, squares / (n * n))
}
