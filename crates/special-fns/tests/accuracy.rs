//! The checked functions against mpmath tables and two other libraries.
#![cfg(test)]

use special_fns::{Error, digamma, lgamma, ln_rising, trigamma};

const TOLERANCE: f64 = 1e-14;

fn rows(table: &str, labels: usize) -> Vec<Vec<f64>> {
    let numbers = |line: &str| line.split(',').skip(labels).map(|v| v.parse().unwrap()).collect();
    table.lines().skip(1).map(numbers).collect()
}

#[test]
fn gamma_family_matches_mpmath() {
    let table = rows(include_str!("data/gamma.csv"), 1);
    assert!(table.len() > 600);
    let mut worst = [0.0_f64; 3];
    for row in table {
        let x = row[0];
        let near_root = [(0.5..2.5).contains(&x), (1.2..1.8).contains(&x), false];
        for (i, f) in [lgamma, digamma, trigamma].into_iter().enumerate() {
            let scale = if near_root[i] { 1.0 } else { row[i + 1].abs() };
            let error = (f(x).unwrap() - row[i + 1]).abs() / scale;
            assert!(error <= TOLERANCE, "function {i} at {x}: {error:e}");
            worst[i] = worst[i].max(error);
        }
    }
    println!("worst errors of lgamma, digamma, trigamma: {worst:?}");
}

#[test]
fn ln_rising_matches_mpmath() {
    let table = rows(include_str!("data/rising.csv"), 0);
    assert!(table.len() > 1600);
    let mut worst = 0.0_f64;
    for row in table {
        let (x, n, expected) = (row[0], row[1], row[2]);
        // The value is n times a mean of ψ, so "near a root" is measured against min(n, 1).
        let error = (ln_rising(x, n).unwrap() - expected).abs() / expected.abs().max(n.min(1.0));
        assert!(error <= TOLERANCE, "({x})_{n}: {error:e}");
        worst = worst.max(error);
    }
    println!("worst error of ln_rising: {worst:e}");
}

#[test]
fn other_libraries_agree() {
    for x in [0.3, 1.0, 2.0, 3.7, 25.0, 140.0] {
        let (log, psi) = (lgamma(x).unwrap(), digamma(x).unwrap());
        assert!((log - statrs::function::gamma::ln_gamma(x)).abs() < 1e-11);
        assert!((psi - statrs::function::gamma::digamma(x)).abs() < 1e-11);
        assert!((log - spfunc::gamma::gamma_ln(x)).abs() < 1e-8);
        assert!((psi - spfunc::gamma::digamma(x)).abs() < 1e-8);
    }
}

#[test]
fn bad_arguments_are_errors() {
    for x in [0.0, -1.5, f64::NAN, f64::INFINITY] {
        for result in [lgamma(x), digamma(x), trigamma(x), ln_rising(x, 1.0)] {
            assert!(matches!(result, Err(Error::Domain(_))));
        }
    }
    assert_eq!(ln_rising(1.0, -1.0), Err(Error::Domain(-1.0)));
    assert_eq!(ln_rising(3.0, 0.0), Ok(0.0));
    assert_eq!(trigamma(1e-200), Err(Error::Overflow));
    assert_eq!(lgamma(f64::MAX), Err(Error::Overflow));
}
