//! The choice of estimator, and the checks common to all.

use crate::bayes::{self, Model};
use crate::named_enum;
use crate::{Error, Estimate, Fingerprint, Options, Statistics, auto, classical, warning};

named_enum! {
    /// A way to estimate the entropy.
    #[derive(Default)]
    Estimator {
        /// The recommended estimator: an average over many shapes of tail, with error bars that
        /// allow for the choice. Its values may improve between releases. Needs one coincidence.
        #[default]
        Auto = "auto",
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
        /// Maximum likelihood plus (K₁ − 1) / 2N.
        MillerMadow = "miller-madow",
        /// Grassberger's estimator of 2003.
        Grassberger = "grassberger",
        /// The jackknifed maximum-likelihood estimate.
        Jackknife = "jackknife",
        /// Chao and Shen's coverage-adjusted estimator.
        ChaoShen = "chao-shen",
        /// Chao, Wang and Jost's estimator from the species accumulation curve.
        ChaoWangJost = "chao-wang-jost",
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
    /// due to α and d, and carries [`PartialVariance`](crate::Warning::PartialVariance).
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
            Self::Auto => auto::auto(whole()?, options.alphabet)?,
            Self::Ml => classical::ml(whole()?),
            Self::Nsb => {
                bayes::nsb(self, whole()?, options.alphabet.ok_or(Error::AlphabetRequired)?)?
            }
            Self::NsbInf => bayes::short_tail(self, &Model::exact(whole()?))?,
            Self::Ansb => bayes::short_tail(self, &approximate())?,
            Self::Pym => bayes::mixed_tail(self, &Model::exact(whole()?), options.prior)?,
            Self::Apym => bayes::mixed_tail(self, &approximate(), options.prior)?,
            Self::Long => bayes::long_tail(&approximate())?,
            Self::MillerMadow => classical::miller_madow(whole()?),
            Self::Grassberger => classical::grassberger(whole()?),
            Self::Jackknife => classical::jackknife(whole()?),
            Self::ChaoShen => classical::chao_shen(whole()?),
            Self::ChaoWangJost => classical::chao_wang_jost(whole()?),
        };
        let ceiling = options.alphabet.map_or(f64::INFINITY, |alphabet| alphabet.ln());
        if self == Self::Auto || estimate.entropy() <= ceiling + 1e-12 {
            estimate.cap(ceiling);
        }
        warning::attach(&mut estimate, statistics, sample, ceiling);
        Ok(estimate)
    }
}
