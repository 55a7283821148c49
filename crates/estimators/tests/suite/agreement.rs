//! The approximations against the full estimators, on the distributions of the paper's Fig. 2.

use estimators::{Estimator, Options, Statistics, Warning};
use pyp_sampler::{PitmanYor, Stream};

use crate::data::{draw, sample};

#[test]
fn approximations_stay_close_to_the_full_estimators() {
    let mut worst = [0.0_f64; 4];
    for (index, (d, alpha)) in (0..).zip([(0.0, 400.0), (0.4, 100.0), (0.6, 0.0)]) {
        let mut stream = Stream::new(2, index);
        let distribution = PitmanYor::new(d, alpha).unwrap().distribution(&mut stream);
        for n in [100, 200, 500, 1000, 2000, 5000, 10_000] {
            let mut total = 0.0;
            for _ in 0..10 {
                let sample = draw(&distribution, n, &mut stream);
                let [pym, apym, nsb, ansb] =
                    [Estimator::Pym, Estimator::Apym, Estimator::NsbInf, Estimator::Ansb]
                        .map(|estimator| estimator.estimate(&sample).unwrap());
                let gap = (apym.entropy() - pym.entropy()).abs();
                total += gap;
                worst[0] = worst[0].max(gap);
                worst[2] = worst[2].max((apym.sd().unwrap() / pym.sd().unwrap() - 1.0).abs());
                worst[3] = worst[3].max((ansb.entropy() - nsb.entropy()).abs());
            }
            worst[1] = worst[1].max(total / 10.0);
        }
    }
    println!("worst aPYM gap, its mean over ten, sd mismatch, aNSB gap: {worst:.4?}");
    assert!(worst.iter().zip([0.15, 0.10, 0.35, 0.01]).all(|(&gap, limit)| gap <= limit));
}

#[test]
fn five_statistics_give_the_same_entropy_and_the_parameters_part_of_the_variance() {
    let sample = sample("mixed_tail");
    let s = sample.statistics();
    let five = Statistics::new(s.n(), s.s0(), s.k1(), s.k2(), s.q1()).unwrap();
    for estimator in [Estimator::Ansb, Estimator::Apym, Estimator::Long] {
        let full = estimator.estimate(&sample).unwrap();
        let part = estimator.estimate_from_statistics(&five, &Options::default()).unwrap();
        assert!((full.entropy() - part.entropy()).abs() < 1e-7);
        let share = (part.sd().unwrap() / full.sd().unwrap()).powi(2);
        assert!((share - full.posterior().unwrap().parameter_share.unwrap()).abs() < 1e-5);
        assert!(part.warnings().contains(&Warning::PartialVariance));
        assert!(!full.warnings().contains(&Warning::PartialVariance));
    }
}
