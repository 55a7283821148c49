//! The Bayesian estimators of the paper. They differ only in evidence, prior and conditional mean.

mod counts;
mod evidence;
mod mixtures;
mod moments;
mod nsb;
mod pitman_yor;
mod prior;
mod start;
mod tail;

pub use moments::{Moments, Shape, Sums};
pub use pitman_yor::Model;
use start::require_coincidences;
pub use tail::{Tail, TailScores};

use crate::numerics::quadrature::{Integral, Node, Variance};
use crate::numerics::spread::Spread;
use crate::{Alphabet, Error, Estimate, Estimator, Fingerprint, Posterior, Prior, Statistics};

/// `nsb`.
pub fn nsb(
    estimator: Estimator,
    sample: &Fingerprint,
    alphabet: Alphabet,
) -> Result<Estimate, Error> {
    if alphabet.size == 1.0 {
        return Ok(Estimate::normal(estimator, 0.0, 0.0));
    }
    let integral = nsb::posterior(sample, alphabet.size)?;
    // The prior falls only as 1 / λ², so the mean of α diverges, however faintly. It is reported
    // where the posterior has died out long before that tail shows.
    let last = integral.nodes.last().zip(integral.shares.last());
    let has_mean = last.is_some_and(|(node, share)| {
        share * node.concentration < 1e-4 * integral.total.concentration
    });
    Ok(estimate(estimator, sample.statistics(), Some(sample), integral, Variance::Finite, has_mean))
}

/// `nsb-inf` or `ansb`.
pub fn short_tail(estimator: Estimator, model: &Model) -> Result<Estimate, Error> {
    let sample = model.statistics;
    require_coincidences(sample, estimator, 1.0)?;
    let integral = mixtures::short_tail(model)?;
    Ok(estimate(estimator, sample, model.sample, integral, Variance::Finite, sample.delta >= 2.0))
}

/// `long`.
pub fn long_tail(model: &Model) -> Result<Estimate, Error> {
    let sample = model.statistics;
    require_coincidences(sample, Estimator::Long, 1.0)?;
    let variance = flat_prior_variance(sample);
    Ok(estimate(
        Estimator::Long,
        sample,
        model.sample,
        mixtures::long_tail(model, variance)?,
        variance,
        true,
    ))
}

/// `pym` or `apym`.
pub fn mixed_tail(estimator: Estimator, model: &Model, prior: Prior) -> Result<Estimate, Error> {
    let sample = model.statistics;
    require_coincidences(sample, estimator, 2.0)?;
    let variance = match prior {
        Prior::Archer => Variance::Finite,
        Prior::Mild => flat_prior_variance(sample),
    };
    let integral = mixtures::mixed_tail(model, prior, variance)?;
    Ok(estimate(estimator, sample, model.sample, integral, variance, sample.delta >= 3.0))
}

/// Near d = 1 the evidence falls as (1 − d)^K₂ and the entropy grows as 1 / (1 − d).
fn flat_prior_variance(sample: &Statistics) -> Variance {
    if sample.k2 > 1.0 { Variance::Finite } else { Variance::Infinite }
}

fn estimate(
    estimator: Estimator,
    sample: &Statistics,
    fingerprint: Option<&Fingerprint>,
    integral: Integral,
    variance: Variance,
    has_mean_concentration: bool,
) -> Estimate {
    let total @ Node { mean, between, head, .. } = integral.total;
    let is_finite = variance == Variance::Finite;
    let posterior = Posterior {
        concentration: has_mean_concentration.then_some(total.concentration),
        discount: total.discount,
        parameter_share: (is_finite && total.within > 0.0).then(|| between / total.variance()),
        offset: mean - head * sample.s0,
        head_weight: head,
    };
    let sd = is_finite.then(|| total.variance().sqrt());
    let spread = Spread::along(&integral, fingerprint.and_then(moments::even_head));
    Estimate::new(estimator, mean, sd, spread, Some(posterior))
}
