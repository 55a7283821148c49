//! The posterior over the tails, given the counts of the rare states.

use special_fns::kernel::{exp, vectorised};

use super::model::{BLOCK, Block, CLASSES, Recipe, STEP};
use crate::Fingerprint;
use crate::numerics::lanes::LANES;

/// All tails by ascending ρ, from `build/tails.rs`.
#[allow(clippy::approx_constant, reason = "some tabulated values happen to be near ln 2")]
static TAILS: &[Block] = include!(concat!(env!("OUT_DIR"), "/tails.rs"));

/// Endless power laws that are steeper than any of those.
static STEEP: Block = include!(concat!(env!("OUT_DIR"), "/steep.rs"));

/// The [`Recipe`] of each of the [`TAILS`].
static RECIPES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/recipes"));
/// No tail is exactly right, so the data count for at most this many repeated states.
const TRUSTED_STATES: f64 = 500.0;
/// The tails reach this many singletons for each doubleton. Sparser samples are scaled to it.
const SPARSEST: f64 = 100.0;
/// A block this far below the best in log weight is left out.
const FAINT: f32 = 16.0;

/// The relative error of ρ that the tails leave out, with many repeated rare states and with none.
/// It is skewed upwards like an exponential, as nothing in a sample bounds ρ from above.
const MODEL_ERROR: [f64; 2] = [0.04, 0.5];

pub struct Fit {
    pub singletons: f64,
    /// The states in each class, as the tails see them.
    observed: [f64; CLASSES.len()],
    /// The weight of each state in the likelihood.
    trust: f64,
    /// The factor by which f₁ was scaled down. Dividing the rates of the singletons by k while f₂
    /// stays the same multiplies f₁ by k and adds ln k to ρ.
    pub sparsity: f64,
    ln_weights: Vec<[f32; BLOCK]>,
    /// The largest log weight in each block, and in all.
    tops: Vec<f32>,
    top: f32,
}

/// Some tails of similar ρ: their posterior probability, and the mean and variance of their ρ.
pub struct Group {
    pub weight: f64,
    pub rho: f64,
    pub variance: f64,
}

impl Fit {
    pub fn new(sample: &Fingerprint) -> Self {
        Self::of_states(sample.pairs().iter().map(|&(count, states)| (count, states as f64)))
    }

    /// From (count, states) by ascending count. The states need not be whole.
    pub fn of_states(pairs: impl Iterator<Item = (u64, f64)>) -> Self {
        let mut observed = [0.0; CLASSES.len()];
        for (count, states) in pairs {
            let Some(class) = CLASSES.iter().position(|&last| count <= last) else { break };
            observed[class] += states;
        }
        let singletons = observed[0];
        let sparsity = (observed[0] / (SPARSEST * (observed[1] + 1.0))).max(1.0);
        observed[0] /= sparsity;
        let trust = 1.0 / (1.0 + observed[1..].iter().sum::<f64>() / TRUSTED_STATES);

        let counts = observed.map(|states| (trust * states) as f32);
        let mut ln_weights = vec![[0.0; BLOCK]; TAILS.len()];
        let mut tops = vec![0.0; TAILS.len()];
        vectorised(
            #[inline(always)]
            || {
                for ((block, sums), top) in TAILS.iter().zip(&mut ln_weights).zip(&mut tops) {
                    *sums = ln_weights_in(block, &counts);
                    *top = fold_lanes(sums, |a, b| if a > b { a } else { b });
                }
            },
        );
        let top = tops.iter().copied().fold(f32::MIN, f32::max);
        Self { singletons, observed, trust, sparsity, ln_weights, tops, top }
    }

    /// The relative error of ρ that the tails leave out.
    pub fn model_error(&self) -> f64 {
        MODEL_ERROR[0].hypot(MODEL_ERROR[1] / (1.0 + self.observed[1..].iter().sum::<f64>()).sqrt())
    }

    /// The blocks that matter, each with the weight of its tails relative to the best.
    fn blocks(&self) -> impl Iterator<Item = (&'static Block, [f64; BLOCK])> {
        let all = TAILS.iter().zip(&self.ln_weights).zip(&self.tops);
        all.filter(|(_, top)| **top > self.top - FAINT).map(|((block, ln_weights), _)| {
            let mut weights = [0.0; BLOCK];
            vectorised(
                #[inline(always)]
                || {
                    for (weight, ln_weight) in weights.iter_mut().zip(ln_weights) {
                        *weight = exp(f64::from(ln_weight - self.top).max(-100.0));
                    }
                },
            );
            (block, weights)
        })
    }

