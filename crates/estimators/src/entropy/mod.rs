//! How uncertain is one draw?

mod auto;
mod bayes;
mod classical;
mod dependent;
mod diagnosis;
mod doubts;
mod drift;
mod estimate;
mod run;

pub(crate) use auto::{Fit, cost};
pub(crate) use bayes::{Moments, Shape, Sums};
pub use bayes::{Tail, TailScores};
pub(crate) use classical::unbiased_term;
pub use diagnosis::{Regime, TailFit};
pub(crate) use doubts::scaling;
pub use drift::{Drift, Nested, along};
pub use estimate::{Estimate, Posterior};
