//! Simulation against closed forms. Each comparison allows 4.5 standard errors, so a correct
//! sampler with a fresh seed would fail one in about 150,000 of them.
#![cfg(test)]

use std::collections::HashSet;

use pyp_sampler::{Error, PitmanYor, Stream};
use special_fns::{digamma, ln_rising, trigamma};

const PROCESSES: [(f64, f64); 5] = [(0.0, 5.0), (0.4, 10.0), (0.6, 0.0), (0.9, 1.0), (0.5, -0.3)];

fn assert_mean(values: &[f64], expected: f64) {
    let n = values.len() as f64;
    let mean = values.iter().sum::<f64>() / n;
    let error = (values.iter().map(|v| (v - mean).powi(2)).sum::<f64>() / (n * (n - 1.0))).sqrt();
    assert!((mean - expected).abs() <= 4.5 * error, "{mean} ± {error} is not {expected}");
}

fn prior_variance(d: f64, alpha: f64) -> f64 {
    ((1.0 - d) * trigamma(1.0 - d).unwrap()) / (alpha + 1.0) - trigamma(alpha + 1.0).unwrap()
}

#[test]
fn distinct_states_match_however_few_sticks_are_broken() {
    let n = 200;
    for (d, alpha) in PROCESSES {
        let expected = if d == 0.0 {
            alpha * (digamma(alpha + n as f64).unwrap() - digamma(alpha).unwrap())
        } else {
            let rising = |x| ln_rising(x, n as f64 - 1.0).unwrap();
            ((alpha + d) * (rising(alpha + d + 1.0) - rising(alpha + 1.0)).exp() - alpha) / d
        };
        for sticks in [0, 3, 300] {
            let distinct = |i| {
                let mut stream = Stream::new(1, i);
                let process = PitmanYor::new(d, alpha).unwrap();
                let distribution = process.distribution_with_sticks(sticks, &mut stream);
                distribution.draws(&mut stream).take(n).collect::<HashSet<_>>().len() as f64
            };
            assert_mean(&(0..1500).map(distinct).collect::<Vec<_>>(), expected);
        }
    }
}

#[test]
fn entropy_has_the_prior_mean_and_variance() {
    let sticks = 400;
    for (d, alpha) in PROCESSES {
        let mean = digamma(alpha + 1.0).unwrap() - digamma(1.0 - d).unwrap();
        let (mut entropies, mut squares) = (Vec::new(), Vec::new());
        for i in 0..4000 {
            let process = PitmanYor::new(d, alpha).unwrap();
            let drawn = process.distribution_with_sticks(sticks, &mut Stream::new(2, i));
            let unresolved =
                drawn.remainder().powi(2) * prior_variance(d, alpha + sticks as f64 * d);
            entropies.push(drawn.entropy());
            squares.push((drawn.entropy() - mean).powi(2) + unresolved);
        }
        assert_mean(&entropies, mean);
        assert_mean(&squares, prior_variance(d, alpha));
    }
}

#[test]
fn weights_are_ranked_bounded_in_number_and_drawn_in_proportion() {
    let mut stream = Stream::new(3, 0);
    let drawn = PitmanYor::new(0.9, 1.0).unwrap().distribution(&mut stream);
    let weights = drawn.weights();
    assert_eq!(weights.len(), 1 << 20);
    assert!(weights.is_sorted_by(|a, b| a >= b));
    assert!((weights.iter().sum::<f64>() + drawn.remainder() - 1.0).abs() < 1e-10);
    let draws: Vec<u64> = drawn.draws(&mut stream).take(100_000).collect();
    let hits = |f: fn(u64) -> bool| draws.iter().map(|&x| f64::from(f(x))).collect::<Vec<_>>();
    assert_mean(&hits(|x| x == 0), weights[0]);
    assert_mean(&hits(|x| x >= 1 << 20), drawn.remainder());
}

#[test]
fn extreme_parameters_stay_finite() {
    for (d, alpha) in [(0.0, 1e-320), (0.0, 1e300), (1.0 - 1e-16, 0.0), (0.5, -0.499_999_999)] {
        let mut stream = Stream::new(4, 0);
        let drawn = PitmanYor::new(d, alpha).unwrap().distribution_with_sticks(100, &mut stream);
        assert!(drawn.entropy().is_finite() && drawn.entropy() >= 0.0, "{d}, {alpha}");
        assert_eq!(drawn.draws(&mut stream).take(50).count(), 50);
    }
}

#[test]
fn bad_parameters_are_named() {
    for d in [-0.1, 1.0, f64::NAN] {
        assert!(matches!(PitmanYor::new(d, 1.0), Err(Error::Discount(_))));
    }
    for alpha in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(PitmanYor::dirichlet(alpha), Err(Error::Concentration(_))));
    }
}

#[test]
fn seeded_draws_are_pinned() {
    let draws = |seed, index| {
        let mut stream = Stream::new(seed, index);
        let drawn = PitmanYor::new(0.5, 3.0).unwrap().distribution_with_sticks(50, &mut stream);
        drawn.draws(&mut stream).take(8).collect::<Vec<_>>()
    };
    assert_eq!(draws(1, 0), [6, 3, 50, 1, 0, 0, 5, 0]);
    assert_ne!(draws(1, 0), draws(1, 1));
    assert_ne!(draws(1, 0), draws(2, 0));
}
