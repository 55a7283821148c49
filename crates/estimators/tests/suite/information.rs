//! Mutual information, and the comparison of two samples.

use std::f64::consts::LN_2;

use estimators::internal::adjusted;
use estimators::{
    Error, Estimator, Method, Observations, Warning, compare, conditional_information,
    mutual_information,
};
use proptest::collection::vec;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::data::{holds, is_sound, rows, seeded, sticky};

#[test]
fn hernandez_samengo_matches_its_definition_in_high_precision() {
    let table: Vec<_> = rows(include_str!("../data/hernandez_samengo.csv")).collect();
    assert_eq!(table.len(), 6);
    for row in table {
        let cells = row[0].split(';').enumerate().flat_map(|(x, counts)| {
            counts.split(' ').enumerate().map(move |(y, count)| ((x, y), count.parse().unwrap()))
        });
        let pairs = Observations::from_counts(cells).unwrap();
        let found = mutual_information(&pairs, Method::HernandezSamengo).unwrap().information;
        let [value, sd] = [row[1], row[2]].map(|text| text.parse::<f64>().unwrap());
        assert!((found.value - value).abs() < 1e-7, "{row:?}: {found:?}");
        assert!((found.sd.unwrap() / sd - 1.0).abs() < 1e-4, "{row:?}: {found:?}");
    }
}

#[test]
fn parity_shows_only_once_the_other_bit_is_given() {
    let mut rng = Pcg64::seed_from_u64(1);
    let bits: Vec<(bool, bool)> = (0..2000).map(|_| (rng.random(), rng.random())).collect();
    let pairs = Observations::from_samples(bits.iter().map(|&(a, b)| (a, a ^ b)));
    let alone = mutual_information(&pairs, Method::Auto).unwrap();
    assert!(alone.information.lower == 0.0 && alone.information.upper.unwrap() < 0.01);
    assert!((alone.conditional_entropy.unwrap().value - LN_2).abs() < 0.01);
    let triples = Observations::from_samples(bits.iter().map(|&(a, b)| (a, a ^ b, b)));
    let given = conditional_information(&triples, Method::Auto).unwrap();
    assert!((given.information.value - LN_2).abs() < 0.01);
    assert!(given.conditional_entropy.unwrap().value < 0.01);
}

#[test]
fn an_x_that_never_repeats_cannot_tell() {
    let pairs = Observations::from_samples((0..500).map(|i| (i, i % 2)));
    let found = mutual_information(&pairs, Method::Auto).unwrap().information;
    assert!(found.warnings.contains(&Warning::CannotTell) && found.p_value == Some(1.0));
    assert!(found.lower == 0.0 && found.upper.unwrap() > 0.68, "{found:?}");
    let pairs = Observations::from_samples((0..500).map(|i| (i, i)));
    assert_eq!(mutual_information(&pairs, Method::Auto), Err(Error::NothingRepeats));
}

/// At a true 5%, more than 11 of 100 has a chance of 0.4%.
#[test]
fn independent_sticky_series_pass_for_dependent_only_as_plain_draws() {
    let (mut rng, mut alarms) = (Pcg64::seed_from_u64(2), [0, 0]);
    for _ in 0..100 {
        let [x, y] = [(); 2].map(|()| sticky(4, 0.9, 1500, &mut rng));
        let pairs = || x.iter().zip(&y);
        let both = [Observations::from_series(pairs()), Observations::from_samples(pairs())];
        for (alarms, pairs) in alarms.iter_mut().zip(both) {
            let found = mutual_information(&pairs, Method::Auto).unwrap().information;
            *alarms += usize::from(found.p_value.unwrap() < 0.05);
        }
    }
    assert!(alarms[0] <= 11 && alarms[1] > 80, "{alarms:?}");
}

/// Each of 10 plots has both values of y, and each such half its own favourite x.
#[test]
fn dependence_within_clusters_counts_only_if_they_share_it() {
    let (mut rng, mut alarms) = (Pcg64::seed_from_u64(4), [0, 0]);
    for is_shared in (0..200).map(|i| i % 2) {
        let cells = (0..10 * 2 * 8).map(|i| {
            let (plot, y, x) = (i / 16, i / 8 % 2, i % 8);
            (plot, (x, y), rng.random_range(0..40) + 40 * u64::from(is_shared == 1 && x == y))
        });
        let pairs = Observations::from_clusters(cells).unwrap();
        let found = mutual_information(&pairs, Method::Auto).unwrap().information;
        alarms[is_shared] += usize::from(found.p_value.unwrap() < 0.05);
    }
    assert!(alarms[0] <= 11 && alarms[1] > 90, "{alarms:?}");
}

#[test]
fn a_stimulus_in_long_blocks_keeps_its_information() {
    let mut rng = Pcg64::seed_from_u64(5);
    let pairs = (0..6000).map(|time| (time / 3000, rng.random_bool([0.05, 0.5][time / 3000])));
    let found = mutual_information(&Observations::from_series(pairs), Method::Auto).unwrap();
    assert!((found.information.value - 0.142).abs() < 0.02, "{found:?}");
}

