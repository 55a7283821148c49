//! The tails that `auto` averages over, their prior, and what each predicts.
//!
//! A tail is a density of the rates λ = N q of the rare states. A state of rate λ is seen a Poisson
//! number of times, so all that a tail predicts is a sum over a grid of rates.

use crate::model::{CLASSES, Recipe, STEP, rho_at};

/// ln u, the rate above which a power law falls off.
const SHOULDERS: [f64; 3] = [1.0, 2.5, f64::INFINITY];

/// Tails with their prior weights.
type Family = Vec<(f64, Yield)>;
/// ln λ and its yield, from the highest rate down.
type Rates = [(f64, Yield)];

pub fn all() -> Family {
    let rates = rates();
    let families = [
        (0.30, floored(&rates)),
        (0.30, piled(&rates)),
        (0.20, flat()),
        (0.07, gamma(&rates, &[0.0])),
        (0.03, endless(&rates, (0.025, 0.75), &[f64::INFINITY])),
        (0.04, endless(&rates, (0.025, 0.75), &steps(-1.0, 4.0, 0.5).collect::<Vec<_>>())),
        (0.04, gamma(&rates, &[0.25, 0.5, 1.0, 2.0, 4.0, 8.0])),
        (0.02, two_level(&rates)),
    ];
    families.into_iter().flat_map(|(share, family)| normalised(share, family)).collect()
}

/// The endless power laws that are too steep for the prior. They serve only to raise a warning.
pub fn steep() -> Family {
    normalised(1.0, endless(&rates(), (0.775, 0.975), &SHOULDERS))
}

fn rates() -> Vec<(f64, Yield)> {
    steps(-40.0, 4.0, STEP).rev().map(|x| (x, Yield::at(x))).collect()
}

fn normalised(share: f64, family: Family) -> Family {
    let scale = share / family.iter().map(|tail| tail.0).sum::<f64>();
    family.into_iter().map(|(prior, sums)| (scale * prior, sums)).collect()
}

/// A Student t in ln λ with two degrees of freedom. Its centre is a state met once in thirty
/// samples, and its heavy tails let the data overrule it.
fn floor_prior(ln_floor: f64) -> f64 {
    (1.0 + 0.5 * ((ln_floor + 3.5) / 0.8).powi(2)).powf(-1.5)
}

fn is_floor(rate: &(f64, Yield)) -> bool {
    (-8.0..=0.5).contains(&rate.0)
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

/// All rare states are equally probable.
fn flat() -> Family {
    steps(-8.0, 3.0, 0.05).map(|x| (floor_prior(x), Yield::at(x))).collect()
}

/// Gamma-distributed rates, as under a Dirichlet prior. Shape 0 is the Dirichlet process.
fn gamma(rates: &Rates, shapes: &[f64]) -> Family {
    let tail = |shape: f64, scale| power_law(rates, -shape, scale - shape.ln_1p()).last();
    let tails = shapes.iter().flat_map(|&a| steps(-5.0, 5.0, 0.1).filter_map(move |x| tail(a, x)));
    tails.map(|(_, sums)| (1.0, sums)).collect()
}

/// Power laws with no floor, for a range of d. A Pitman-Yor process has a shoulder near N / α.
fn endless(rates: &Rates, (first, last): (f64, f64), shoulders: &[f64]) -> Family {
    let laws = steps(first, last, 0.025).flat_map(|d| shoulders.iter().map(move |&u| (d, u)));
    let tails = laws.filter_map(|(d, shoulder)| power_law(rates, d, shoulder).last());
    tails.map(|(_, sums)| (1.0, sums)).collect()
}

/// Equally common states above a pile on the floor.
fn two_level(rates: &Rates) -> Family {
    let upper = rates.iter().filter(|rate| (0.0..=2.75).contains(&rate.0));
    let floors = rates.iter().filter(|rate| is_floor(rate));
    upper.flat_map(|rate| floors.clone().flat_map(|floor| with_pile(rate.1, floor))).collect()
}

/// The power laws of exponent d, for each shoulder and floor.
fn above_floors(rates: &Rates, d: f64) -> impl Iterator<Item = (&(f64, Yield), Yield)> {
    let tails = SHOULDERS.map(|shoulder| power_law(rates, d, shoulder));
    tails.into_iter().flatten().filter(|(rate, _)| is_floor(rate))
}

/// The density λ^(−1−d) exp(−λ / u) with ln u = `shoulder`, summed down to each rate in turn.
fn power_law(rates: &Rates, d: f64, shoulder: f64) -> impl Iterator<Item = (&(f64, Yield), Yield)> {
    rates.iter().scan(Yield::default(), move |sums, rate| {
        *sums = sums.plus(Recipe::density(rate.0, d, shoulder), rate.1);
        sums.recipe = Recipe([rates[0].0, rate.0, d, shoulder, 0.0, 0.0]);
        Some((rate, *sums))
    })
}

/// Gives the floor a share of the draws from states seen up to six times.
fn with_pile(above: Yield, &(ln_floor, pile): &(f64, Yield)) -> [(f64, Yield); 6] {
    let draws = |sums: Yield| (1..=6).zip(sums.states).map(|(m, f)| f64::from(m) * f).sum::<f64>();
    // Each share, with the width of the range that it stands for.
    let shares = [(0.1, 0.2), (0.3, 0.2), (0.5, 0.2), (0.7, 0.2), (0.88, 0.15), (0.98, 0.05)];
    shares.map(|(share, width)| {
        let size = share / (1.0 - share) * draws(above) / draws(pile);
        let mut sums = above.plus(size, pile);
        sums.recipe.0[4..].copy_from_slice(&[ln_floor, size]);
        (floor_prior(ln_floor) * width, sums)
    })
}

/// From `first` to `last`, both included.
fn steps(first: f64, last: f64, step: f64) -> impl DoubleEndedIterator<Item = f64> {
    (0..=((last - first) / step).round() as u32).map(move |i| first + step * f64::from(i))
}

/// What one rate, or a weighted sum of rates, gives.
#[derive(Clone, Copy, Default)]
pub struct Yield {
    /// The states expected in each class.
    pub states: [f64; CLASSES.len()],
    /// λ E₁(λ): N times the entropy that the model-free part misses.
    remainder: f64,
    pub recipe: Recipe,
}

impl Yield {
    fn at(ln_rate: f64) -> Self {
        let rate = ln_rate.exp();
        let (mut states, mut poisson, mut count) = ([0.0; CLASSES.len()], (-rate).exp(), 0);
        for (sum, last) in states.iter_mut().zip(CLASSES) {
            while count < last {
                count += 1;
                poisson = (poisson * rate / count as f64).max(1e-100);
                *sum += poisson;
            }
        }
        let recipe = Recipe([ln_rate, ln_rate, 0.0, f64::INFINITY, 0.0, 0.0]);
        Self { states, remainder: states[0] * rho_at(rate), recipe }
    }

    fn plus(self, weight: f64, other: Self) -> Self {
        let states = std::array::from_fn(|class| self.states[class] + weight * other.states[class]);
        Self { states, remainder: self.remainder + weight * other.remainder, ..self }
    }

    pub fn rho(&self) -> f64 {
        self.remainder / self.states[0]
    }
}
