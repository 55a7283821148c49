//! The tails that `auto` averages over, and what each predicts.
//!
//! A tail is a density of the rates λ = N q of the rare states. A state of rate λ is seen a Poisson
//! number of times, so all that a tail predicts is a sum over a grid of rates.

use std::sync::LazyLock;

use nalgebra::SVector;
use special_fns::kernel::{exp, ln};

/// The largest count of each class. States seen more often say little about the tail.
pub const CLASSES: [u64; 8] = [1, 2, 3, 4, 5, 6, 12, 24];
/// The number of tails in a [`Block`].
pub const BLOCK: usize = 64;

/// The spacing of the rates and floors, in ln λ. It is finer than the data resolve.
const STEP: f64 = 0.25;

/// A Student t in ln λ with two degrees of freedom. Its centre is a state met once in thirty
/// samples, and its heavy tails let the data overrule it.
fn floor_prior(ln_floor: f64) -> f64 {
    (1.0 + 0.5 * ((ln_floor + 3.5) / 0.8).powi(2)).powf(-1.5)
}

/// For one rate or a sum of them: the states expected in each class, then the remainder λ E₁(λ).
type Yield = SVector<f64, 9>;

/// Tails of similar ρ, laid out for vector instructions.
pub struct Block {
    pub ln_prior: [f32; BLOCK],
    /// The log probability of each class.
    pub ln_shares: [[f32; BLOCK]; CLASSES.len()],
    pub rho: [f64; BLOCK],
}

/// All tails, by ascending ρ.
pub static TAILS: LazyLock<Vec<Block>> = LazyLock::new(|| {
    let rates: Vec<_> = steps(-40.0, 4.0, STEP).rev().map(|x| (x, single_rate(x))).collect();
    let families = [
        (0.2, flat()),
        (0.04, gamma(&rates, &[0.25, 0.5, 1.0, 2.0, 4.0, 8.0])),
        (0.08, gamma(&rates, &[0.0])),
        (0.06, long(&rates)),
        (0.3, floored(&rates)),
        (0.3, piled(&rates)),
        (0.02, two_level(&rates)),
    ];
    let mut tails = Vec::new();
    for (share, family) in &families {
        let scale = share / family.iter().map(|tail| tail.0).sum::<f64>();
        tails.extend(family.iter().map(|(prior, sums)| (sums[8] / sums[0], scale * prior, sums)));
    }
    tails.sort_by(|a, b| a.0.total_cmp(&b.0));
    tails.chunks(BLOCK).map(Block::new).collect()
});

/// Tails with their prior weights, which need not sum to one.
type Family = Vec<(f64, Yield)>;
/// ln λ and its yield, from the highest rate down.
type Rates = [(f64, Yield)];

/// All rare states are equally probable.
fn flat() -> Family {
    steps(-8.0, 3.0, 0.05).map(|x| (floor_prior(x), single_rate(x))).collect()
}

/// Gamma-distributed rates, as under a Dirichlet prior. Shape 0 is the Dirichlet process.
fn gamma(rates: &Rates, shapes: &[f64]) -> Family {
    let tail = |shape: f64, scale| power_law(rates, -shape, scale - shape.ln_1p()).last();
    let tails = shapes.iter().flat_map(|&a| steps(-5.0, 5.0, 0.1).filter_map(move |x| tail(a, x)));
    tails.map(|(_, sums)| (1.0, sums)).collect()
}

/// A power law with neither shoulder nor floor.
fn long(rates: &Rates) -> Family {
    let tails = steps(0.025, 0.75, 0.025).filter_map(|d| power_law(rates, d, f64::MAX).last());
    tails.map(|(_, sums)| (1.0, sums)).collect()
}

/// A power law that stops at a floor.
fn floored(rates: &Rates) -> Family {
    let tails = steps(0.0, 2.5, 0.1).flat_map(|d| above_floors(rates, d));
    tails.map(|(floor, sums)| (floor_prior(floor.0), sums)).collect()
}

/// A power law whose rarest states pile up on the floor, as in a finite population.
fn piled(rates: &Rates) -> Family {
    let tails = steps(0.0, 1.05, 0.15).flat_map(|d| above_floors(rates, d));
    tails.flat_map(|(floor, sums)| with_pile(sums, floor)).collect()
}

