//! The number of possible states.

use std::str::FromStr;

use crate::Error;

/// The number of possible states, 𝒜. It may be far beyond any integer or float type.
///
/// ```
/// let alphabet: estimators::Alphabet = "2^2000".parse()?;
/// assert!((alphabet.ln() - 2000.0 * 2_f64.ln()).abs() < 1e-9);
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Alphabet {
    /// Infinite beyond the range of `f64`.
    pub(crate) size: f64,
    ln: f64,
}

impl Alphabet {
    /// An alphabet of `size` states, a whole number from 1 up.
    pub fn new(size: f64) -> Result<Self, Error> {
        if size >= 1.0 && size.fract() == 0.0 {
            Ok(Self { size, ln: size.ln() })
        } else {
            Err(Error::InvalidAlphabet(size.to_string()))
        }
    }

    /// ln 𝒜, the largest entropy possible.
    pub fn ln(&self) -> f64 {
        self.ln
    }

    /// The alphabet of tuples of this many variables.
    pub(crate) fn power(self, variables: u32) -> Self {
        Self { size: self.size.powi(variables as i32), ln: self.ln * f64::from(variables) }
    }

    /// factor × baseᵉˣᵖᵒⁿᵉⁿᵗ, for sizes that overflow.
    fn beyond_floats(factor: f64, base: f64, exponent: u32) -> Option<Self> {
        let ln = factor.ln() + f64::from(exponent) * base.ln();
        (ln.is_finite() && ln > 700.0).then_some(Self { size: f64::INFINITY, ln })
    }

    fn parse(text: &str) -> Option<Self> {
        if let Some((base, exponent)) = text.split_once('^').or_else(|| text.split_once("**")) {
            let base = Self::new(base.trim().parse().ok()?).ok()?.size;
            let exponent: u32 = exponent.trim().parse().ok()?;
            let size = base.powf(exponent.into());
            return Self::new(size).ok().or_else(|| Self::beyond_floats(1.0, base, exponent));
        }
        Self::new(text.parse().ok()?).ok().or_else(|| {
            let (factor, exponent) = text.split_once(['e', 'E'])?;
            Self::beyond_floats(factor.parse().ok()?, 10.0, exponent.parse().ok()?)
        })
    }
}

impl FromStr for Alphabet {
    type Err = Error;

    /// Reads `1000`, `1e30` or `2^60`.
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text.trim()).ok_or_else(|| Error::InvalidAlphabet(text.to_owned()))
    }
}
