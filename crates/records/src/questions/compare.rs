//! How samples differ.

use estimators::internal::{Side, difference, divergence};
use estimators::{Answer, Fingerprint, Method, Options, Unit};
use rayon::prelude::*;

use super::{Watch, each, told};
use crate::finding::{Finding, Measure, Own, Subject};

pub const DIVERGENCE: &str = "jensen-shannon";
const NO_NAMES: &str = "no_names: fingerprints and bare counts do not name their states, so these cannot be \
    matched and there is no divergence; give the states with their names";

pub struct Compare {
    pub methods: Vec<Method>,
    pub options: Options,
    pub unit: Unit,
    /// The place of the one sample that all others are held against.
    pub with: Option<usize>,
}

pub enum Compared {
    Named(Side),
    Nameless(Fingerprint),
}

impl Compared {
    fn sample(&self) -> &Fingerprint {
        match self {
            Self::Named(side) => &side.sample,
            Self::Nameless(sample) => sample,
        }
    }
}

impl Compare {
    pub fn ask<'a>(
        &self,
        subjects: &[Subject<'a, Compared>],
        watch: &dyn Watch,
    ) -> Vec<Finding<'a>> {
        let places = 0..subjects.len();
        let pairs: Vec<[usize; 2]> = match self.with {
            Some(other) => places.filter(|&own| own != other).map(|own| [own, other]).collect(),
            None => places
                .flat_map(|own| (own + 1..subjects.len()).map(move |other| [own, other]))
                .collect(),
        };
        let data = |index: usize| {
            subjects[index]
                .data
                .as_ref()
                .map_err(|error| format!("{}: {error}", subjects[index].name))
        };
        let entropies = |index: usize| {
            let of = |method: &Method| {
                let estimate =
                    method.of_entropy().estimate_with(data(index)?.sample(), &self.options);
                estimate.map_err(|error| format!("{}: {error}", subjects[index].name))
            };
            self.methods.iter().map(of).collect::<Vec<Result<_, String>>>()
        };
        let entropies: Vec<_> = (0..subjects.len()).into_par_iter().map(entropies).collect();
        each(&pairs, watch, |&[own, other]| {
            let [n, n_other] =
                [own, other].map(|index| data(index).ok().map(|data| data.sample().n()));
            let finding = |quantity, method: Method, answer: Result<Answer, String>| {
                let kind = (quantity, method.name(), Measure::Information(self.unit));
                let mut finding = Finding::new(&subjects[own], kind, n, answer.as_ref());
                let caveats = subjects[other]
                    .caveats
                    .iter()
                    .filter(|caveat| !subjects[own].caveats.contains(caveat));
                finding.doubts.add_caveats(&caveats.cloned().collect::<Vec<_>>());
                finding
                    .with("other", Own::Name(Some(subjects[other].name.into())))
                    .with("n_other", Own::Count(n_other))
                    .with(
                        "p_value",
                        Own::Probability(answer.ok().and_then(|answer| answer.p_value)),
                    )
            };
            let mut all = Vec::new();
            for (index, &method) in self.methods.iter().enumerate() {
                let apart = match (data(own), data(other)) {
                    (Ok(Compared::Named(a)), Ok(Compared::Named(b))) => {
                        Some(told(divergence(a, b, method, &self.options)))
                    }
                    (Err(error), _) | (_, Err(error)) => Some(Err(error)),
                    _ => None,
                };
                // That estimator has no entropy of its own.
                if method != Method::HernandezSamengo || apart.is_none() {
                    let [a, b] = [own, other].map(|place| entropies[place][index].as_ref());
                    let gap = a.and_then(|a| Ok(difference(a, b?))).map_err(String::clone);
                    let gap = if method == Method::HernandezSamengo {
                        Err(format!("{method} needs the names of the states"))
                    } else {
                        gap
                    };
                    let mut first = finding("difference", method, gap);
                    first.doubts.warnings.extend(apart.is_none().then(|| NO_NAMES.into()));
                    all.push(first);
                }
                all.extend(apart.map(|answer| finding(DIVERGENCE, method, answer)));
            }
            all
        })
    }
}

/// The square root of the divergence between every two of these samples, or what is lacking.
pub fn distances(names: &[&str], findings: &[Finding]) -> Result<Vec<Vec<f64>>, String> {
    let mut found = findings.iter().filter(|finding| finding.quantity == DIVERGENCE);
    let mut matrix = vec![vec![0.0; names.len()]; names.len()];
    for (own, other) in
        (0..names.len()).flat_map(|own| (own + 1..names.len()).map(move |other| (own, other)))
    {
        let pair = (names[own], Some(names[other]));
        let finding =
            found.next().filter(|finding| (finding.doubts.sample, finding.name("other")) == pair);
        let finding = finding.ok_or("a matrix needs the divergence of every pair by one estimator, and so the names of all states")?;
        let value = finding
            .numbers
            .value
            .ok_or_else(|| finding.doubts.error.clone().unwrap_or_default())?;
        (matrix[own][other], matrix[other][own]) = (value.sqrt(), value.sqrt());
    }
    Ok(matrix)
}
