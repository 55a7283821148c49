//! `auto`: the part of the entropy that needs no model, plus a remainder averaged over many tails.
//!
//! Ŝ = Σ f_m (m / N)(ψ(N) − ψ(m)) + (f₁ / N) ρ, where ρ is the mean of e^λ E₁(λ) over the rates
//! λ = N q of the states seen once. `docs/auto.md` gives the model and its reasons.

mod dependent;
mod fit;
mod model;
mod remainder;

pub use dependent::{Cost, cost};
pub use fit::Fit;
use remainder::Remainder;

use super::bayes;
use crate::entropy::classical::unbiased_term;
use crate::numerics::lanes::{EULER_GAMMA, digamma, sum_over};
use crate::numerics::spread::Spread;
use crate::{Alphabet, Error, Estimate, Estimator, Fingerprint, Warning};

/// An alphabet this small has no tail to model, and NSB's prior is made for it. From there
/// to the second size, the tails take over.
const SMALL_ALPHABET: (f64, f64) = (100.0, 300.0);
/// χ² with five degrees of freedom passes this once in 10⁴ samples.
const MISFIT: f64 = 26.0;
/// The Bayes factor from which a steep endless tail is worth a warning.
const STEEP_ODDS: f64 = 3.0;

/// From this share of singletons the estimate rests almost wholly on the tail, and from this many
/// its interval is too narrow to hold an error of the model.
const MOSTLY_UNSEEN: (f64, f64) = (0.85, 1e4);

pub fn auto(sample: &Fingerprint, alphabet: Option<Alphabet>) -> Result<Estimate, Error> {
    let (small, large) = SMALL_ALPHABET;
    let Some(known) = alphabet.filter(|alphabet| alphabet.size < large) else {
        return of_tails(sample, alphabet);
    };
    match bayes::nsb(Estimator::Auto, sample, known) {
        // Counts near 10¹⁵ defeat the integrator, and leave no unseen tail to matter.
        Err(Error::NotConverged) => of_tails(sample, alphabet),
        Ok(nsb) if known.size > small && sample.statistics().delta > 0.0 => {
            let share = (known.size / small).ln() / (large / small).ln();
            Ok(nsb.mixed(share, of_tails(sample, alphabet)?))
        }
        result => result,
    }
}

fn of_tails(sample: &Fingerprint, alphabet: Option<Alphabet>) -> Result<Estimate, Error> {
    let statistics = sample.statistics();
    let (n, singletons) = (statistics.n, sample.states_with(1) as f64);
    if statistics.delta == 0.0 {
        // Among N draws, K equal states give no coincidence with chance below exp(−N(N−1) / 2K).
        let states = 0.5 * n * (n - 1.0) / 40_f64.ln();
        let ceiling = alphabet.map_or(f64::INFINITY, |alphabet| alphabet.ln());
        return Err(Error::NoCoincidence { lower_bound: states.max(1.0).ln().min(ceiling) });
    }

    let fit = Fit::new(sample);
    let mass = singletons / n;
    let remainder = Remainder::new(&fit, mass, alphabet.map(|a| a.size - statistics.k1));
    let Remainder { rho, largest, .. } = remainder;
    let moments @ [head, ..] = draws(sample, rho);
    let spread = Spread::mixture(remainder.added_to(moments));
    let sd = spread.variance().sqrt();
    let mut estimate = Estimate::new(Estimator::Auto, head + mass * rho, Some(sd), spread, None);
    // A poor fit matters only if the remainder does.
    if mass * rho > sd && fit.deviance() > MISFIT {
        estimate.warnings.push(Warning::PoorFit);
    }
    if fit.steep_rho(STEEP_ODDS).is_some_and(|steep| mass * (steep.min(largest) - rho) > 2.0 * sd) {
        estimate.warnings.push(Warning::HeavyTail);
    }
    if mass > MOSTLY_UNSEEN.0 && singletons >= MOSTLY_UNSEEN.1 {
        estimate.warnings.push(Warning::MostlyUnseen);
    }
    Ok(estimate)
}

/// The model-free part of the entropy, then the variance and third moment due to sampling.
///
/// The estimate is a mean over the draws of ψ(N) − ψ(m), plus ρ for a singleton. The moments are
/// those of its Bayesian bootstrap, with one more singleton for the state that was nearly seen.
fn draws(sample: &Fingerprint, rho: f64) -> [f64; 3] {
    let (n, s0) = (sample.statistics().n, sample.statistics().s0);
    let [head, first, second, third] = sum_over(
        sample.terms().map(|(m, f)| [m, f]),
        #[inline(always)]
        |[m, f]| {
            let (term, share) = (unbiased_term(n, m), f * m / n);
            let gap = term * (n / m) + if m < 2.0 { rho } else { 0.0 } - s0;
            [f * term, share * gap, share * gap * gap, share * gap * gap * gap]
        },
    );
    let extra = digamma(n) + EULER_GAMMA + rho - s0 - first;
    let variance = (second - first * first).max(0.0) + extra * extra / n;
    let third = third - first * (3.0 * second - 2.0 * first * first) + extra.powi(3) / n;
    [head, variance / (n + 1.0), 2.0 * third / ((n + 1.0) * (n + 2.0))]
}

/// f₁ to f₆ as the fitted tails predict them, up to a factor.
pub fn rare_state_shares(sample: &Fingerprint) -> [f64; 6] {
    let [expected @ .., _, _] = Fit::new(sample).expected();
    expected
}