#[test]
fn the_divergence_does_not_depend_on_the_depths() {
    // Half of each sample's 200 states are the other's too.
    let mut rng = Pcg64::seed_from_u64(3);
    for sizes in [[2000, 2000], [500, 20_000]] {
        let [a, b] = [0, 1].map(|k| {
            Observations::from_samples((0..sizes[k]).map(|_| 100 * k + rng.random_range(0..200)))
        });
        let found = compare(&a, &b).unwrap();
        assert!((found.jensen_shannon.value - 0.5 * LN_2).abs() < 0.03, "{found:?}");
        assert!(holds(&found.difference, 0.0) && found.jensen_shannon.p_value.unwrap() < 1e-6);
    }
}

#[test]
fn p_values_are_adjusted_as_benjamini_and_hochberg_say() {
    let found = adjusted(&[Some(0.04), None, Some(0.005), Some(0.03), Some(0.5)]);
    let rounded: Vec<_> = found.iter().map(|p| p.map(|p| (p * 1e4).round())).collect();
    assert_eq!(rounded, [Some(533.0), None, Some(200.0), Some(533.0), Some(5000.0)]);
}

/// (x, y, a stratum or a cluster, count), with counts up to 10¹².
fn cells() -> impl Strategy<Value = Vec<(u32, u32, u32, u64)>> {
    (1..60_u32, 1..12_u32, 1..6_u32, prop_oneof![Just(0.0), 0.0..2.0, 0.0..12.0]).prop_flat_map(
        |(x, y, z, digits)| {
            let count = (0.0..1.0_f64).prop_map(move |u| 10_f64.powf(digits * u * u) as u64);
            vec((0..x, 0..y, 0..z, count), 1..80)
        },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_information_is_symmetric_and_within_the_smaller_entropy(cells in cells()) {
        let xy = Observations::from_counts(cells.iter().map(|c| ((c.0, c.1), c.3)))?;
        let yx = Observations::from_counts(cells.iter().map(|c| ((c.1, c.0), c.3)))?;
        for method in [Method::Auto, Method::HernandezSamengo, Method::Sum(Estimator::Ml)] {
            let found = match mutual_information(&xy, method) {
                Err(Error::NothingRepeats) => continue,
                found => found?,
            };
            let (own, other) = (found.information, mutual_information(&yx, method)?.information);
            prop_assert!(is_sound(&own, 0.0), "{method}: {own:?}");
            prop_assert!(found.conditional_entropy.iter().all(|left| is_sound(left, 0.0)));
            prop_assert!((own.value - other.value).abs() < 1e-6, "{method}: {own:?} {other:?}");
            prop_assert!((own.lower - other.lower).abs() < 1e-6, "{method}: {own:?} {other:?}");
            for side in [0, 1] {
                let margin = Observations::from_counts(cells.iter().map(|c| ([c.0, c.1][side], c.3)))?;
                let entropy = method.of_entropy().estimate(&margin.fingerprint()?);
                prop_assert!(entropy.iter().all(|entropy| own.value <= entropy.entropy() + 1e-9));
            }
        }
    }

    #[test]
    fn two_samples_compare_alike_either_way_round(cells in cells(), shift in 0..70_u32) {
        let a = Observations::from_counts(cells.iter().map(|c| (c.0, c.3)))?;
        let b = Observations::from_counts(cells.iter().map(|c| (c.1 + shift / 2, c.3.isqrt())))?;
        match compare(&a, &b) {
            Err(Error::NoCoincidence { .. }) => {}
            found => {
                let (own, other) = (found?, compare(&b, &a)?);
                prop_assert!(is_sound(&own.jensen_shannon, 0.0) && is_sound(&own.difference, -99.0));
                prop_assert!(own.jensen_shannon.upper <= Some(LN_2));
                prop_assert_eq!(own.difference.value, -other.difference.value);
                prop_assert!((own.jensen_shannon.value - other.jensen_shannon.value).abs() < 1e-9);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_series_strata_or_clusters_give_sound_numbers(cells in cells()) {
        let triples = || cells.iter().map(|c| (c.0, c.1, c.2));
        let clusters = cells.iter().map(|c| (c.2, (c.0, c.1), c.3.min(50)));
        for found in [
            conditional_information(&Observations::from_samples(triples()), Method::Auto),
            conditional_information(&Observations::from_series(triples()), Method::Auto),
            mutual_information(&Observations::from_clusters(clusters)?, Method::Auto),
        ] {
            match found {
                Ok(found) => {
                    let mut both = found.conditional_entropy.iter().chain([&found.information]);
                    prop_assert!(both.all(|answer| is_sound(answer, 0.0)), "{found:?}");
                }
                Err(error) => prop_assert_eq!(error, Error::NothingRepeats),
            }
        }
    }
}
