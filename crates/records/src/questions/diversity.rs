//! How diverse each sample is.

use std::str::FromStr;

use estimators::{Answer, At, Error, Fingerprint, HillMethod, Profile};

use super::{Watch, each, told};
use crate::finding::{Finding, Measure, Own, Subject};

#[derive(Clone, Copy)]
pub enum Depth {
    At(At),
    /// The draws of the smallest sample.
    Smallest,
}

impl FromStr for Depth {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim() {
            "smallest" => Ok(Self::Smallest),
            _ => {
                text.parse().map(Self::At).map_err(|error: Error| format!("{error}, or `smallest`"))
            }
        }
    }
}

pub struct Diversity {
    pub methods: Vec<HillMethod>,
    pub orders: Vec<f64>,
    /// With none, the diversity is that of the whole population.
    pub depths: Vec<Depth>,
}

impl Diversity {
    pub fn ask<'a>(
        &self,
        subjects: &[Subject<'a, &Fingerprint>],
        watch: &dyn Watch,
    ) -> Vec<Finding<'a>> {
        let smallest =
            subjects.iter().filter_map(|subject| Some(subject.data.as_ref().ok()?.n())).min();
        let depths = self.depths.iter().map(|&depth| {
            if let Depth::At(at) = depth { at } else { At::Draws(smallest.unwrap_or(1)) }
        });
        let depths: Vec<At> = depths.chain(self.depths.is_empty().then_some(At::Limit)).collect();
        each(subjects, watch, |subject| {
            let of_method = |&method: &HillMethod| {
                let profile = subject.data.clone().map(|sample| Profile::new(sample, method));
                depths
                    .iter()
                    .flat_map(|&at| self.findings(subject, &profile, method, at))
                    .collect::<Vec<_>>()
            };
            self.methods.iter().flat_map(of_method).collect()
        })
    }

    fn findings<'a>(
        &self,
        subject: &Subject<'a, &Fingerprint>,
        profile: &Result<Profile, String>,
        method: HillMethod,
        at: At,
    ) -> Vec<Finding<'a>> {
        let n = subject.data.as_ref().ok().map(|sample| sample.n());
        let draws = profile.as_ref().ok().and_then(|profile| profile.draws(at).ok()).flatten();
        let ask = |question: &dyn Fn(&Profile) -> Result<Answer, Error>| {
            told(question(profile.as_ref()?))
        };
        let finding = |quantity, measure, order, draws, answer: &Result<Answer, String>| {
            Finding::new(subject, (quantity, method.name(), measure), n, answer.as_ref())
                .with("order", Own::Key(order))
                .with("draws", Own::Count(draws))
        };
        let hill = |&order: &f64| {
            finding("hill", Measure::States, Some(order), draws, &ask(&|p| p.hill(order, at)))
        };
        let mut all: Vec<_> = self.orders.iter().map(hill).collect();
        let depth = if at == At::Limit { n } else { draws };
        all.push(finding("coverage", Measure::Share, None, depth, &ask(&|p| p.coverage(at))));
        if at != At::Limit {
            let evenness = ask(&|p| p.evenness(at));
            let clonality = evenness.clone().map(|mut answer| {
                (answer.value, answer.lower, answer.upper) = (
                    1.0 - answer.value,
                    1.0 - answer.upper.unwrap_or(1.0),
                    Some(1.0 - answer.lower),
                );
                answer
            });
            all.extend(
                [("evenness", evenness), ("clonality", clonality)]
                    .map(|(name, answer)| finding(name, Measure::Share, None, draws, &answer)),
            );
        }
        all
    }
}
