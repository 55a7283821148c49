//! The vector kernels against the scalar functions.
#![cfg(test)]

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use special_fns::kernel::{self, Logarithm, Remainders};
use special_fns::{digamma, lgamma, trigamma};

/// Applies `f` in a vectorised loop, and checks that one value at a time gives the same bits.
fn vector(inputs: &[f64], f: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    let mut outputs = inputs.to_vec();
    kernel::vectorised(
        #[inline(always)]
        || outputs.iter_mut().for_each(|x| *x = f(*x)),
    );
    for (&x, y) in inputs.iter().zip(&outputs) {
        assert_eq!(f(std::hint::black_box(x)).to_bits(), y.to_bits());
    }
    inputs.iter().copied().zip(outputs).collect()
}

fn powers_of_ten(range: std::ops::Range<f64>) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(range.prop_map(|p| 10_f64.powf(p)), 1..70)
}

fn assert_close(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn ln_matches(inputs in prop_oneof![powers_of_ten(-300.0..300.0), powers_of_ten(-1.0..1.0)]) {
        for (x, y) in vector(&inputs, kernel::ln) {
            assert_close(y, x.ln(), 5e-16 * y.abs());
        }
    }

    #[test]
    fn ln_of_one_plus_matches(inputs in powers_of_ten(-20.0..3.0)) {
        for (u, y) in vector(&inputs, |u| Logarithm::of_one_plus(u).value) {
            assert_close(y, u.ln_1p(), 7e-16 * y);
        }
        for (u, y) in vector(&inputs, |u| Logarithm::of_one_plus(u).shortfall) {
            let series = || (2..60).rev().map(|k| -(-u).powi(k) / f64::from(k)).sum();
            assert_close(y, if u < 0.5 { series() } else { u.ln_1p() - u }, -4e-15 * y);
        }
    }

    #[test]
    fn exp_matches(inputs in prop::collection::vec(-700.0..700.0_f64, 1..70)) {
        for (x, y) in vector(&inputs, kernel::exp) {
            assert_close(y, x.exp(), 6e-16 * y);
        }
    }

    #[test]
    fn remainders_match(inputs in prop_oneof![powers_of_ten(0.0..1.5), powers_of_ten(0.0..18.0)]) {
        for (z, r) in vector(&inputs, |z| Remainders::at(z).lgamma) {
            let stirling = (z - 0.5) * z.ln() - z + 0.5 * std::f64::consts::TAU.ln();
            assert_close(stirling + r, lgamma(z).unwrap(), 1e-14 * stirling.max(1.0));
        }
        for (z, psi) in vector(&inputs, |z| kernel::ln(z) - Remainders::at(z).digamma) {
            assert_close(psi, digamma(z).unwrap(), 1e-14 * psi.max(1.0));
        }
        for (z, r) in vector(&inputs, |z| Remainders::at(z).trigamma) {
            assert_close(1.0 + r, z * trigamma(z).unwrap(), 1e-14);
        }
        for (z, r) in vector(&inputs, |z| Remainders::at(z).tetragamma) {
            let slope = (trigamma(z * 1.00001).unwrap() - trigamma(z * 0.99999).unwrap()) / 2e-5;
            assert_close(1.0 + r, -z * slope, 1e-8);
        }
    }
}
