//! Samples to test on.

use estimators::{Alphabet, Answer, Fingerprint, Options};
use proptest::test_runner::{Config, RngSeed};
use pyp_sampler::{Distribution, Stream};
use rand::RngExt;
use rand_distr::{Distribution as _, Poisson};
use rand_pcg::Pcg64;

pub fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split(',').collect())
}

/// A reference sample.
pub fn sample(name: &str) -> Fingerprint {
    let pairs = rows(include_str!("../data/samples.csv")).filter(|row| row[0] == name);
    Fingerprint::from_pairs(pairs.map(|row| (row[1].parse().unwrap(), row[2].parse().unwrap())))
        .unwrap()
}

pub fn draw(distribution: &Distribution, n: usize, stream: &mut Stream) -> Fingerprint {
    Fingerprint::from_samples(distribution.draws(stream).take(n)).unwrap()
}

pub fn alphabet(size: f64) -> Options {
    Options::default().with_alphabet(Alphabet::new(size).unwrap())
}

/// `cases` cases from a fixed seed. `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |more| more.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Independent Poisson counts with these weights, about `n` draws in all, and the true entropy.
pub fn poisson_sample(weights: &[f64], n: f64, rng: &mut Pcg64) -> (Fingerprint, f64) {
    let total: f64 = weights.iter().sum();
    let counts = weights.iter().map(|w| Poisson::new(n * w / total).unwrap().sample(rng) as u64);
    let entropy = weights.iter().map(|w| w / total * (total / w).ln()).sum();
    (Fingerprint::from_counts(counts).unwrap(), entropy)
}

pub fn zipf(exponent: f64, states: u32) -> Vec<f64> {
    (1..=states).map(|rank| f64::from(rank).powf(-exponent)).collect()
}

pub fn pairs(pairs: &[(u64, u64)]) -> Fingerprint {
    Fingerprint::from_pairs(pairs.iter().copied()).unwrap()
}

pub fn holds(answer: &Answer, truth: f64) -> bool {
    answer.lower <= truth && answer.upper.is_none_or(|upper| truth <= upper)
}

/// Whether all its numbers are finite, and in order from `least` up.
pub fn is_sound(answer: &Answer, least: f64) -> bool {
    let upper = answer.upper.unwrap_or(f64::MAX);
    [least, answer.lower, answer.value, upper, f64::MAX].is_sorted()
        && answer.sd.is_none_or(|sd| (0.0..f64::MAX).contains(&sd))
        && answer.p_value.is_none_or(|p| (0.0..=1.0).contains(&p))
}

/// Each draw repeats the one before with this chance, and is otherwise uniform.
pub fn sticky(states: u32, stay: f64, n: usize, rng: &mut Pcg64) -> Vec<u32> {
    let mut state = 0;
    let step = |_| {
        state = if rng.random_bool(stay) { state } else { rng.random_range(0..states) };
        state
    };
    (0..n).map(step).collect()
}
