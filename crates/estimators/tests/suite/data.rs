//! Samples to test on.

use estimators::{Alphabet, Fingerprint, Options};
use proptest::test_runner::{Config, RngSeed};
use pyp_sampler::{Distribution, Stream};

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
