//! Seeded random numbers.

use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Gamma, Open01};
use rand_pcg::Pcg64;

/// A seeded PCG generator. Give each parallel task its own, and threads cannot change the result.
#[derive(Debug, Clone)]
pub struct Stream(Pcg64);

impl Stream {
    /// The stream with number `index` among those of `seed`.
    pub fn new(seed: u64, index: u64) -> Self {
        // PCG streams that start from one state are correlated, so the index picks the state too.
        let scramble = |x| Pcg64::seed_from_u64(x).random::<u64>();
        let state = u128::from(scramble(seed)) << 64 | u128::from(scramble(scramble(seed) ^ index));
        Self(Pcg64::new(state, index.into()))
    }

    /// A uniform number in [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// A uniform whole number below `bound`, which is positive.
    pub(crate) fn below(&mut self, bound: u64) -> u64 {
        self.0.random_range(0..bound)
    }

    /// A Beta(a, b) variate and its complement, each to full relative accuracy.
    ///
    /// `rand_distr::Beta` is biased from b ≈ 10¹⁴ and underflows for small a. A ratio of Gamma
    /// variates, taken in logarithms, does neither.
    pub(crate) fn split(&mut self, a: f64, b: f64) -> (f64, f64) {
        let ln_odds = self.ln_gamma_variate(a) - self.ln_gamma_variate(b);
        (1.0 / (1.0 + (-ln_odds).exp()), 1.0 / (1.0 + ln_odds.exp()))
    }

    /// Uses G(a) = G(a + 1) U^(1/a) for small shapes.
    fn ln_gamma_variate(&mut self, shape: f64) -> f64 {
        if shape < 1.0 {
            let uniform: f64 = Open01.sample(&mut self.0);
            return self.ln_gamma_variate(shape + 1.0) + uniform.ln() / shape;
        }
        Gamma::new(shape, 1.0).map_or(shape, |gamma| gamma.sample(&mut self.0)).ln()
    }
}
