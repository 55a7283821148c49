//! Branch-free forms of ln, exp and the gamma family, for inner loops.
//!
//! A loop over these functions, run inside [`vectorised`], compiles to vector instructions. They
//! use no fused multiply-add, so every processor gives the same bits.
//!
//! Arguments are not checked: outside its stated domain a function returns a meaningless number.
//!
//! ```
//! use special_fns::kernel::{self, Remainders};
//!
//! let mut values = [1.0, 2.5, 40.0, 1e9];
//! kernel::vectorised(
//!     #[inline(always)]
//!     || values.iter_mut().for_each(|z| *z = kernel::ln(*z) - Remainders::at(*z).digamma),
//! );
//! assert!((values[1] - special_fns::digamma(2.5)?).abs() < 1e-14);
//! # Ok::<(), special_fns::Error>(())
//! ```

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use crate::coefficients::{ATANH, DIGAMMA, EXP, LGAMMA, OFFSET, TETRAGAMMA, TRIGAMMA};

const MANTISSA_BITS: u32 = 52;
const EXPONENT_BIAS: f64 = 1023.0;
/// 2⁵². A small whole number added to it stands in the low bits of the sum.
const INTEGER_SHIFT: f64 = (1_u64 << MANTISSA_BITS) as f64;

/// Runs `work` with the widest vector instructions that this processor has: AVX-512 or AVX2 on
/// x86-64, and otherwise the target's baseline, which on 64-bit ARM includes NEON.
///
/// Mark the closure, and all that it calls, `#[inline(always)]`.
#[multiversion::multiversion(targets(
    "x86_64+avx512f+avx512dq+avx512vl+avx512vbmi2",
    "x86_64+avx2+bmi2"
))]
pub fn vectorised<R, F: FnOnce() -> R>(work: F) -> R {
    work()
}

/// ln x, for x from 10⁻³⁰⁷ up to the largest float.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    Logarithm::of(x, x - 1.0).value
}

/// ln x together with the part of it that cancels against x − 1.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Logarithm {
    /// ln x.
    pub value: f64,
    /// ln x − (x − 1), to full relative accuracy even near x = 1.
    pub shortfall: f64,
}

impl Logarithm {
    /// The logarithm of x, given x − 1 as well so that neither needs to be a rounded difference.
    #[inline(always)]
    pub fn of(x: f64, x_minus_one: f64) -> Self {
        // x = 2ᵏ m with m in [√½, √2), and ln m = 2 atanh s with s = (m − 1) / (m + 1).
        let low = FRAC_1_SQRT_2.to_bits();
        let bits = x.to_bits().wrapping_add(1.0_f64.to_bits() - low);
        let k = f64::from_bits(INTEGER_SHIFT.to_bits() | (bits >> MANTISSA_BITS))
            - (INTEGER_SHIFT + EXPONENT_BIAS);
        let m = f64::from_bits((bits & ((1 << MANTISSA_BITS) - 1)) + low);
        let f = if k == 0.0 { x_minus_one } else { m - 1.0 };
        let s = f / (2.0 + f);
        let shortfall = s * (s * s * polynomial(&ATANH, s * s) - f);
        let value = k * LN_2 + (f + shortfall);
        Self { value, shortfall: if k == 0.0 { shortfall } else { value - x_minus_one } }
    }

    /// The logarithm of 1 + u, for u > −1.
    #[inline(always)]
    pub fn of_one_plus(u: f64) -> Self {
        Self::of(1.0 + u, u)
    }
}

/// eˣ, with x clamped to ±700.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    // ln 2 in two parts, the first short enough that k times it is exact.
    const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xfff);
    const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.3190468138462996e-17;
    let x = x.clamp(-700.0, 700.0);
    let biased = x * LOG2_E + (INTEGER_SHIFT + EXPONENT_BIAS);
    let k = biased - (INTEGER_SHIFT + EXPONENT_BIAS);
    let two_to_k = f64::from_bits(biased.to_bits() << MANTISSA_BITS);
    two_to_k * polynomial(&EXP, x - k * LN_2_HIGH - k * LN_2_LOW)
}

/// What is left of ln Γ and its derivatives at z once the leading terms are taken away.
///
/// Each falls as 1 / z and keeps its digits as it does, so callers can cancel the leading terms by
/// algebra. All share one reciprocal, and fields that go unused cost nothing.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Remainders {
    /// ln Γ(z) − (z − ½) ln z + z − ½ ln 2π.
    pub lgamma: f64,
    /// ln z − ψ(z).
    pub digamma: f64,
    /// z ψ₁(z) − 1.
    pub trigamma: f64,
    /// −z² ψ₂(z) − 1.
    pub tetragamma: f64,
}

impl Remainders {
    /// The remainders at z ≥ 1.
    #[inline(always)]
    pub fn at(z: f64) -> Self {
        let v = 1.0 / (z + OFFSET);
        Self {
            lgamma: v * polynomial(&LGAMMA, v),
            digamma: v * polynomial(&DIGAMMA, v),
            trigamma: v * polynomial(&TRIGAMMA, v),
            tetragamma: v * polynomial(&TETRAGAMMA, v),
        }
    }
}

/// Σ cₖ xᵏ, four terms at a time so that the multiplications overlap.
#[inline(always)]
fn polynomial<const N: usize>(c: &[f64; N], x: f64) -> f64 {
    const { assert!(N.is_multiple_of(4)) };
    let x2 = x * x;
    let cubic = |k: usize| (c[k] + c[k + 1] * x) + (c[k + 2] + c[k + 3] * x) * x2;
    let mut k = N - 4;
    let mut sum = cubic(k);
    while k > 0 {
        k -= 4;
        sum = sum * (x2 * x2) + cubic(k);
    }
    sum
}
