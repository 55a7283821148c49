//! Times Coincide's estimators and arco's NSB. Each line of output is `name seconds entropy sd`.
//!
//! `native estimate ALPHABET COUNT:STATES...` takes a fingerprint, and `native integers FILE` a
//! file of little-endian 64-bit draws.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use estimators::{Alphabet, Estimator, Fingerprint, Options};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Prints the time of one call in the best of nine rounds, each of at least 20 ms.
fn time(name: &str, call: impl Fn() -> Outcome<(f64, Option<f64>)>) -> Outcome<()> {
    let (entropy, sd) = call()?;
    let mut best = f64::MAX;
    for _ in 0..9 {
        let (start, mut calls) = (Instant::now(), 0.0);
        while start.elapsed().as_millis() < 20 {
            black_box(call()?);
            calls += 1.0;
        }
        best = best.min(start.elapsed().as_secs_f64() / calls);
    }
    println!("{name} {best} {entropy} {}", sd.unwrap_or(f64::NAN));
    Ok(())
}

fn estimate(alphabet: &str, pairs: &[String]) -> Outcome<()> {
    let parse = |pair: &String| -> Outcome<(u64, u64)> {
        let (count, states) = pair.split_once(':').ok_or("expected COUNT:STATES")?;
        Ok((count.parse()?, states.parse()?))
    };
    let pairs = pairs.iter().map(parse).collect::<Outcome<Vec<_>>>()?;
    let bounded = Options::default().with_alphabet(alphabet.parse::<Alphabet>()?);
    let free = Options::default();
    for (estimator, options) in
        [(Estimator::Nsb, bounded), (Estimator::Pym, free), (Estimator::Auto, free)]
    {
        time(estimator.name(), || {
            let sample = Fingerprint::from_pairs(black_box(&pairs).iter().copied())?;
            let estimate = estimator.estimate_with(&sample, &options)?;
            Ok((estimate.entropy(), estimate.sd()))
        })?;
    }
    let statistics = *Fingerprint::from_pairs(pairs.iter().copied())?.statistics();
    for estimator in [Estimator::Apym, Estimator::Ansb] {
        time(estimator.name(), || {
            Ok((estimator.estimate_from_statistics(black_box(&statistics), &free)?.entropy(), None))
        })?;
    }
    #[cfg(feature = "arco")]
    peer(alphabet, &pairs)?;
    Ok(())
}

#[cfg(feature = "arco")]
fn peer(alphabet: &str, pairs: &[(u64, u64)]) -> Outcome<()> {
    use arco::metrics::nsb::{NsbConfig, nsb_entropy};

    let counts: Vec<_> = pairs.iter().flat_map(|&(m, f)| vec![m as usize; f as usize]).collect();
    let config = NsbConfig { k: alphabet.parse()?, ..NsbConfig::default() };
    time("arco", || Ok((nsb_entropy(black_box(&counts), &config) * std::f64::consts::LN_2, None)))
}

fn integers(file: &str) -> Outcome<()> {
    let draws: Vec<_> =
        std::fs::read(file)?.as_chunks().0.iter().map(|&b| u64::from_le_bytes(b)).collect();
    time("coincide", || Ok((Fingerprint::from_integers(&draws)?.statistics().s0(), None)))
}

fn main() -> Outcome<()> {
    match &std::env::args().collect::<Vec<_>>()[..] {
        [_, task, alphabet, pairs @ ..] if task == "estimate" => estimate(alphabet, pairs),
        [_, task, file] if task == "integers" => integers(file),
        _ => Err("usage: native estimate ALPHABET COUNT:STATES... | native integers FILE".into()),
    }
}
