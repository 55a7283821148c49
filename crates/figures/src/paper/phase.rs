//! The sweeps of Figs. 3 and 4, over Δ / N and K₂ / K₁.

use estimators::{Estimator, Options, Prior, Statistics, Tail, TailScores};

use crate::{Error, Progress};

/// A plane through the space of the five statistics.
pub struct Slice {
    pub n: f64,
    /// Q₁ / (Δ − K₂).
    pub q1_ratio: f64,
    /// The number of cells along each side.
    pub steps: u32,
}

pub struct Cell<T> {
    /// Δ / N.
    pub x: f64,
    /// K₂ / K₁.
    pub y: f64,
    /// Whether a sample can have a Q₁ this large.
    pub is_realisable: bool,
    pub value: T,
}

/// Ŝ = offset + b S₀.
pub struct Correction {
    pub offset: f64,
    pub b: f64,
}

impl Slice {
    pub const PAPER: Self = Self { n: 1e4, q1_ratio: 0.15, steps: 200 };

    pub fn tails(&self, progress: &Progress) -> Result<Vec<Cell<Tail>>, Error> {
        self.sweep(progress, |statistics| Ok(TailScores::new(statistics)?.winner))
    }

    pub fn corrections(&self, progress: &Progress) -> Result<Vec<Cell<Correction>>, Error> {
        let mild = Options::default().with_prior(Prior::Mild);
        self.sweep(progress, |statistics| {
            let estimate = Estimator::Apym.estimate_from_statistics(statistics, &mild)?;
            let posterior = estimate.posterior().ok_or(estimators::Error::NotConverged)?;
            Ok(Correction { offset: posterior.offset, b: posterior.head_weight })
        })
    }

    /// Evaluates each cell that exists: 1 ≤ K₂ ≤ Δ.
    fn sweep<T: Send>(
        &self,
        progress: &Progress,
        evaluate: impl Fn(&Statistics) -> Result<T, Error> + Sync,
    ) -> Result<Vec<Cell<T>>, Error> {
        let steps = f64::from(self.steps);
        let mut places = Vec::new();
        for i in (1..self.steps).map(f64::from) {
            for j in (1..=self.steps).map(f64::from) {
                let delta = self.n * i / steps;
                let (k1, k2) = (self.n - delta, (self.n - delta) * j / steps);
                if (1.0..=delta).contains(&k2) {
                    // Neither the tail nor the corrections depend on S₀.
                    let statistics =
                        Statistics::new(self.n, 0.0, k1, k2, self.q1_ratio * (delta - k2))?;
                    places.push((i / steps, j / steps, statistics));
                }
            }
        }
        progress.map(&places, |&(x, y, ref statistics)| {
            let is_realisable = statistics.q1() <= statistics.largest_q1() * (1.0 + 1e-9) + 1e-9;
            Ok(Cell { x, y, is_realisable, value: evaluate(statistics)? })
        })
    }
}
