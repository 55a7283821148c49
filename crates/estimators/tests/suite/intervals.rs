//! Credible intervals against Monte Carlo draws from the posterior.

use estimators::{Error, Estimate, Estimator, Fingerprint, Options, Prior};
use pyp_sampler::{PitmanYor, Stream};
use rand::SeedableRng;
use rand::distr::weighted::WeightedIndex;
use rand_distr::{Distribution, Gamma};
use rand_pcg::Pcg64;

use crate::data::{alphabet, draw, pairs, sample};
use crate::oracle::{self, Point};

/// The ends of the simulated interval then have a standard error near 0.02 sd, so a correct
/// interval fails the check at 0.1 sd less than once in 10⁴ seeds.
const DRAWS: usize = 20_000;

/// Entropies drawn from the posterior, sorted. With an alphabet, each unseen state is drawn.
fn simulate(sample: &Fingerprint, points: &[Point], size: Option<u64>) -> Vec<f64> {
    let (mut rng, mut stream) = (Pcg64::seed_from_u64(5), Stream::new(5, 0));
    let choice = WeightedIndex::new(points.iter().map(|p| p.weight)).unwrap();
    let unseen_states = size.map(|size| (0, size - sample.states_with_at_least(1)));
    let mut entropy = || {
        let point = &points[choice.sample(&mut rng)];
        let (mut total, mut sum) = (0.0, 0.0);
        for &(count, states) in sample.pairs().iter().chain(&unseen_states) {
            let gamma = Gamma::new(count as f64 + point.shift, 1.0).unwrap();
            for x in (0..states).map(|_| gamma.sample(&mut rng)).filter(|&x| x > 0.0) {
                (total, sum) = (total + x, sum - x * x.ln());
            }
        }
        if size.is_none() {
            let x: f64 = Gamma::new(point.unseen, 1.0).unwrap().sample(&mut rng).max(1e-300);
            let tail = PitmanYor::new(-point.shift, point.unseen).unwrap();
            let sticks = (8.0 * point.unseen).clamp(50.0, 600.0) as usize;
            let inner = tail.distribution_with_sticks(sticks, &mut stream).entropy();
            (total, sum) = (total + x, sum + x * (inner - x.ln()));
        }
        sum / total + f64::ln(total)
    };
    let mut entropies: Vec<f64> = (0..DRAWS).map(|_| entropy()).collect();
    entropies.sort_by(f64::total_cmp);
    entropies
}

fn check(label: &str, estimate: &Estimate, entropies: &[f64]) {
    for level in [0.5, 0.95] {
        let interval = estimate.interval(level).unwrap();
        let outside = (0.5 * (1.0 - level) * DRAWS as f64) as usize;
        let gaps =
            [interval.lower - entropies[outside], interval.upper - entropies[DRAWS - outside]];
        let gaps = gaps.map(|gap| gap / estimate.sd().unwrap());
        println!("{label} {level}: {gaps:.3?} sd");
        assert!(gaps.iter().all(|gap| gap.abs() <= 0.1), "{label} {level}: {gaps:?}");
    }
}

#[test]
fn pym_intervals_match_posterior_draws() {
    let mut stream = Stream::new(3, 0);
    let long = PitmanYor::new(0.6, 0.0).unwrap().distribution_with_sticks(1000, &mut stream);
    for (label, sample, prior) in [
        ("twenty states", sample("twenty_states"), Prior::Archer),
        ("long tail", draw(&long, 100, &mut stream), Prior::Archer),
        ("long tail, mild", draw(&long, 400, &mut stream), Prior::Mild),
        ("sparse", pairs(&[(1, 88), (2, 6)]), Prior::Archer),
        ("dominant", pairs(&[(1, 2), (2, 1), (96, 1)]), Prior::Archer),
        ("two common states", pairs(&[(40, 1), (60, 1)]), Prior::Archer),
    ] {
        let options = Options::default().with_prior(prior);
        let estimate = Estimator::Pym.estimate_with(&sample, &options).unwrap();
        check(label, &estimate, &simulate(&sample, &oracle::pym(&sample, prior), None));
    }
}

#[test]
fn nsb_intervals_match_posterior_draws_and_respect_the_alphabet() {
    for (label, sample, size) in [
        ("twenty states", sample("twenty_states"), 100),
        ("fair coin", pairs(&[(49, 1), (51, 1)]), 2),
        ("loaded coin", pairs(&[(1, 1), (99, 1)]), 2),
        ("one state", pairs(&[(100, 1)]), 10),
        ("fair die", pairs(&[(18, 2), (20, 2), (22, 2)]), 6),
        ("three of ten", pairs(&[(33, 2), (34, 1)]), 10),
        ("near the ceiling", pairs(&[(1, 74), (2, 10), (3, 2)]), 300),
    ] {
        let estimate = Estimator::Nsb.estimate_with(&sample, &alphabet(size as f64)).unwrap();
        let points = oracle::nsb(&sample, size as f64);
        check(label, &estimate, &simulate(&sample, &points, Some(size)));
        let widest = estimate.interval(0.999_999).unwrap();
        assert!(widest.lower >= 0.0 && widest.upper <= (size as f64).ln());
    }
}

#[test]
fn a_level_out_of_range_is_refused() {
    let estimate = Estimator::Pym.estimate(&sample("sparse")).unwrap();
    for level in [0.0, 1.0, 95.0, f64::NAN] {
        assert!(matches!(estimate.interval(level), Err(Error::InvalidLevel(_))));
    }
}
