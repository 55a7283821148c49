//! Each warning appears where it should, and not on sound data.

use estimators::Estimator::{self, Ansb, Apym, Auto, ChaoShen, Long, Ml, Pym};
use estimators::{Fingerprint, Warning};

use crate::data::{pairs, sample};

fn warnings(estimator: Estimator, sample: &Fingerprint) -> Vec<Warning> {
    estimator.estimate(sample).unwrap().warnings().to_vec()
}

#[test]
fn each_fault_raises_its_warning() {
    let filtered = Fingerprint::from_pairs(sample("mixed_tail").pairs()[1..].to_vec()).unwrap();
    for (estimator, sample, warning) in [
        (Auto, sample("nine_draws"), Warning::FewCoincidences),
        (Pym, pairs(&[(1, 500), (300, 1)]), Warning::FewCoincidences),
        (Long, pairs(&[(1, 500), (2, 3)]), Warning::PriorDecides),
        (Ml, sample("no_coincidence"), Warning::PriorDecides),
        (Auto, filtered.clone(), Warning::NoSingletons),
        (Ml, filtered, Warning::NoSingletons),
        (Apym, sample("zipf_1e7"), Warning::OutsideRegime),
        (Ansb, sample("twenty_states"), Warning::OutsideRegime),
        (Long, sample("short_tail"), Warning::TailNotLong),
        (ChaoShen, sample("sparse"), Warning::BiasNotIncluded),
        (Auto, pairs(&[(1, 900), (2, 100), (3, 300), (4, 10)]), Warning::PoorFit),
    ] {
        assert!(warnings(estimator, &sample).contains(&warning), "{estimator}: {warning:?}");
    }
}

#[test]
fn sound_data_raise_none() {
    for (estimator, sample) in [
        (Auto, sample("mixed_tail")),
        (Auto, sample("zipf_1e7")),
        (Auto, sample("uniform")),
        (Pym, sample("short_tail")),
        (Apym, pairs(&[(1, 800), (2, 70), (3, 20)])),
        (Long, sample("long_tail")),
        (Ml, pairs(&[(700, 1), (3000, 1)])),
    ] {
        assert_eq!(warnings(estimator, &sample), [], "{estimator}: {:?}", sample.pairs()[0]);
    }
}
