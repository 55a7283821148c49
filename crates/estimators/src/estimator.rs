//! The choice of estimator, and the checks common to all.

use crate::bayes::{self, Model};
use crate::options::named_enum;
use crate::{Error, Estimate, Fingerprint, Options, Statistics, Warning, classical};

named_enum! {
    /// A way to estimate the entropy.
    Estimator {
        /// Maximum likelihood: the entropy of the observed frequencies.
        Ml = "ml",
        /// Nemenman-Shafee-Bialek, on an alphabet of known size.
        Nsb = "nsb",
        /// The limit of NSB for an infinite alphabet. Needs one coincidence.
        NsbInf = "nsb-inf",
        /// The approximation to `nsb-inf` from five statistics. Not the older asymptotic formula
        /// that other packages call ANSB.
        Ansb = "ansb",
        /// The Pitman-Yor mixture of Archer, Park and Pillow. Needs two coincidences.
        Pym = "pym",
        /// The approximation to `pym` from five statistics.
        Apym = "apym",
        /// `apym` restricted to pure power-law tails. Needs one coincidence.
        Long = "long",
    }
}

impl Estimator {
    /// Estimates the entropy with no alphabet and the default prior.
    pub fn estimate(self, sample: &Fingerprint) -> Result<Estimate, Error> {
        self.estimate_with(sample, &Options::default())
    }

    /// Estimates the entropy.
    pub fn estimate_with(self, sample: &Fingerprint, options: &Options) -> Result<Estimate, Error> {
        self.run(sample.statistics(), Some(sample), options)
    }

    /// Runs `ansb`, `apym` or `long` from the five statistics alone.
    ///
    /// The entropy is the same as from the fingerprint. The error bar holds only the part that is
    /// due to α and d, and carries [`Warning::PartialVariance`].
    pub fn estimate_from_statistics(
        self,
        statistics: &Statistics,
        options: &Options,
    ) -> Result<Estimate, Error> {
        self.run(statistics, None, options)
    }

    fn run(
        self,
        statistics: &Statistics,
        sample: Option<&Fingerprint>,
        options: &Options,
    ) -> Result<Estimate, Error> {
        if let Some(alphabet) = options.alphabet.filter(|a| a.size < statistics.k1) {
            return Err(Error::AlphabetTooSmall { alphabet: alphabet.size, seen: statistics.k1 });
        }
        let whole = || sample.ok_or(Error::FingerprintRequired(self));
        let approximate = || Model::approximate(statistics, sample);
        let mut estimate = match self {
            Self::Ml => classical::ml(whole()?),
            Self::Nsb => bayes::nsb(whole()?, options.alphabet.ok_or(Error::AlphabetRequired)?)?,
            Self::NsbInf => bayes::short_tail(self, &Model::exact(whole()?))?,
            Self::Ansb => bayes::short_tail(self, &approximate())?,
            Self::Pym => bayes::mixed_tail(self, &Model::exact(whole()?), options.prior)?,
            Self::Apym => bayes::mixed_tail(self, &approximate(), options.prior)?,
            Self::Long => bayes::long_tail(&approximate())?,
        };
        let ceiling = options.alphabet.map_or(f64::INFINITY, |alphabet| alphabet.ln());
        let exceeds = estimate.entropy() > ceiling + 1e-12;
        if !exceeds {
            estimate.cap(ceiling);
        }
        let checks = [
            (estimate.sd().is_none(), Warning::InfiniteVariance),
            (sample.is_none(), Warning::PartialVariance),
            (self == Self::Ml, Warning::BiasNotIncluded),
            (exceeds, Warning::ExceedsAlphabet),
        ];
        estimate.warnings.extend(checks.into_iter().filter(|check| check.0).map(|check| check.1));
        Ok(estimate)
    }
}
