//! Joint tables of known counts, and plots to sample whole.

use std::path::Path;

use foldhash::HashMap;
use pyp_sampler::Stream;

use super::laws::{Law, below, normal};
use super::score::Data;
use super::sources;
use crate::Error;

pub struct Table {
    pub name: String,
    /// How it is defined, or whom to credit for it.
    pub origin: String,
    pub data: Data,
    /// (x, y, count), with each pair once.
    pub cells: Vec<[u64; 3]>,
}

/// The entropy of the frequencies of these items, each with its count.
pub fn entropy_of<T: std::hash::Hash + Ord>(items: impl Iterator<Item = (T, u64)>) -> f64 {
    let mut counts = HashMap::<T, u64>::default();
    items.for_each(|(item, count)| *counts.entry(item).or_default() += count);
    estimators::Fingerprint::from_counts(counts.into_values()).map_or(0.0, |f| f.statistics().s0())
}

/// A hundred plots, as y, in which each state's abundance is scattered by a log-normal factor.
pub fn synthetic_plots(seed: u64) -> Vec<Table> {
    let s = &mut Stream::new(seed, u64::MAX - 2);
    let kinds = [
        ("patchy", 500, 1.0, 1.5, 300.0),
        ("mild", 5000, 1.0, 0.5, 200.0),
        ("private", 20_000, 0.8, 3.0, 1000.0),
        ("even", 40, 0.3, 0.7, 100.0),
    ];
    let table = |(name, states, exponent, scatter, size): (&str, u32, f64, f64, f64)| {
        let mut counts = std::collections::BTreeMap::<_, u64>::new();
        for plot in 0..100 {
            let weight = |rank| f64::from(rank).powf(-exponent) * (scatter * normal(s)).exp();
            let law = Law::weighted((1..=states).map(weight));
            for _ in 0..(size * (0.5 * normal(s)).exp()) as usize {
                *counts.entry((law.draw(s), plot)).or_default() += 1;
            }
        }
        let origin = format!(
            "plots of about {size} draws from {states} states, scattered with σ = {scatter}"
        );
        let cells = counts.into_iter().map(|((x, y), count)| [x, y, count]).collect();
        Table { name: name.into(), origin, data: Data::Synthetic, cells }
    };
    kinds.into_iter().map(table).collect()
}

impl Table {
    /// The entropy of x, of y and of both.
    pub fn entropies(&self) -> [f64; 3] {
        let of =
            |key: fn(&[u64; 3]) -> [u64; 2]| entropy_of(self.cells.iter().map(|c| (key(c), c[2])));
        [of(|c| [c[0], 0]), of(|c| [c[1], 0]), of(|c| [c[0], c[1]])]
    }

    /// The total count of each x or each y.
    pub fn margin(&self, side: usize) -> HashMap<u64, f64> {
        let mut totals = HashMap::<u64, f64>::default();
        self.cells.iter().for_each(|cell| *totals.entry(cell[side]).or_default() += cell[2] as f64);
        totals
    }

    pub fn total(&self) -> f64 {
        self.cells.iter().map(|cell| cell[2] as f64).sum()
    }

    /// By the number of values of y.
    pub fn shape(&self) -> &'static str {
        match self.margin(1).len() {
            ..=2 => "two",
            3..=50 => "few",
            _ => "many",
        }
    }
}

/// The synthetic tables, then any real ones.
pub fn joint(data: Option<&Path>, seed: u64) -> Result<Vec<Table>, Error> {
    let mut tables = channels(seed);
    for (index, s) in
        data.map_or(Ok(Vec::new()), |d| sources::read(&d.join("joint")))?.iter().enumerate()
    {
        let (name, origin) = (s.name.clone(), s.origin.clone());
        tables.push(Table { name, origin, data: Data::real(index), cells: s.numbers().collect() });
    }
    Ok(tables)
}

/// Tables in which x follows a power law, and y follows x in some way.
fn channels(seed: u64) -> Vec<Table> {
    let s = &mut Stream::new(seed, u64::MAX - 3);
    let mut table = |name: &str,
                     origin: &str,
                     (states, exponent): (u32, f64),
                     row: &mut dyn FnMut(u32, &mut Stream) -> Vec<f64>| {
        let mut cells = Vec::new();
        for x in 0..states {
            let weights = row(x, s);
            let scale = 1e12 * f64::from(x + 1).powf(-exponent) / weights.iter().sum::<f64>();
            cells.extend(weights.iter().zip(0..).map(|(w, y)| [x.into(), y, (scale * w) as u64]));
        }
        cells.retain(|cell| cell[2] > 0);
        let origin = format!("{states} values of x, as rank^−{exponent}; {origin}");
        Table { name: name.into(), origin, data: Data::Synthetic, cells }
    };
    let noisy = |values: usize, right: usize, kept: f64| -> Vec<f64> {
        (0..values)
            .map(|y| (1.0 - kept) / values as f64 + if y == right { kept } else { 0.0 })
            .collect()
    };
    let scattered = |values: u32, exponent: f64, sd: f64, s: &mut Stream| -> Vec<f64> {
        (1..=values).map(|y| f64::from(y).powf(-exponent) * (sd * normal(s)).exp()).collect()
    };
    vec![
        table("map_2", "y is a random function onto 2 values", (5000, 0.8), &mut |_, s| {
            noisy(2, below(2, s), 1.0)
        }),
        table("map_200", "y is a random function onto 200 values", (3000, 1.0), &mut |_, s| {
            noisy(200, below(200, s), 1.0)
        }),
        table(
            "channel_10",
            "y is a function onto 10 values, or 40% of the time noise",
            (1000, 0.7),
            &mut |_, s| noisy(10, below(10, s), 0.6),
        ),
        table("channel_300", "y is x, or half of the time noise", (300, 0.5), &mut |x, _| {
            noisy(300, x as usize, 0.5)
        }),
        table(
            "parity",
            "y is the parity of its bits, flipped one time in ten",
            (4096, 0.0),
            &mut |x, _| noisy(2, x.count_ones() as usize % 2, 0.8),
        ),
        table(
            "few_strong_2",
            "one in 20 decides a binary y, and the rest are idle",
            (2000, 0.5),
            &mut |x, s| noisy(2, below(2, s), if x % 20 == 7 { 0.95 } else { 0.0 }),
        ),
        table(
            "few_strong_30",
            "one in 20 decides among 30 values, and the rest are idle",
            (500, 0.3),
            &mut |x, s| noisy(30, below(30, s), if x % 20 == 7 { 0.9 } else { 0.0 }),
        ),
        table(
            "lifts_2",
            "2 values of y, with log-normal lifts of σ = 1",
            (20_000, 1.0),
            &mut |_, s| scattered(2, 0.0, 1.0, s),
        ),
        table(
            "lifts_8",
            "8 values of y, with log-normal lifts of σ = 0.7",
            (2000, 1.0),
            &mut |_, s| scattered(8, 1.0, 0.7, s),
        ),
        table(
            "lifts_400",
            "400 values of y, with log-normal lifts of σ = 2",
            (1000, 1.0),
            &mut |_, s| scattered(400, 1.0, 2.0, s),
        ),
    ]
}
