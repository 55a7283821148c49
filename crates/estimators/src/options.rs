//! The choices that go with an estimator.

use crate::{Alphabet, Error};

/// Defines an enum whose variants have the names that users type, with `ALL`, `name`, `Display`
/// and `FromStr`. `tally` uses it too. Not a stable interface.
#[doc(hidden)]
#[macro_export]
macro_rules! named_enum {
    ($(#[$meta:meta])* $type:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$doc])* $variant,)+
        }

        impl $type {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name that users type and see.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                let found = Self::ALL.iter().find(|v| v.name().eq_ignore_ascii_case(name));
                found.copied().ok_or_else(|| $crate::internal::unknown_name(name, &[$($name),+]))
            }
        }
    };
}

named_enum! {
    /// The prior of `pym` and `apym` on (α, d), as a function of the tail's share γ of the
    /// expected entropy.
    #[derive(Default)]
    Prior {
        /// exp(−10 / (1 − γ)), of Archer, Park and Pillow. It rules out a pure long tail.
        #[default]
        Archer = "archer",
        /// exp(−0.07 γ), nearly flat.
        Mild = "mild",
    }
}

named_enum! {
    /// A unit of entropy. Estimates are always in nats; this converts them for display.
    #[derive(Default)]
    Unit {
        /// Natural logarithms.
        #[default]
        Nats = "nats",
        /// Logarithms to base 2.
        Bits = "bits",
    }
}

impl Unit {
    /// An entropy in nats, expressed in this unit.
    pub fn convert(self, nats: f64) -> f64 {
        match self {
            Self::Nats => nats,
            Self::Bits => nats / std::f64::consts::LN_2,
        }
    }
}

/// The error for a name that is none of `choices`.
pub fn unknown_name(name: &str, choices: &[&str]) -> Error {
    Error::UnknownName { name: name.into(), choices: choices.join(", ") }
}

/// What is known or assumed besides the sample.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Options {
    pub(crate) alphabet: Option<Alphabet>,
    pub(crate) prior: Prior,
}

impl Options {
    /// Sets the number of possible states.
    #[must_use]
    pub fn with_alphabet(self, alphabet: impl Into<Option<Alphabet>>) -> Self {
        Self { alphabet: alphabet.into(), ..self }
    }

    /// The number of possible states, if it is known.
    pub fn alphabet(&self) -> Option<Alphabet> {
        self.alphabet
    }

    /// Sets the prior of `pym` and `apym`.
    #[must_use]
    pub fn with_prior(self, prior: Prior) -> Self {
        Self { prior, ..self }
    }
}
