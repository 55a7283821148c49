//! `auto`. Its error and coverage on small samples are the subject of the trial.

use estimators::{Error, Estimator, Fingerprint, TailFit, Warning};
use pyp_sampler::{PitmanYor, Stream};
use rand::SeedableRng;
use rand_pcg::Pcg64;

use crate::data::{alphabet, pairs, poisson_sample, sample, zipf};

#[test]
fn it_closes_in_on_the_truth_as_the_sample_grows() {
    let mut rng = Pcg64::seed_from_u64(1);
    for exponent in [0.0, 0.5, 1.0, 1.5] {
        let (weights, mut last_sd) = (zipf(exponent, 1_000_000), f64::MAX);
        for n in [1e4, 1e5, 1e6, 1e7] {
            let (sample, truth) = poisson_sample(&weights, n, &mut rng);
            let estimate = Estimator::Auto.estimate(&sample).unwrap();
            let (error, sd) = (estimate.entropy() - truth, estimate.sd().unwrap());
            assert!(error.abs() < 3.0 * sd && sd < last_sd, "{exponent}, {n}: {error} ± {sd}");
            last_sd = sd;
        }
        assert!(last_sd < 0.01, "{exponent}: {last_sd}");
    }
}

#[test]
fn an_endless_tail_is_covered_or_warned_of() {
    for (d, alpha, n, is_steep) in
        [(0.4, 100.0, 1000, false), (0.5, 1000.0, 10_000, false), (0.85, 10.0, 10_000, true)]
    {
        let mut stream = Stream::new(4, 0);
        let distribution = PitmanYor::new(d, alpha).unwrap().distribution(&mut stream);
        let (mut covered, mut warned) = (0, 0);
        for _ in 0..50 {
            let sample =
                Fingerprint::from_samples(distribution.draws(&mut stream).take(n)).unwrap();
            let estimate = Estimator::Auto.estimate(&sample).unwrap();
            let interval = estimate.interval(0.95).unwrap();
            covered +=
                i32::from((interval.lower..=interval.upper).contains(&distribution.entropy()));
            warned += i32::from(estimate.warnings().contains(&Warning::HeavyTail));
        }
        let holds = if is_steep { warned >= 45 } else { covered >= 42 && warned == 0 };
        assert!(holds, "d = {d}: {covered} covered, {warned} warned");
    }
}

#[test]
fn a_flat_distribution_is_found_however_sparse_the_sample() {
    for n in [1e4_f64, 1e8, 1e12] {
        let truth = (0.5 * n * n / 400.0).ln();
        let estimate = Estimator::Auto.estimate(&pairs(&[(1, n as u64 - 800), (2, 400)])).unwrap();
        assert!((estimate.entropy() - truth).abs() < 0.25, "{n}: {}", estimate.entropy() - truth);
    }
}

#[test]
fn on_small_alphabets_it_is_as_good_as_nsb_and_covers_a_fair_die() {
    let mut rng = Pcg64::seed_from_u64(2);
    for (states, exponent, n) in
        [(2, 0.0, 30.0), (6, 0.0, 100.0), (20, 1.0, 30.0), (100, 0.0, 50.0), (100, 1.5, 300.0)]
    {
        let (mut squares, mut covered) = ([0.0; 2], 0);
        for _ in 0..200 {
            let (sample, truth) = poisson_sample(&zipf(exponent, states), n, &mut rng);
            let [auto, nsb] = [Estimator::Auto, Estimator::Nsb].map(|estimator| {
                estimator.estimate_with(&sample, &alphabet(states.into())).unwrap()
            });
            squares[0] += (auto.entropy() - truth).powi(2);
            squares[1] += (nsb.entropy() - truth).powi(2);
            let interval = auto.interval(0.95).unwrap();
            covered += i32::from(interval.lower <= truth && truth <= interval.upper + 1e-12);
        }
        assert!((squares[0] / squares[1]).sqrt() <= 1.1);
        assert!(covered >= 170, "{states} states, exponent {exponent}: {covered}");
    }
}

#[test]
fn a_larger_alphabet_still_lowers_the_error() {
    let mut rng = Pcg64::seed_from_u64(3);
    let mut squares = [0.0; 2];
    for _ in 0..100 {
        let (sample, truth) = poisson_sample(&zipf(0.5, 1000), 200.0, &mut rng);
        squares[0] += (Estimator::Auto.estimate_with(&sample, &alphabet(1e3)).unwrap().entropy()
            - truth)
            .powi(2);
        squares[1] += (Estimator::Auto.estimate(&sample).unwrap().entropy() - truth).powi(2);
    }
    assert!(squares[0] < 0.5 * squares[1], "{squares:?}");
}

#[test]
fn an_estimate_at_the_ceiling_keeps_an_interval() {
    let estimate = Estimator::Auto.estimate_with(&pairs(&[(3, 200)]), &alphabet(200.0)).unwrap();
    let interval = estimate.interval(0.95).unwrap();
    assert_eq!(interval.upper, estimate.entropy());
    assert!(interval.lower < interval.upper - 0.5 * estimate.sd().unwrap());
}

#[test]
fn with_no_coincidence_there_is_only_a_lower_bound() {
    let Err(Error::NoCoincidence { lower_bound, .. }) =
        Estimator::Auto.estimate(&pairs(&[(1, 1000)]))
    else {
        panic!("an estimate was given");
    };
    let all_distinct: f64 = (0..1000).map(|i| 1.0 - f64::from(i) / lower_bound.exp()).product();
    assert!((0.024..=0.025).contains(&all_distinct), "{all_distinct}");
}

#[test]
fn fitted_tails_predict_the_rare_states_only_where_they_should() {
    for (sample, pym_fits) in [
        (sample("mixed_tail"), true),
        (pairs(&[(1, 3679), (2, 1839), (3, 613), (4, 153), (5, 31), (6, 5)]), false),
    ] {
        let pym = Estimator::Pym.estimate(&sample).unwrap();
        let fit = TailFit::pitman_yor(&sample, pym.posterior().unwrap()).unwrap();
        assert_eq!(fit.largest_gap < 3.0, pym_fits, "{fit:?}");
        assert!(TailFit::auto(&sample).largest_gap < 3.0);
    }
}

#[test]
fn one_more_possible_state_makes_no_jump() {
    let sample = Fingerprint::from_counts([9, 4, 2, 2, 1, 1, 1, 1, 1, 1]).unwrap();
    let at = |size: u32| {
        let estimate = Estimator::Auto.estimate_with(&sample, &alphabet(size.into())).unwrap();
        let interval = estimate.interval(0.95).unwrap();
        [interval.lower, estimate.entropy(), interval.upper]
    };
    for size in 90..320 {
        let steps = at(size).into_iter().zip(at(size + 1)).map(|(a, b)| (a - b).abs());
        assert!(steps.fold(0.0, f64::max) < 0.01, "{size}");
    }
}

#[test]
fn a_deep_sample_of_nearly_only_singletons_is_warned_of() {
    let warns = |singletons| {
        let sample = Fingerprint::from_pairs([(1, singletons), (2, 3000), (3, 500), (9, 100)]);
        let estimate = Estimator::Auto.estimate(&sample.unwrap()).unwrap();
        estimate.warnings().contains(&Warning::MostlyUnseen)
    };
    assert!(warns(90_000) && !warns(20_000));
}