/// Equally common states above a pile on the floor.
fn two_level(rates: &Rates) -> Family {
    let upper = rates.iter().filter(|rate| (0.0..=2.75).contains(&rate.0));
    upper
        .flat_map(|rate| {
            rates.iter().filter(|r| is_floor(r.0)).flat_map(|floor| with_pile(rate.1, floor))
        })
        .collect()
}

fn is_floor(ln_rate: f64) -> bool {
    (-8.0..=0.5).contains(&ln_rate)
}

/// The power laws of exponent d, for each shoulder and floor.
fn above_floors(rates: &Rates, d: f64) -> impl Iterator<Item = (&(f64, Yield), Yield)> {
    let tails = [1.0, 2.5, f64::MAX].into_iter().map(move |shoulder| power_law(rates, d, shoulder));
    tails.flat_map(|t| {
        t.skip_while(|(rate, _)| !is_floor(rate.0)).take_while(|(rate, _)| is_floor(rate.0))
    })
}

/// The density λ^(−1−d) exp(−λ / u) with ln u = `shoulder`, summed down to each rate in turn.
fn power_law(rates: &Rates, d: f64, shoulder: f64) -> impl Iterator<Item = (&(f64, Yield), Yield)> {
    rates.iter().scan(Yield::zeros(), move |sums, rate| {
        *sums += rate.1 * exp((-d * rate.0 - exp(rate.0 - shoulder)).max(-300.0));
        Some((rate, *sums))
    })
}

/// Gives the floor a share of the draws from states seen up to six times.
fn with_pile(above: Yield, &(ln_floor, pile): &(f64, Yield)) -> [(f64, Yield); 6] {
    let draws =
        |sums: Yield| (1..).zip(&sums.as_slice()[..6]).map(|(m, f)| f64::from(m) * f).sum::<f64>();
    let (above, pile, prior) = (above / draws(above), pile / draws(pile), floor_prior(ln_floor));
    // Each share, with the width of the range that it stands for.
    [(0.1, 0.2), (0.3, 0.2), (0.5, 0.2), (0.7, 0.2), (0.88, 0.15), (0.98, 0.05)]
        .map(|(share, width)| (prior * width, above * (1.0 - share) + pile * share))
}

fn single_rate(ln_rate: f64) -> Yield {
    let rate = exp(ln_rate);
    let (mut sums, mut poisson, mut count) = (Yield::zeros(), exp(-rate), 0);
    for (sum, last) in sums.iter_mut().zip(CLASSES) {
        while count < last {
            count += 1;
            poisson = (poisson * rate / count as f64).max(1e-100);
            *sum += poisson;
        }
    }
    sums[8] = sums[0] * rho_at(rate);
    sums
}

/// e^λ E₁(λ), the ρ of a tail whose states all have rate λ: by its series or continued fraction.
pub fn rho_at(rate: f64) -> f64 {
    let orders = (1..=24).rev().map(f64::from);
    if rate > 2.0 {
        return 1.0 / orders.fold(rate, |rest, k| rate + k / (1.0 + k / rest));
    }
    let series = orders.fold(0.0, |rest, k| rate / k * (1.0 / k - rest));
    exp(rate) * (series - ln(rate) - crate::lanes::EULER_GAMMA)
}

/// From `first` to `last`, both included.
fn steps(first: f64, last: f64, step: f64) -> impl DoubleEndedIterator<Item = f64> {
    (0..=((last - first) / step).round() as u32).map(move |i| first + step * f64::from(i))
}

impl Block {
    /// From (ρ, prior, yield). Spare places get no weight.
    fn new(tails: &[(f64, f64, &Yield)]) -> Self {
        let mut block =
            Self { ln_prior: [f32::MIN; BLOCK], ln_shares: [[0.0; BLOCK]; 8], rho: [0.0; BLOCK] };
        for (i, &(rho, prior, sums)) in tails.iter().enumerate() {
            let scale = 1.0 / sums.as_slice()[..8].iter().sum::<f64>();
            let [logs] = crate::lanes::each(
                #[inline(always)]
                |class| [ln(sums[class] * scale)],
            );
            block.ln_shares.iter_mut().zip(logs).for_each(|(row, log)| row[i] = log as f32);
            (block.rho[i], block.ln_prior[i]) = (rho, ln(prior) as f32);
        }
        block
    }
}
