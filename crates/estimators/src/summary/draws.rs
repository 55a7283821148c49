//! Observations that keep what a fingerprint drops: which state each draw is, and where it stands.
#![allow(missing_docs, reason = "public for the other crates only")]

use super::dependent::numbering;
use super::fingerprint::Design;
use super::stretches::Stretches;
use crate::dependence::{Dependence, Neighbours, Noise, OPENING};
use crate::{Error, Fingerprint};

/// In place of a state: a missing value, or a break in a series.
pub const GAP: u32 = u32::MAX;

/// How some rows of observations stand to each other.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Rows {
    /// The draws in each row, if not one. Their total fits.
    pub counts: Option<Vec<u64>>,
    pub clusters: Option<Vec<u32>>,
    /// Whether they are in order. With clusters, each is a series of its own.
    pub is_series: bool,
    /// Whether they are taken as independent, but stand as they came and may prove to be a series.
    pub is_watched: bool,
}

/// One variable: a state for each row. States are numbered from 0, with few numbers unused.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Draws {
    pub states: Vec<u32>,
    pub rows: Rows,
}

impl Rows {
    #[inline]
    pub fn count(&self, row: usize) -> u64 {
        self.counts.as_ref().map_or(1, |counts| counts[row])
    }

    pub fn are_independent(&self) -> bool {
        !self.is_series && self.clusters.is_none()
    }

    /// The rows at these places, with their clusters numbered anew.
    pub fn chosen(&self, places: &[usize]) -> Self {
        let clusters = |all: &Vec<u32>| places.iter().map(|&i| all[i]).map(numbering()).collect();
        Self {
            counts: self.counts.as_ref().map(|all| places.iter().map(|&i| all[i]).collect()),
            clusters: self.clusters.as_ref().map(clusters),
            ..*self
        }
    }
}

impl Draws {
    /// (row, state, count), with no gaps and no empty rows.
    pub fn seen(&self) -> impl Iterator<Item = (usize, u32, u64)> + Clone {
        let all = self.states.iter().enumerate().map(|(row, &s)| (row, s, self.rows.count(row)));
        all.filter(|&(_, state, count)| state != GAP && count > 0)
    }

    /// The count of each state.
    pub fn counts(&self) -> Vec<u64> {
        totals(self.seen().map(|(_, state, count)| (state, count)))
    }

    /// The fingerprint of a function of the state, with the design of the rows.
    pub fn fingerprint(&self, of: impl Fn(u32) -> u32) -> Result<Fingerprint, Error> {
        let seen = self.seen().map(|(row, state, count)| (row, of(state), count));
        if let Some(clusters) = &self.rows.clusters {
            return Fingerprint::from_clusters(seen.map(|(row, s, n)| (clusters[row], s, n)));
        }
        if self.rows.is_series {
            let mut stretches = Stretches::default();
            seen.for_each(|(_, state, count)| stretches.push(state, count));
            return Fingerprint::from_stretches(stretches);
        }
        let sample = Fingerprint::from_counts(totals(seen.clone().map(|(_, s, n)| (s, n))))?;
        let is_series =
            self.rows.is_watched && looks_ordered(&seen.map(|s| s.1).collect::<Vec<_>>(), &sample);
        Ok(if is_series { sample.with_design(Design::LooksOrdered) } else { sample })
    }

    /// How the mean of a term for each state varies. `dependence` is that of these draws.
    pub(crate) fn noise(&self, dependence: &Dependence, term: impl Fn(u32) -> f64) -> Noise {
        let mut terms = Vec::new();
        if let Some(clusters) = &self.rows.clusters {
            let mut part = numbering();
            let of = |(row, state, n)| (part(clusters[row]) as usize, n as f64, term(state));
            terms.extend(self.seen().map(of));
        } else {
            // Two terms for each stretch keep its mean and its variance.
            let mut seen = self.seen().map(|(_, state, n)| (n as f64, term(state)));
            let mut run = (0.0, 0.0);
            for (part, &size) in dependence.sizes.iter().enumerate() {
                let (mut room, mut sum, mut squares) = (size, 0.0, 0.0);
                while room > 0.0 {
                    let Some(next) = (run.0 > 0.0).then_some(run).or_else(|| seen.next()) else {
                        break;
                    };
                    let taken = next.0.min(room);
                    (run, room) = ((next.0 - taken, next.1), room - taken);
                    (sum, squares) = (sum + taken * next.1, squares + taken * next.1 * next.1);
                }
                let mean = sum / size;
                let sd = (squares / size - mean * mean).max(0.0).sqrt();
                terms.extend([mean - sd, mean + sd].map(|term| (part, 0.5 * size, term)));
            }
        }
        dependence.noise(terms.into_iter())
    }
}

/// Whether these draws, which make this sample, look like a series.
pub fn looks_ordered(states: &[u32], sample: &Fingerprint) -> bool {
    let mut neighbours = Neighbours::default();
    neighbours.extend(states);
    sample.n() == states.len() as u64
        && neighbours.look_ordered(sample, &states[..states.len().min(OPENING)])
}

/// The sum of the counts of each state, by its number.
pub fn totals(counts: impl Iterator<Item = (u32, u64)>) -> Vec<u64> {
    let mut totals = Vec::new();
    for (state, count) in counts {
        if state as usize >= totals.len() {
            totals.resize(state as usize + 1, 0);
        }
        totals[state as usize] += count;
    }
    totals
}
