//! How much is new at each step of each series.

use estimators::Unit;
use estimators::internal::{Draws, rate};

use super::{Watch, each, told};
use crate::finding::{Finding, Measure, Own, Subject};

/// Each series comes with the seconds in one of its steps, if it has a clock.
pub fn ask<'a>(
    subjects: &[Subject<'a, (&Draws, Option<f64>)>],
    unit: Unit,
    watch: &dyn Watch,
) -> Vec<Finding<'a>> {
    each(subjects, watch, |subject| {
        let known = subject.data.as_ref().ok();
        let n = known.map(|(draws, _)| draws.seen().count() as u64);
        let found = subject.data.clone().and_then(|(draws, _)| told(rate(draws)));
        let finding = |quantity, measure, history, answer| {
            Finding::new(subject, (quantity, "auto", measure), n, answer)
                .with("history", Own::Count(history))
        };
        let curve = found.iter().flat_map(|found| &found.curve).zip(0..);
        let curve = curve.map(|(point, history)| {
            finding("conditional-entropy", Measure::Information(unit), Some(history), Ok(point))
        });
        let per_second = known.and_then(|(_, step)| Some(Measure::PerSecond(unit, (*step)?)));
        let measures = [Measure::Information(unit)].into_iter().chain(per_second);
        curve
            .chain(measures.map(|measure| {
                finding("rate", measure, None, found.as_ref().map(|found| &found.rate))
            }))
            .collect()
    })
}
