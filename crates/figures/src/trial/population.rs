//! Distributions of known entropy to draw from.

use std::fs;
use std::path::Path;

use estimators::Fingerprint;
use pyp_sampler::{Distribution, PitmanYor, Stream};
use statrs::distribution::{ContinuousCDF, Normal};

use super::sources::{self, Source as Listed};
use crate::Error;
use crate::paper::comparison::typical;

pub struct Population {
    pub name: String,
    /// How it is defined, or whom to credit for it.
    pub origin: String,
    pub entropy: f64,
    /// Var ln q.
    pub variance: f64,
    /// The number of individuals in a real population.
    pub total: f64,
    /// Its field of study, if it played no part in the design of `auto`.
    pub field: Option<String>,
    source: Source,
}

enum Source {
    /// Runs of equally probable states: the probability up to the end of each, and its states.
    Runs(Vec<(f64, f64)>),
    Process(Distribution),
}

impl Population {
    /// From (weight, states) pairs.
    fn finite(name: &str, origin: &str, pairs: impl Iterator<Item = (f64, f64)> + Clone) -> Self {
        let total: f64 = pairs.clone().map(|(weight, states)| weight * states).sum();
        let terms =
            pairs.map(|(weight, states)| (weight * states / total, (total / weight).ln(), states));
        let entropy: f64 = terms.clone().map(|(mass, surprise, _)| mass * surprise).sum();
        let variance =
            terms.clone().map(|(mass, surprise, _)| mass * (surprise - entropy).powi(2)).sum();
        let runs = terms.scan(0.0, |sum, (mass, _, states)| {
            *sum += mass;
            Some((*sum, states))
        });
        let source = Source::Runs(runs.collect());
        Self {
            name: name.into(),
            origin: origin.into(),
            entropy,
            variance,
            total,
            field: None,
            source,
        }
    }

    fn ranked(name: &str, origin: &str, states: u32, weight: impl Fn(f64) -> f64) -> Self {
        let pairs = (1..=states).map(|rank| (weight(rank.into()), 1.0));
        Self { total: f64::INFINITY, ..Self::finite(name, origin, pairs) }
    }

    fn process(name: &str, (d, alpha): (f64, f64), stream: &mut Stream) -> Result<Self, Error> {
        let distribution = typical(PitmanYor::new(d, alpha)?, stream);
        let (entropy, rest) = (distribution.entropy(), distribution.remainder());
        let weights = distribution.weights().iter().filter(|&&q| q > 0.0);
        let explicit: f64 = weights.clone().map(|q| -q * q.ln()).sum();
        // The remainder counts at its mean surprise.
        let of_rest =
            if rest > 1e-9 { rest * ((entropy - explicit) / rest - entropy).powi(2) } else { 0.0 };
        let variance = weights.map(|q| q * (q.ln() + entropy).powi(2)).sum::<f64>() + of_rest;
        let (origin, source) = (
            format!("a typical draw from PYP(d = {d}, α = {alpha})"),
            Source::Process(distribution),
        );
        Ok(Self {
            name: name.into(),
            origin,
            entropy,
            variance,
            total: f64::INFINITY,
            field: None,
            source,
        })
    }

    pub fn is_pitman_yor(&self) -> bool {
        matches!(self.source, Source::Process(_))
    }

    /// `n` draws with replacement.
    pub fn sample(&self, n: usize, stream: &mut Stream) -> Result<Fingerprint, Error> {
        Ok(match &self.source {
            Source::Process(distribution) => {
                Fingerprint::from_samples(distribution.draws(stream).take(n))
            }
            Source::Runs(runs) => Fingerprint::from_samples((0..n).map(|_| {
                let u = stream.uniform();
                let run = runs.partition_point(|run| run.0 <= u).min(runs.len() - 1);
                (run as u64) << 40 | (stream.uniform() * runs[run].1) as u64
            })),
        }?)
    }

    /// The sum over its states of a function of their probability. `None` for an endless process.
    pub fn sum(&self, function: impl Fn(f64) -> f64) -> Option<f64> {
        let Source::Runs(runs) = &self.source else { return None };
        let starts = [0.0].into_iter().chain(runs.iter().map(|run| run.0));
        Some(
            runs.iter()
                .zip(starts)
                .map(|(&(end, states), start)| states * function((end - start) / states))
                .sum(),
        )
    }
}

