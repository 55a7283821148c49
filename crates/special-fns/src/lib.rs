//! Log gamma, digamma, trigamma and the log rising factorial on the positive reals.
//!
//! Over [10⁻¹², 10¹⁸] each is within 10⁻¹⁴ of the true value: relative, or absolute near a root.
//! An argument outside the domain, or a result too large for `f64`, is an [`Error`].
//!
//! ```
//! use special_fns::{digamma, ln_rising};
//!
//! assert!((digamma(2.0)? - digamma(1.0)? - 1.0).abs() < 1e-14);
//! // A difference of two ln Γ values has no correct digit here.
//! assert!((ln_rising(1e18, 2.0)? - 2.0 * 1e18_f64.ln()).abs() < 1e-12);
//! # Ok::<(), special_fns::Error>(())
//! ```
//!
//! The [`kernel`] module holds unchecked, branch-free forms for inner loops.

mod coefficients;
pub mod kernel;

/// Why a function has no value.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The argument is NaN, infinite, or below the function's domain.
    #[error("the argument {0} is outside the function's domain")]
    Domain(f64),
    /// The value is too large for `f64`.
    #[error("the function's value overflows a 64-bit float")]
    Overflow,
}

/// From here up, the series in [`BERNOULLI`] reach rounding error.
const ASYMPTOTIC: f64 = 10.0;

/// The Bernoulli numbers B₂, B₄, …, B₁₆.
const BERNOULLI: [f64; 8] = [
    1.0 / 6.0,
    -1.0 / 30.0,
    1.0 / 42.0,
    -1.0 / 30.0,
    5.0 / 66.0,
    -691.0 / 2730.0,
    7.0 / 6.0,
    -3617.0 / 510.0,
];

/// ln Γ(x) for x > 0, from `libm`.
pub fn lgamma(x: f64) -> Result<f64, Error> {
    finite(libm::lgamma(positive(x)?))
}

/// ψ(x) = d ln Γ / dx for x > 0, by recurrence up to 10 and the asymptotic series from there.
pub fn digamma(x: f64) -> Result<f64, Error> {
    let (z, steps) = climb(positive(x)?, |z| 1.0 / z);
    finite(z.ln() - 0.5 / z - bernoulli_series(z, |order| 1.0 / order) - steps)
}

/// ψ₁(x) = dψ / dx for x > 0, by the same method as [`digamma`].
pub fn trigamma(x: f64) -> Result<f64, Error> {
    let (z, steps) = climb(positive(x)?, |z| 1.0 / (z * z));
    finite((1.0 + 0.5 / z + bernoulli_series(z, |_| 1.0)) / z + steps)
}

/// ln (x)ₙ = ln Γ(x + n) − ln Γ(x) for x > 0 and real n ≥ 0.
///
/// Stirling's series is differenced term by term, so no digits are lost when n ≪ x.
pub fn ln_rising(x: f64, n: f64) -> Result<f64, Error> {
    let x = positive(x)?;
    if n == 0.0 {
        return Ok(0.0);
    }
    let n = positive(n)?;
    if x < ASYMPTOTIC && n >= x {
        // The two values are far apart, or both small.
        return Ok(lgamma(x + n)? - lgamma(x)?);
    }
    let (z, steps) = climb(x, |z| (n / z).ln_1p());
    let growth = (n / z).ln_1p();
    let series: f64 = (1..)
        .step_by(2)
        .zip(BERNOULLI)
        .map(|(power, b)| {
            let p = f64::from(power);
            b / (p * (p + 1.0)) * z.powi(-power) * (-p * growth).exp_m1()
        })
        .sum();
    finite(n * (z.ln() + growth) + ((z - 0.5) * growth - n) + series - steps)
}

/// Steps x up by ones to [`ASYMPTOTIC`]. Returns where it ends and the sum of `term` on the way.
fn climb(x: f64, term: impl Fn(f64) -> f64) -> (f64, f64) {
    let steps = (ASYMPTOTIC - x).ceil().max(0.0) as u8;
    (x + f64::from(steps), (0..steps).rev().map(|k| term(x + f64::from(k))).sum())
}

/// Σ weight(2k) B₂ₖ / z²ᵏ.
fn bernoulli_series(z: f64, weight: impl Fn(f64) -> f64) -> f64 {
    let terms = BERNOULLI.iter().enumerate().rev();
    terms.fold(0.0, |sum, (k, b)| (sum + b * weight(2.0 * (k + 1) as f64)) / (z * z))
}

fn positive(x: f64) -> Result<f64, Error> {
    if x > 0.0 && x.is_finite() { Ok(x) } else { Err(Error::Domain(x)) }
}

fn finite(value: f64) -> Result<f64, Error> {
    if value.is_finite() { Ok(value) } else { Err(Error::Overflow) }
}
