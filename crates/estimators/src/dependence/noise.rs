//! The error that dependence adds to a mean over the draws.

use super::bursts::{Bursts, Share};
use super::inflation::Inflation;
use crate::Warning;
use crate::numerics::spread::Widening;
use crate::summary::blocks::{Blocks, sizes};

/// With fewer clusters of equal size than this, their scatter is known too poorly.
const FEW_CLUSTERS: f64 = 4.5;
/// Drift is sure from this score, and as bad as it gets from this excess.
const FULL_DRIFT: (f64, f64) = (2.0, 0.25);
/// A series is short if it drifts this much, or is this likely to have a long memory.
const SHORT: (f64, f64) = (0.25, 0.15);
/// Or if dependence divides its draws by over the first number, and leaves under the second.
const FEW_DRAWS: (f64, f64) = (3.0, 70.0);
/// The relative error of a correction for bursts: in a series that does not drift, and in clusters.
const SHIFT_ERROR: (f64, f64) = (0.08, 0.25);

pub struct Dependence<'a> {
    blocks: &'a Blocks,
    pub bursts: Bursts,
    /// The draws in each stretch or cluster.
    pub sizes: Vec<f64>,
    /// The number of equal clusters that these amount to. `None` for a series.
    pub clusters: Option<f64>,
    /// From 0 to 1: how clearly the series remembers more than one block's length.
    drift: f64,
}

/// How a mean over the draws varies.
pub struct Noise {
    /// Its variance if the draws were independent.
    pub variance: f64,
    pub inflation: Inflation,
    pub effective_draws: f64,
    pub warning: Option<Warning>,
}

impl<'a> Dependence<'a> {
    pub fn new(blocks: &'a Blocks) -> Self {
        let (bursts, sizes) = (Bursts::new(blocks), sizes(blocks.parts()));
        let even =
            sizes.iter().sum::<f64>().powi(2) / sizes.iter().map(|size| size * size).sum::<f64>();
        let ramps = [blocks.drift.score / FULL_DRIFT.0, blocks.drift.excess / FULL_DRIFT.1];
        let drift =
            bursts.chance() * ramps.iter().map(|ramp| ramp.clamp(0.0, 1.0)).product::<f64>();
        Self { blocks, bursts, sizes, clusters: blocks.stretches.is_none().then_some(even), drift }
    }

    /// The chance that two draws from different blocks share a state, which no burst can raise.
    pub fn distant_coincidence(&self) -> f64 {
        let (sizes, cells) = (sizes(&self.blocks.cells), &self.blocks.cells);
        let n: f64 = sizes.iter().sum();
        let pairs =
            cells.iter().map(|c| (c.states * c.draws) as f64 * (c.class.count - c.draws) as f64);
        (pairs.sum::<f64>() + 1.0) / (sizes.iter().map(|size| size * (n - size)).sum::<f64>() + 1.0)
    }

    /// For the mean of a term that each draw has from the class of its state.
    pub fn noise_of(&self, term: impl Fn(&Share) -> f64) -> Noise {
        let terms: Vec<f64> = self.bursts.classes.iter().map(term).collect();
        let classes = self.blocks.parts().chunk_by(|a, b| a.class == b.class).zip(terms);
        self.noise(classes.flat_map(|(cells, term)| {
            cells.iter().map(move |c| (c.block as usize, (c.draws * c.states) as f64, term))
        }))
    }

    /// For the mean of any terms, given as (stretch or cluster, draws, their term).
    pub fn noise(&self, terms: impl Iterator<Item = (usize, f64, f64)> + Clone) -> Noise {
        let n: f64 = self.sizes.iter().sum();
        let mean = terms.clone().map(|(_, draws, term)| draws * term).sum::<f64>() / n;
        let (mut sums, mut variance) = (vec![0.0; self.sizes.len()], 0.0);
        for (part, draws, term) in terms {
            sums[part] += draws * (term - mean);
            variance += draws * (term - mean).powi(2) / n;
        }
        let inflation = match self.clusters {
            _ if variance <= 1e-24 * mean * mean => Inflation::none(),
            Some(_) => Inflation::of_clusters(&sums, &self.sizes, variance),
            None => Inflation::of_series(&sums, n, variance, self.bursts.evidence, self.drift),
        };
        let factor = inflation.typical();
        let is_short = self.drift > SHORT.0
            || inflation.long_memory > SHORT.1
            || (factor > FEW_DRAWS.0 && n / factor < FEW_DRAWS.1);
        let warning = match self.clusters {
            Some(clusters) => (clusters < FEW_CLUSTERS).then_some(Warning::FewClusters),
            None => is_short.then_some(Warning::ShortSeries),
        };
        Noise {
            variance: variance / n,
            inflation,
            effective_draws: (n / factor).round().max(1.0),
            warning,
        }
    }

    /// All that is to be added to an estimate, given its correction for bursts and any variance of
    /// that. Where a series drifts, about as many bursts again are longer than a block and unseen.
    pub fn widening(&self, noise: &Noise, shift: f64, variance: f64) -> Widening {
        let error = shift
            * if self.clusters.is_some() { SHIFT_ERROR.1 } else { SHIFT_ERROR.0 + self.drift };
        let added = |&(weight, factor): &(f64, f64)| {
            (weight, variance + error * error + (factor - 1.0) * noise.variance)
        };
        Widening {
            shift: shift * (1.0 + self.drift),
            variances: noise.inflation.nodes.iter().map(added).collect(),
            third: 2.0 * error.powi(3),
        }
    }
}
