//! Every reference value.

use estimators::{Error, Estimator, Options, Prior, Statistics, TailScores, Warning};

use crate::data::{rows, sample};

#[test]
fn every_reference_estimate_holds() {
    let (mut checked, mut worst_entropy, mut worst_sd) = (0, 0.0_f64, 0.0_f64);
    for row in rows(include_str!("../data/estimates.csv")) {
        let options = Options::default()
            .with_alphabet(row[2].parse().ok())
            .with_prior(row[3].parse().unwrap_or_default());
        let result = row[1].parse::<Estimator>().unwrap().estimate_with(&sample(row[0]), &options);
        checked += 1;
        let Ok(entropy) = row[4].parse::<f64>() else {
            assert!(matches!(result, Err(Error::TooFewCoincidences { .. })), "{row:?}");
            continue;
        };
        let estimate = result.unwrap_or_else(|error| panic!("{row:?}: {error}"));
        let error = (estimate.entropy() - entropy).abs() / entropy.max(1.0);
        assert!(error <= 1e-7, "{row:?}: {}", estimate.entropy());
        worst_entropy = worst_entropy.max(error);
        if row[5] == "inf" {
            assert_eq!(estimate.sd(), None, "{row:?}");
            assert!(estimate.warnings().contains(&Warning::InfiniteVariance));
        } else if let Ok(sd) = row[5].parse::<f64>() {
            let error = (estimate.sd().unwrap() - sd).abs();
            assert!(error <= (1e-4 * sd).max(1e-9), "{row:?}: {:?}", estimate.sd());
            worst_sd = worst_sd.max(error / sd);
        }
    }
    assert!(checked > 130);
    println!("{checked} rows; worst entropy error {worst_entropy:e}, worst sd error {worst_sd:e}");
}

#[test]
fn every_reference_point_of_the_phase_diagram_holds() {
    for row in rows(include_str!("../data/phase.csv")) {
        let number = |i: usize| row[i].parse::<f64>().unwrap();
        let delta = 1e4 * number(0);
        let k2 = (1e4 - delta) * number(1);
        let statistics = Statistics::new(1e4, 1.0, 1e4 - delta, k2, 0.15 * (delta - k2)).unwrap();
        let scores = TailScores::new(&statistics).unwrap();
        assert_eq!(scores.winner.name(), row[2], "{row:?}");
        assert!((scores.margin - number(3)).abs() <= 0.006, "{row:?}: {scores:?}");

        let mild = Options::default().with_prior(Prior::Mild);
        let estimate = Estimator::Apym.estimate_from_statistics(&statistics, &mild).unwrap();
        let posterior = estimate.posterior().unwrap();
        assert!((posterior.offset / number(4) - 1.0).abs() <= 1e-5, "{row:?}: {posterior:?}");
        assert!((posterior.head_weight / number(5) - 1.0).abs() <= 1e-5, "{row:?}: {posterior:?}");
    }
}