/// The distributions that `sources.csv` lists in this folder.
pub fn listed(folder: &Path) -> Result<Vec<Population>, Error> {
    let population = |source: Listed| {
        let pairs: Vec<_> = source.numbers().map(|[m, f]| (m as f64, f as f64)).collect();
        Population {
            field: Some(source.field.clone()),
            ..Population::finite(&source.name, &source.origin, pairs.into_iter())
        }
    };
    Ok(sources::read(folder)?.into_iter().map(population).collect())
}

pub fn synthetic(seed: u64) -> Result<Vec<Population>, Error> {
    let mut stream = Stream::new(seed, u64::MAX);
    let log_normal = |rank: f64| (2.0 * Normal::standard().inverse_cdf((rank - 0.5) / 1e4)).exp();
    let two_level = |rank: f64| if rank <= 50.0 { 100.0 } else { 1.0 };
    Ok(vec![
        Population::ranked("uniform", "1000 states", 1000, |_| 1.0),
        Population::ranked("zipf_0.5", "rank^−0.5 on 10⁴ states", 10_000, |r| r.powf(-0.5)),
        Population::ranked("zipf_1", "1 / rank on 10⁵ states", 100_000, f64::recip),
        Population::ranked("zipf_1.5", "rank^−1.5 on 10⁶ states", 1_000_000, |r| r.powf(-1.5)),
        Population::ranked("log_normal", "σ = 2 on 10⁴ states", 10_000, log_normal),
        Population::ranked("geometric", "exp(−rank / 300)", 12_000, |r| (-r / 300.0).exp()),
        Population::ranked("two_level", "50 states hold half, 5000 the rest", 5050, two_level),
        Population::process("dp", (0.0, 400.0), &mut stream)?,
        Population::process("pyp_0.4", (0.4, 100.0), &mut stream)?,
        Population::process("pyp_0.6", (0.6, 10.0), &mut stream)?,
    ])
}

/// Each CSV file in `folder`, credited from the table in its `SOURCES.md`. A folder that holds
/// `populations` and `wide` gives those of both.
pub fn real(folder: &Path) -> Result<Vec<Population>, Error> {
    if folder.join("wide").is_dir() {
        let mut all = real(&folder.join("populations"))?;
        all.extend(listed(&folder.join("wide"))?);
        return Ok(all);
    }
    let entries = fs::read_dir(folder).and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<_> = entries.map_err(|cause| Error::File(folder.into(), cause))?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "csv"));
    paths.sort();
    let sources = fs::read_to_string(folder.join("SOURCES.md")).unwrap_or_default();
    let read = |path: &Path| -> Result<Population, Box<dyn std::error::Error>> {
        let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(path)?;
        if reader.headers()? != vec!["count", "states"] {
            return Err("the header must be count,states".into());
        }
        let sample = Fingerprint::from_pairs(reader.deserialize().collect::<Result<Vec<_>, _>>()?)?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        // The name goes into CSV and Markdown.
        let name = stem.replace(|c: char| !c.is_alphanumeric() && c != '.', "_");
        let pairs = sample.pairs().iter().map(|&(m, f)| (m as f64, f as f64));
        Ok(Population::finite(&name, &credit(&sources, &stem).unwrap_or_default(), pairs))
    };
    paths
        .into_iter()
        .map(|path| read(&path).map_err(|e| Error::Population(path, e.to_string())))
        .collect()
}

fn credit(sources: &str, stem: &str) -> Option<String> {
    let mut rows = sources.lines().map(|row| row.split('|').map(str::trim).collect::<Vec<_>>());
    let header = rows.find(|row| row.contains(&"credit"))?;
    let row = rows.find(|row| row.contains(&format!("`{stem}.csv`").as_str()))?;
    let cells = header.iter().zip(row).filter(|(name, _)| ["credit", "licence"].contains(name));
    Some(cells.map(|(name, cell)| format!("{name}: {cell}")).rev().collect::<Vec<_>>().join(". "))
}
