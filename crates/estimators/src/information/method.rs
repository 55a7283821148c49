//! The names of the estimators of information.

use std::fmt;
use std::str::FromStr;

use crate::error::unknown_name;
use crate::{Error, Estimator};

/// A way to estimate an information or a divergence.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The recommended one: a model of how far each cell strays from independence. Its values may
    /// improve between releases.
    #[default]
    Auto,
    /// Hernández and Samengo's, as published. Its y is the variable with fewer values.
    HernandezSamengo,
    /// H(X) + H(Y) − H(X, Y), each by this estimator, whose name it has. That of `auto` is `sum-auto`.
    Sum(Estimator),
}

impl Method {
    /// Every method.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Auto, Self::HernandezSamengo]
            .into_iter()
            .chain(Estimator::ALL.iter().map(|&e| Self::Sum(e)))
    }

    /// The name that users type and see.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::HernandezSamengo => "hernandez-samengo",
            Self::Sum(Estimator::Auto) => "sum-auto",
            Self::Sum(estimator) => estimator.name(),
        }
    }

    /// The estimator of any entropy that goes with it.
    pub fn of_entropy(self) -> Estimator {
        match self {
            Self::Auto => Estimator::Auto,
            Self::HernandezSamengo => Estimator::Ml,
            Self::Sum(estimator) => estimator,
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::all().find(|method| method.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| unknown_name(name, &Self::all().map(Self::name).collect::<Vec<_>>()))
    }
}
