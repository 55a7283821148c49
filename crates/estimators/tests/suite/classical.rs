//! The classical estimators.

use estimators::Estimator;
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::data::{poisson_sample, rows, sample, zipf};

#[test]
fn each_matches_its_definition_in_high_precision() {
    let table: Vec<_> = rows(include_str!("../data/classical.csv")).collect();
    assert_eq!(table.len(), 17 * 5);
    for row in table {
        let estimate = row[1].parse::<Estimator>().unwrap().estimate(&sample(row[0])).unwrap();
        let expected: f64 = row[2].parse().unwrap();
        assert!(
            (estimate.entropy() - expected).abs() <= 1e-12 * expected.max(1.0),
            "{row:?}: {estimate:?}"
        );
    }
}

#[test]
fn standard_errors_match_the_scatter_between_samples() {
    let mut rng = Pcg64::seed_from_u64(1);
    let weights = zipf(1.0, 2000);
    let samples: Vec<_> = (0..400).map(|_| poisson_sample(&weights, 2000.0, &mut rng).0).collect();
    for name in ["ml", "miller-madow", "grassberger", "jackknife", "chao-shen", "chao-wang-jost"] {
        let estimator: Estimator = name.parse().unwrap();
        let estimates: Vec<_> = samples.iter().map(|s| estimator.estimate(s).unwrap()).collect();
        let mean = estimates.iter().map(|e| e.entropy()).sum::<f64>() / 400.0;
        let scatter: f64 = estimates.iter().map(|e| (e.entropy() - mean).powi(2)).sum();
        let claimed: f64 = estimates.iter().map(|e| e.sd().unwrap().powi(2)).sum();
        let ratio = (claimed / scatter).sqrt();
        assert!((0.8..1.3).contains(&ratio), "{name}: {ratio}");
    }
}
