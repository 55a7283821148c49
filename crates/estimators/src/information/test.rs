//! The test of independence.
//!
//! Its statistic counts the pairs of draws that share both x and y beyond what the margins
//! explain, with more weight on rare values. Over all shuffles of independent draws its mean and
//! variance are known exactly, so nothing is shuffled. Series and clusters are rearranged instead.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Distribution};
use rand_pcg::Pcg64;
use statrs::function::gamma::checked_gamma_ur;

use crate::summary::draws::{Draws, Rows};
use crate::summary::joint::Joint;

/// Rearranging stops once so many have matched the data, or so many were tried.
const MATCHES: usize = 12;
const TRIES: usize = 299;
/// Or after so many, if the data are so many of their standard deviations away.
const OBVIOUS: (usize, f64) = (24, 25.0);
/// Larger counts in clusters or runs are thinned to about this many draws.
const MOST_DRAWS: f64 = 2e5;

/// The chance of so much dependence between independent variables.
pub fn p_value(joint: &Joint) -> f64 {
    joint
        .draws
        .as_ref()
        .map_or_else(|| Statistic::new(joint).tail(), |draws| rearranged(joint, draws))
}

#[derive(Default)]
pub struct Statistic {
    value: f64,
    variance: f64,
    third: f64,
    /// The part of the third moment that is due to single pairs. It measures the statistic's jumps.
    jumps: f64,
}

/// One variable's matrix over the pairs of draws in a stratum: the weight of their value if they
/// share it, less what makes each row sum to zero.
#[derive(Default, Clone, Copy)]
struct Kernel {
    /// The sum of the weights, before that.
    total: f64,
    /// The sums of the squares and the cubes of its entries, and the trace of its cube.
    squares: f64,
    cubes: f64,
    triangles: f64,
}

/// The weight of a pair that shares a value of this count. Rare pairs would make for large jumps.
fn weight(count: f64) -> f64 {
    1.0 / (count + 4.0)
}

fn kernels(joint: &Joint, side: usize) -> Vec<Kernel> {
    let mut strata = vec![0; joint.margins[side].len()];
    joint.cells.iter().for_each(|cell| strata[cell.on(side) as usize] = cell.stratum as usize);
    // Sums over the values: of the weights, their squares and cubes, squared row sums, and more.
    let mut sums = vec![[0.0; 8]; joint.margins[2].len()];
    for (&count, stratum) in joint.margins[side].iter().zip(strata) {
        let (m, p) = (count as f64, count as f64 / joint.margins[2][stratum] as f64);
        let (w, row) = (weight(m), (m - 1.0) * weight(m));
        let cycle = m * row * (m - 2.0) * w * w;
        let own = [
            m * row,
            m * row * w,
            m * row * w * w,
            m * row * row,
            cycle,
            p * row.powi(3),
            p * row * row,
            1.0,
        ];
        sums[stratum].iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
    }
    let kernel =
        |([total, squares, cubes, rows, cycles, third, second, values], &n): ([f64; 8], &u64)| {
            let n = n as f64;
            if n < 4.0 || values < 2.0 {
                return Kernel::default();
            }
            let centred =
                squares - 2.0 * rows / (n - 2.0) + total * total / ((n - 1.0) * (n - 2.0));
            let (mean, first) = (total / (n * (n - 1.0)), total / n);
            Kernel {
                total,
                squares: if centred > 1e-10 * squares { centred } else { 0.0 },
                cubes: (cubes - 3.0 * mean * squares + 2.0 * mean * mean * total).max(0.0),
                triangles: (cycles - 3.0 * third + 3.0 * first * second - first.powi(3)).max(0.0),
            }
        };
    sums.into_iter().zip(&joint.margins[2]).map(kernel).collect()
}

impl Statistic {
    pub fn new(joint: &Joint) -> Self {
        let mut sums = vec![(0.0, 0.0); joint.margins[2].len()];
        for cell in &joint.cells {
            let (n, [a, b, _]) = (cell.count as f64, joint.around(cell).map(|count| count as f64));
            let (both, sum) = (n * weight(a) * weight(b), &mut sums[cell.stratum as usize]);
            *sum = (sum.0 + both * (n - 1.0), sum.1 + both * (a - 1.0) * (b - 1.0));
        }
        let mut all = Self::default();
        let strata = kernels(joint, 0).into_iter().zip(kernels(joint, 1));
        for (((x, y), (pairs, rows)), &n) in strata.zip(sums).zip(&joint.margins[2]) {
            let n = n as f64;
            if x.squares * y.squares > 0.0 {
                // At this scale a stratum's part is χ² less its degrees of freedom.
                all.value += n
                    * (pairs - 2.0 * rows / (n - 2.0)
                        + x.total * y.total / ((n - 1.0) * (n - 2.0)));
                all.variance += 2.0 * x.squares * y.squares * n / (n - 3.0);
                let jumps = 4.0 * x.cubes * y.cubes * n * n / (n - 1.0);
                all.third +=
                    jumps + 8.0 * x.triangles * y.triangles * n * n / ((n - 1.0) * (n - 2.0));
                all.jumps += jumps;
            }
        }
        all
    }

    /// In standard deviations.
    fn score(&self) -> f64 {
        if self.variance > 0.0 { self.value / self.variance.sqrt() } else { 0.0 }
    }

    /// From the gamma distribution of the same three moments, half a jump back.
    pub fn tail(&self) -> f64 {
        if self.variance <= 0.0 {
            return 1.0;
        }
        let cube = self.variance.powf(1.5);
        gamma_tail(self.score() - 0.5 * self.jumps / cube, self.third / cube)
    }
}