    /// The posterior of ρ, in ascending groups.
    pub fn groups(&self) -> Vec<Group> {
        let group = |(block, mut terms): (&Block, [f64; BLOCK])| {
            let [weight, first, second] = [(); 3].map(|()| {
                let sum = fold_lanes(&terms, |a, b| a + b);
                terms.iter_mut().zip(&block.rho).for_each(|(term, rho)| *term *= rho);
                sum
            });
            let rho = first / weight;
            Group { weight, rho, variance: (second / weight - rho * rho).max(0.0) }
        };
        let mut groups: Vec<Group> = self.blocks().map(group).collect();
        let (total, shift) = (groups.iter().map(|g| g.weight).sum::<f64>(), self.sparsity.ln());
        for group in &mut groups {
            (group.weight, group.rho) = (group.weight / total, group.rho + shift);
        }
        groups
    }

    /// Tails at evenly spaced quantiles of the posterior, each as (ln λ, weight) pairs.
    pub fn tails(&self, count: usize) -> Vec<Vec<(f64, f64)>> {
        let places = (0..TAILS.len()).filter(|&block| self.tops[block] > self.top - FAINT);
        let all = places
            .zip(self.blocks())
            .flat_map(|(block, (_, weights))| (block * BLOCK..).zip(weights));
        let all: Vec<(usize, f64)> = all.collect();
        let step = all.iter().map(|tail| tail.1).sum::<f64>() / count as f64;
        let (mut tails, mut passed) = (Vec::new(), 0.0);
        for (index, weight) in all {
            passed += weight;
            while passed > (tails.len() as f64 + 0.5) * step {
                let numbers = &RECIPES.as_chunks().0[6 * index..];
                let Recipe([top, bottom, d, shoulder, floor, pile]) =
                    Recipe(std::array::from_fn(|i| f64::from_le_bytes(numbers[i])));
                let rates =
                    (0..=((top - bottom) / STEP).round() as u32).map(|i| top - STEP * f64::from(i));
                let law = rates.map(|x| (x, Recipe::density(x, d, shoulder)));
                let rates = law.chain([(floor, pile)]).filter(|rate| rate.1 > 1e-30);
                tails.push(rates.map(|(x, weight)| (x - self.sparsity.ln(), weight)).collect());
            }
        }
        tails
    }

    /// The states that the posterior expects in each class, up to a factor.
    pub fn expected(&self) -> [f64; CLASSES.len()] {
        let mut sums = [0.0; CLASSES.len()];
        for (block, weights) in self.blocks() {
            for (sum, row) in sums.iter_mut().zip(&block.ln_shares) {
                *sum += row.iter().zip(weights).map(|(&ln, w)| w * exp(ln.into())).sum::<f64>();
            }
        }
        sums[0] *= self.sparsity;
        sums
    }

    /// The ρ of an endless power law with d above 0.75, if the data favour it by these `odds`.
    pub fn steep_rho(&self, odds: f64) -> Option<f64> {
        let counts = self.observed.map(|states| (self.trust * states) as f32);
        let weights = ln_weights_in(&STEEP, &counts).map(|ln| f64::from(ln - self.top).exp());
        let steep: f64 = weights.iter().sum();
        // The best tail alone has weight 1, which settles most samples.
        let is_favoured =
            steep > odds && steep > odds * self.blocks().flat_map(|block| block.1).sum::<f64>();
        is_favoured.then(|| {
            let moment: f64 = weights.iter().zip(&STEEP.rho).map(|(w, rho)| w * rho).sum();
            moment / steep + self.sparsity.ln()
        })
    }

    /// Twice the log likelihood by which the most probable tail falls short of a perfect fit.
    pub fn deviance(&self) -> f64 {
        let total: f64 = self.observed.iter().sum();
        let perfect: f64 =
            self.observed.iter().filter(|&&f| f > 0.0).map(|f| f * (f / total).ln()).sum();
        let block = self.tops.iter().position(|&top| top == self.top).unwrap_or(0);
        let best = self.ln_weights[block].iter().position(|&w| w == self.top).unwrap_or(0);
        2.0 * (self.trust * perfect - f64::from(self.top - TAILS[block].ln_prior[best]))
    }
}

/// The log of prior times likelihood for each tail.
#[inline(always)]
fn ln_weights_in(block: &Block, counts: &[f32; CLASSES.len()]) -> [f32; BLOCK] {
    let mut sums = block.ln_prior;
    for (count, row) in counts.iter().zip(&block.ln_shares) {
        sums.iter_mut().zip(row).for_each(|(sum, ln_share)| *sum += count * ln_share);
    }
    sums
}

/// Combines the values eight at a time, which the compiler turns into vector instructions.
#[inline(always)]
fn fold_lanes<T: Copy>(values: &[T; BLOCK], combine: impl Fn(T, T) -> T) -> T {
    let mut lanes: [T; LANES] = std::array::from_fn(|i| values[i]);
    for chunk in values[LANES..].chunks_exact(LANES) {
        lanes.iter_mut().zip(chunk).for_each(|(lane, &value)| *lane = combine(*lane, value));
    }
    lanes[1..].iter().fold(lanes[0], |all, &lane| combine(all, lane))
}
