//! Building samples, statistics and alphabets.

use estimators::{Alphabet, Error, Estimator, Fingerprint, Options, Statistics, Warning};

use crate::data::{alphabet, sample};

#[test]
fn samples_counts_and_pairs_give_one_fingerprint() {
    let from_pairs = Fingerprint::from_pairs([(300, 1), (1, 1), (0, 9), (7, 0), (1, 1)]).unwrap();
    assert_eq!(from_pairs.pairs(), [(1, 2), (300, 1)]);
    assert_eq!(Fingerprint::from_counts([1, 0, 300, 1]).unwrap(), from_pairs);
    let draws = std::iter::repeat_n("a", 300).chain(["b", "c"]);
    assert_eq!(Fingerprint::from_samples(draws).unwrap(), from_pairs);
}

#[test]
fn integers_are_counted_like_any_samples() {
    // Every `period`th draw is made large.
    for (length, period) in [(1, 2), (70, 2), (400_000, 2), (400_000, 150_001), (400_000, u64::MAX)]
    {
        let draw = |i: u64| ((i * i % 10_007) >> (i % 7)) << if i % period == 1 { 40 } else { 0 };
        let draws: Vec<u64> = (2..length + 2).map(draw).collect();
        assert_eq!(Fingerprint::from_integers(&draws), Fingerprint::from_samples(&draws));
    }
    assert_eq!(Fingerprint::from_integers(&[]), Err(Error::Empty));
}

#[test]
fn empty_and_overflowing_samples_are_refused() {
    assert_eq!(Fingerprint::from_counts([0, 0]), Err(Error::Empty));
    assert_eq!(Fingerprint::from_counts([u64::MAX, 1]), Err(Error::Overflow));
    assert_eq!(Fingerprint::from_pairs([(1 << 32, 1 << 32)]), Err(Error::Overflow));
    assert_eq!(Fingerprint::from_counts([u64::MAX]).unwrap().n(), u64::MAX);
}

#[test]
fn the_statistics_follow_their_definitions() {
    let sample = Fingerprint::from_counts([1, 2, 3, 5]).unwrap();
    let s = sample.statistics();
    assert_eq!([s.n(), s.k1(), s.k2(), s.coincidences()], [11.0, 4.0, 3.0, 7.0]);
    assert!((s.q1() - (2.0 / 2.0 + 1.0 / 3.0 + 1.0 / 4.0)).abs() < 1e-14);
    let even = Fingerprint::from_counts([1, 3, 3, 4]).unwrap();
    assert!((s.largest_q1() - even.statistics().q1()).abs() < 1e-14);
}

#[test]
fn contradictory_statistics_are_refused() {
    let good = [100.0, 3.0, 50.0, 20.0, 5.0];
    for (index, bad) in [(0, 40.0), (1, 4.0), (2, 0.0), (3, 51.0), (3, 0.5), (4, 16.0), (4, -1.0)]
        .into_iter()
        .chain((0..5).map(|index| (index, f64::NAN)))
    {
        let mut values = good;
        values[index] = bad;
        let [n, s0, k1, k2, q1] = values;
        assert!(matches!(Statistics::new(n, s0, k1, k2, q1), Err(Error::InvalidStatistics(_))));
    }
    let [n, s0, k1, k2, q1] = good;
    let five = Statistics::new(n, s0, k1, k2, q1).unwrap();
    let refusal = Estimator::Pym.estimate_from_statistics(&five, &Options::default());
    assert_eq!(refusal, Err(Error::FingerprintRequired(Estimator::Pym)));
}

#[test]
fn alphabets_are_read_in_three_notations() {
    let ln = |text: &str| text.parse::<Alphabet>().map(|alphabet| alphabet.ln());
    for (text, expected) in [("1000", 3.0), ("1e30", 30.0), ("10^60", 60.0), ("1e999", 999.0)] {
        assert!((ln(text).unwrap() / std::f64::consts::LN_10 - expected).abs() < 1e-10);
    }
    for text in ["", "0", "-5", "2.5", "nan", "inf", "2^-1", "many"] {
        assert!(matches!(ln(text), Err(Error::InvalidAlphabet(_))), "{text}");
    }
}

#[test]
fn the_alphabet_is_checked_against_sample_and_estimate() {
    let sample = sample("sparse");
    let k1 = sample.statistics().k1();
    assert_eq!(Estimator::Nsb.estimate(&sample), Err(Error::AlphabetRequired));
    let too_small = Estimator::Ml.estimate_with(&sample, &alphabet(k1 - 1.0));
    assert!(matches!(too_small, Err(Error::AlphabetTooSmall { .. })));
    let above = Estimator::Pym.estimate_with(&sample, &alphabet(k1)).unwrap();
    assert!(above.warnings().contains(&Warning::ExceedsAlphabet));
}