/// The chance of a value above `z`, for mean 0, variance 1 and this skewness.
fn gamma_tail(z: f64, skewness: f64) -> f64 {
    let shape = 4.0 / skewness.clamp(0.1, 1e4).powi(2);
    checked_gamma_ur(shape, shape + z * shape.sqrt()).unwrap_or(1.0).clamp(1e-300, 1.0)
}

/// Besag and Clifford's sequential test. Beyond its resolution, a fitted tail takes over.
fn rearranged(joint: &Joint, draws: &Draws) -> f64 {
    let mut rng = Pcg64::seed_from_u64(1);
    let Units { items, parts, moved } = Units::new(joint, draws, &mut rng);
    let score = |items: &mut dyn Iterator<Item = [u32; 3]>| {
        let joint = Joint::of(items.map(|item| (item, 1)), &Rows::default());
        joint.map_or(0.0, |joint| Statistic::new(&joint).score())
    };
    let observed = score(&mut items.iter().copied());
    let (mut scores, mut matches) = (Vec::new(), 0);
    let mut partners: Vec<usize> = (0..parts.len()).collect();
    let is_clustered = draws.rows.clusters.is_some();
    loop {
        // A series is turned as a circle within each stratum. Clusters swap one variable.
        let turn = if is_clustered { 0.0 } else { rng.random::<f64>() };
        if is_clustered {
            partners
                .chunk_by_mut(|&a, &b| parts[a].0 == parts[b].0)
                .for_each(|p| p.shuffle(&mut rng));
        }
        let mut rearranged = parts.iter().zip(&partners).flat_map(|((_, own), &partner)| {
            let (own, other) = (&items[own.clone()], &items[parts[partner].1.clone()]);
            let start = (turn * other.len() as f64) as usize;
            own.iter().enumerate().map(move |(i, &item)| {
                let mut item = item;
                item[moved] = other[(start + i * other.len() / own.len()) % other.len()][moved];
                item
            })
        });
        scores.push(score(&mut rearranged));
        matches +=
            usize::from(scores[scores.len() - 1] >= observed - 1e-9 * (1.0 + observed.abs()));
        let tried = scores.len() as f64;
        if matches == MATCHES {
            return matches as f64 / tried;
        }
        let mean = scores.iter().sum::<f64>() / tried;
        let sd = (scores.iter().map(|s| (s - mean).powi(2)).sum::<f64>() / tried).sqrt();
        let z = (observed - mean) / sd.max(1.0);
        // Few clusters have few arrangements, and no tail beyond them.
        let is_smooth = !is_clustered || parts.len() >= 2 * OBVIOUS.0;
        let is_obvious = is_smooth && matches == 0 && scores.len() >= OBVIOUS.0 && z > OBVIOUS.1;
        if is_obvious || scores.len() == TRIES {
            let counted = (matches + 1) as f64 / (tried + 1.0);
            // With the skew of one degree of freedom, the most that a χ² has.
            return if matches == 0 && is_smooth {
                counted.min(gamma_tail(z, 8_f64.sqrt()))
            } else {
                counted
            };
        }
    }
}

/// Single draws, in parts that are rearranged whole.
struct Units {
    /// [x, y, stratum], by stratum, then by cluster or in order.
    items: Vec<[u32; 3]>,
    /// The stratum of each part, and its items.
    parts: Vec<(u32, std::ops::Range<usize>)>,
    /// The variable that moves: the one with fewer values in a part, such as a cluster's label.
    moved: usize,
}

impl Units {
    fn new(joint: &Joint, draws: &Draws, rng: &mut Pcg64) -> Self {
        let kept = (MOST_DRAWS.max(draws.states.len() as f64) / joint.n() as f64).min(1.0);
        let mut all = Vec::new();
        for (row, state, count) in draws.seen() {
            let cell = joint.cells[state as usize];
            let cluster = draws.rows.clusters.as_ref().map_or(0, |clusters| clusters[row]);
            let count = Binomial::new(count, kept).map_or(count, |law| law.sample(rng));
            all.extend(
                (0..count).map(|_| ((cell.stratum, cluster), [cell.x, cell.y, cell.stratum])),
            );
        }
        if !draws.rows.is_series {
            all.shuffle(rng);
        }
        all.sort_by_key(|item| item.0);
        let (mut parts, mut changes, mut start) = (Vec::new(), [0, 0], 0);
        for part in all.chunk_by(|a, b| a.0 == b.0) {
            parts.push((part[0].0.0, start..start + part.len()));
            start += part.len();
            for (side, changes) in changes.iter_mut().enumerate() {
                *changes += part.windows(2).filter(|w| w[0].1[side] != w[1].1[side]).count();
            }
        }
        let moved = usize::from(changes[1] <= changes[0]);
        Self { items: all.into_iter().map(|item| item.1).collect(), parts, moved }
    }
}

/// Benjamini and Hochberg's adjustment of many p-values for the false discovery rate.
pub fn adjusted(p_values: &[Option<f64>]) -> Vec<Option<f64>> {
    let mut order: Vec<_> =
        p_values.iter().enumerate().filter_map(|(i, p)| Some((i, (*p)?))).collect();
    order.sort_by(|a, b| a.1.total_cmp(&b.1));
    let (mut all, mut least) = (vec![None; p_values.len()], 1.0_f64);
    for (rank, &(index, p)) in order.iter().enumerate().rev() {
        least = least.min(p * order.len() as f64 / (rank + 1) as f64);
        all[index] = Some(least);
    }
    all
}
