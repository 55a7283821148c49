//! (f₁ / N) ρ: the part of the entropy that needs a model, and its posterior.

use super::fit::{Fit, Group};
use super::model;
use crate::numerics::component::Component;

pub struct Remainder {
    /// The share of the draws whose state turned up once.
    mass: f64,
    pub rho: f64,
    /// The most that the alphabet allows it.
    pub largest: f64,
    groups: Vec<Group>,
    model_error: f64,
}

impl Remainder {
    /// `unseen` is the number of states that the alphabet has left.
    pub fn new(fit: &Fit, mass: f64, unseen: Option<f64>) -> Self {
        let mut groups = fit.groups();
        let largest = unseen
            .map_or(f64::INFINITY, |unseen| largest_rho((unseen + 1.0) / (fit.singletons + 1.0)));
        for group in groups.iter_mut().filter(|group| group.rho > largest) {
            (group.rho, group.variance) = (largest, 0.0);
        }
        let rho = groups.iter().map(|group| group.weight * group.rho).sum();
        let model_error = mass * fit.model_error();
        Self { mass, rho, largest, groups, model_error }
    }

    pub fn mean(&self) -> f64 {
        self.mass * self.rho
    }

    pub fn variance(&self) -> f64 {
        let parts = self.added_to([0.0; 3]);
        parts.iter().map(|c| c.weight * (c.variance + (c.mean - self.mean()).powi(2))).sum()
    }

    /// The distribution of its sum with a term of this mean, variance and third moment.
    pub fn added_to(&self, [mean, variance, third]: [f64; 3]) -> Vec<Component> {
        let part = |group: &Group| {
            let error = self.model_error * group.rho;
            Component {
                weight: group.weight,
                mean: mean + self.mass * group.rho,
                variance: variance + self.mass * self.mass * group.variance + error * error,
                third: third + 2.0 * error.powi(3),
            }
        };
        self.groups.iter().map(part).collect()
    }
}

/// The most that an alphabet allows: by Jensen's inequality, ρ is largest when all the unseen
/// states, `unseen_per_singleton` for each singleton, are equally probable.
fn largest_rho(unseen_per_singleton: f64) -> f64 {
    model::rho_at(1.0 / unseen_per_singleton.min(1e300))
}
