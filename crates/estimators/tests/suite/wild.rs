//! Properties that hold for any fingerprint.

use estimators::{Error, Estimator, Fingerprint, Prior, TailScores};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::data::{alphabet, seeded};
use crate::oracle;

/// Up to 10^`digits` draws, split in any way between a few counts of any size.
pub fn fingerprints(digits: f64) -> impl Strategy<Value = Fingerprint> {
    let part = (0.0..1.0_f64, 0.0..1.0_f64, 0..4_u64);
    (0.0..digits, vec(part, 1..12)).prop_map(|(digits, parts)| {
        let most = (10_f64.powf(digits) / parts.len() as f64).max(1.0);
        let pair = |(size, split, small): (f64, f64, u64)| {
            let draws = most.powf(size.sqrt());
            let count = if small > 0 && small < 3 {
                small
            } else {
                draws.powf(split * 1.2).min(draws) as u64
            };
            (count, (draws as u64 / count).max(1))
        };
        Fingerprint::from_pairs(parts.into_iter().map(pair)).unwrap()
    })
}

fn priors() -> impl Strategy<Value = Prior> {
    prop::sample::select(Prior::ALL)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_estimate_is_finite_or_says_what_the_data_lack(
        sample in fingerprints(12.0),
        spare in prop_oneof![Just(0.0), 0.0..3.0, 0.0..40.0],
        prior in priors(),
    ) {
        let statistics = sample.statistics();
        let size = (statistics.k1() * 10_f64.powf(spare)).round();
        for &estimator in Estimator::ALL {
            match estimator.estimate_with(&sample, &alphabet(size).with_prior(prior)) {
                Ok(estimate) => {
                    let (narrow, wide) = (estimate.interval(0.5)?, estimate.interval(0.95)?);
                    let ends = [0.0, wide.lower, narrow.lower, narrow.upper, wide.upper, f64::MAX];
                    prop_assert!(ends.is_sorted(), "{estimator}: {ends:?}");
                    prop_assert!(estimate.entropy() + estimate.sd().unwrap_or(0.0) < f64::MAX);
                    let is_bounded = matches!(estimator, Estimator::Nsb | Estimator::Auto);
                    prop_assert!(!is_bounded || wide.upper.max(estimate.entropy()) <= size.ln());
                }
                Err(Error::TooFewCoincidences { .. } | Error::NoCoincidence { .. }) => {
                    prop_assert!(statistics.coincidences() < 2.0);
                }
                Err(error) => prop_assert!(false, "{estimator}: {error}"),
            }
        }
        if statistics.coincidences() > 0.0 {
            let scores = TailScores::new(statistics)?;
            prop_assert!((scores.short + scores.long + scores.mixed + scores.margin).is_finite());
        }
    }

    #[test]
    fn nsb_tends_to_its_limit(sample in fingerprints(12.0)) {
        prop_assume!(sample.statistics().coincidences() >= 1.0);
        let limit = Estimator::NsbInf.estimate(&sample)?.entropy();
        let size = sample.statistics().n().powi(2) * 1e12;
        let entropy = Estimator::Nsb.estimate_with(&sample, &alphabet(size))?.entropy();
        prop_assert!((entropy - limit).abs() <= 2e-7 * limit.max(1.0), "{entropy} and {limit}");
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn the_integrator_agrees_with_brute_force(
        sample in fingerprints(2.5),
        spare in 0.3..4.0_f64,
        prior in priors(),
    ) {
        prop_assume!(sample.statistics().k2() >= 3.0);
        let size = (sample.statistics().k1() * 10_f64.powf(spare)).round();
        for (estimator, points) in
            [(Estimator::Nsb, oracle::nsb(&sample, size)), (Estimator::Pym, oracle::pym(&sample, prior))]
        {
            let estimate = estimator.estimate_with(&sample, &alphabet(size).with_prior(prior))?;
            let expected = oracle::summary(&sample, &points);
            let variance = expected.within + expected.between;
            let posterior = estimate.posterior().unwrap();
            let error = (estimate.entropy() - expected.mean).abs();
            prop_assert!(error <= 1e-7 * expected.mean.max(1.0), "{estimator}: {error}");
            prop_assert!((estimate.sd().unwrap() / variance.sqrt() - 1.0).abs() <= 1e-4);
            let share = posterior.parameter_share.unwrap();
            prop_assert!((share - expected.between / variance).abs() <= 1e-4);

            let discount: f64 = points.iter().map(|p| p.weight * (-p.shift).max(0.0)).sum();
            prop_assert!((posterior.discount - discount).abs() <= 1e-6);
            let alpha: f64 = points.iter().map(|p| p.weight * p.alpha).sum();
            let ratio = posterior.concentration.map(|mean| mean / alpha);
            prop_assert!(ratio.is_none_or(|r| (r - 1.0).abs() <= 5e-3), "{estimator}: {ratio:?}");
        }
    }
}
