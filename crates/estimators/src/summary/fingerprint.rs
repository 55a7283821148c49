//! A sample, reduced to all that any estimator needs.

use std::hash::Hash;
use std::sync::Arc;

use foldhash::HashMap;

use super::blocks::Blocks;
use crate::{Error, Statistics};

/// For each count m, the number of states f_m that were seen exactly m times. Never empty.
///
/// One made [from a series](Self::from_series) or [from clusters](Self::from_clusters) also knows
/// how its draws depend on each other. Equality compares the counts alone.
///
/// ```
/// use estimators::Fingerprint;
///
/// let sample = Fingerprint::from_samples("abracadabra".chars())?;
/// assert_eq!(sample, Fingerprint::from_counts([5, 2, 2, 1, 1])?);
/// assert_eq!(sample.pairs(), [(1, 2), (2, 2), (5, 1)]);
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Fingerprint {
    pairs: Vec<(u64, u64)>,
    n: u64,
    statistics: Statistics,
    design: Design,
}

impl PartialEq for Fingerprint {
    fn eq(&self, other: &Self) -> bool {
        self.pairs == other.pairs
    }
}

/// What is known of how the draws depend on each other.
#[derive(Debug, Clone, Default)]
pub enum Design {
    /// They are taken to be independent.
    #[default]
    Independent,
    /// They were taken to be independent, but neighbours depend on each other.
    LooksOrdered,
    /// They were said to be a series, but are sorted by state.
    Sorted,
    /// They are a series, or come in clusters.
    Dependent(Arc<Blocks>),
}

impl Fingerprint {
    /// From one item for each draw.
    pub fn from_samples<T: Hash + Eq>(samples: impl IntoIterator<Item = T>) -> Result<Self, Error> {
        let mut counts = HashMap::<T, u64>::default();
        for sample in samples {
            *counts.entry(sample).or_default() += 1;
        }
        Self::from_counts(counts.into_values())
    }

    /// From one integer for each draw. The same as [`from_samples`](Self::from_samples), but
    /// several times faster on a long slice, and parallel.
    pub fn from_integers(samples: &[u64]) -> Result<Self, Error> {
        Self::from_counts(super::integers::count(samples).entries().map(|entry| entry.1))
    }

    /// From one count for each state. Zeros are ignored.
    pub fn from_counts(counts: impl IntoIterator<Item = u64>) -> Result<Self, Error> {
        // Nearly all states have small counts, which need no hashing.
        let mut small = [0; 128];
        let mut large = HashMap::<u64, u64>::default();
        for count in counts {
            match usize::try_from(count).ok().and_then(|count| small.get_mut(count)) {
                Some(states) => *states += 1,
                None => *large.entry(count).or_default() += 1,
            }
        }
        Self::from_pairs((0..).zip(small).chain(large))
    }

    /// From (count, states) pairs in any order. Pairs of equal count add up; zeros are ignored.
    pub fn from_pairs(pairs: impl IntoIterator<Item = (u64, u64)>) -> Result<Self, Error> {
        let mut pairs: Vec<_> = pairs.into_iter().filter(|&(m, f)| m > 0 && f > 0).collect();
        let total = pairs.iter().try_fold(0_u64, |n, &(m, f)| n.checked_add(m.checked_mul(f)?));
        let n = total.ok_or(Error::Overflow)?;
        if n == 0 {
            return Err(Error::Empty);
        }
        pairs.sort_unstable();
        pairs.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 += if same { next.1 } else { 0 };
            same
        });
        // A file may hold a million samples.
        pairs.shrink_to_fit();
        Ok(Self { statistics: Statistics::of(&pairs, n), pairs, n, design: Design::Independent })
    }

    /// From (count, states) pairs whose states need not be whole. What rounding leaves is carried on.
    pub(crate) fn from_expected(pairs: impl Iterator<Item = (u64, f64)>) -> Result<Self, Error> {
        Self::from_pairs(pairs.scan(0.0, |carried, (count, states)| {
            let whole = (states + *carried).round().max(0.0);
            *carried += states - whole;
            Some((count, whole as u64))
        }))
    }

    /// The (count, states) pairs, by ascending count.
    pub fn pairs(&self) -> &[(u64, u64)] {
        &self.pairs
    }

    /// N, the number of draws.
    pub fn n(&self) -> u64 {
        self.n
    }

    /// f_m, the number of states seen exactly `count` times.
    pub fn states_with(&self, count: u64) -> u64 {
        self.pairs.binary_search_by_key(&count, |pair| pair.0).map_or(0, |i| self.pairs[i].1)
    }

    /// K_m, the number of states seen at least `count` times.
    pub fn states_with_at_least(&self, count: u64) -> u64 {
        self.pairs.iter().filter(|pair| pair.0 >= count).map(|pair| pair.1).sum()
    }

    /// Good and Turing's estimate of the probability that the states seen hold: 1 − f₁ / N.
    pub fn coverage(&self) -> f64 {
        1.0 - self.states_with(1) as f64 / self.n as f64
    }

    /// The five statistics.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// Not a stable interface.
    #[doc(hidden)]
    pub fn design(&self) -> &Design {
        &self.design
    }

    /// Not a stable interface.
    #[doc(hidden)]
    pub fn with_design(self, design: Design) -> Self {
        Self { design, ..self }
    }

    /// The pairs as floats.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (f64, f64)> + Clone + '_ {
        self.pairs.iter().map(|&(m, f)| (m as f64, f as f64))
    }
}
