//! What `auto` shares with the build script that tabulates its tails.

/// The largest count of each class. States seen more often say little about the tail.
pub const CLASSES: [u64; 8] = [1, 2, 3, 4, 5, 6, 12, 24];
/// The number of tails in a [`Block`].
pub const BLOCK: usize = 64;

/// Tails of similar ρ, laid out for vector instructions.
#[derive(Debug)]
pub struct Block {
    pub ln_prior: [f32; BLOCK],
    /// The log probability of each class.
    pub ln_shares: [[f32; BLOCK]; CLASSES.len()],
    pub rho: [f64; BLOCK],
}

/// The spacing of a tail's rates and floors, in ln λ. It is finer than the data resolve.
pub const STEP: f64 = 0.25;

/// All that defines a tail: its highest and lowest ln λ, then d and ln u of the power law between
/// them, then the ln λ and the weight of a pile.
#[derive(Debug, Clone, Copy, Default)]
pub struct Recipe(pub [f64; 6]);

impl Recipe {
    /// λ^(−1−d) exp(−λ / u), for each unit of ln λ.
    pub fn density(ln_rate: f64, d: f64, shoulder: f64) -> f64 {
        (-d * ln_rate - (ln_rate - shoulder).exp()).exp()
    }
}

/// e^λ E₁(λ), the ρ of a tail whose states all have rate λ: by its series or continued fraction.
pub fn rho_at(rate: f64) -> f64 {
    let orders = (1..=24).rev().map(f64::from);
    if rate > 2.0 {
        return 1.0 / orders.fold(rate, |rest, k| rate + k / (1.0 + k / rest));
    }
    let series = orders.fold(0.0, |rest, k| rate / k * (1.0 / k - rest));
    rate.exp() * (series - rate.ln() - 0.577_215_664_901_532_9)
}
