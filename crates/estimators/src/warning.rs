//! Reasons to doubt an estimate.

use std::fmt;

/// A reason to doubt an estimate or its error bar.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Warning {
    /// The posterior variance is infinite, so there is no standard deviation.
    InfiniteVariance,
    /// From the five statistics alone, the error bar covers the uncertainty of α and d only.
    PartialVariance,
    /// The standard error leaves out a bias that may be as large.
    BiasNotIncluded,
    /// The estimator does not use the alphabet, and its estimate is above ln 𝒜.
    ExceedsAlphabet,
}

impl Warning {
    /// A stable name, for programs.
    pub fn code(self) -> &'static str {
        self.describe().0
    }

    fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::InfiniteVariance => (
                "infinite_variance",
                "only one state was seen twice or more, so the sd is infinite; use the interval",
            ),
            Self::PartialVariance => (
                "partial_variance",
                "without the fingerprint the error bar covers only the uncertainty of the tail's \
                 parameters, so it is too small",
            ),
            Self::BiasNotIncluded => (
                "bias_not_included",
                "the error bar leaves out this estimator's bias, which may be larger here",
            ),
            Self::ExceedsAlphabet => (
                "exceeds_alphabet",
                "this estimator ignores the alphabet, and its estimate is more than the alphabet \
                 allows",
            ),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.describe().1)
    }
}
