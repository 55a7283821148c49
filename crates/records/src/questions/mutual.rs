//! What one variable says of another.

use estimators::internal::{Column, Joint, Rows, adjusted};
use estimators::{Error, Method, Options, Unit, Warning};
use tally::internal::Values;

use super::{Watch, each, told};
use crate::finding::{Finding, Measure, Own, Subject};

/// Which variables are held against which.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairing {
    /// All of x together.
    Joint,
    Each,
    /// Every two of x.
    Pairs,
}

pub struct Mutual {
    pub methods: Vec<Method>,
    pub options: Options,
    pub unit: Unit,
    pub pairing: Pairing,
    /// The delays by which x is taken earlier, one at a time.
    pub lags: Vec<i64>,
    pub has_test: bool,
}

pub struct Variables {
    pub x: Vec<Values>,
    pub y: Vec<Values>,
    pub given: Vec<Values>,
    pub rows: Rows,
}

/// x, y and the delay.
type Task<'a> = (&'a [Values], &'a [Values], Option<i64>);

fn names(variables: &[Values]) -> Own {
    Own::Name(
        (!variables.is_empty())
            .then(|| variables.iter().map(Values::label).collect::<Vec<_>>().join(",")),
    )
}

impl Mutual {
    /// A scan gives the information alone, with p-values adjusted within each estimator.
    fn is_scan(&self) -> bool {
        self.pairing != Pairing::Joint || !self.lags.is_empty()
    }

    pub fn ask<'a>(&self, subject: &Subject<'a, Variables>, watch: &dyn Watch) -> Vec<Finding<'a>> {
        let tasks = subject.data.as_ref().map_or(Vec::new(), |variables| self.tasks(variables));
        let of_method = |&method: &Method| {
            if tasks.is_empty() {
                let lack = "no two different variables are left to hold against each other";
                let error = subject.data.as_ref().err().map_or(lack, String::as_str);
                return self.findings(subject, method, (&[], &[], None), Err(error.into()));
            }
            let mut all = each(&tasks, watch, |&task| {
                let joint = subject
                    .data
                    .as_ref()
                    .map_err(String::clone)
                    .and_then(|variables| told(joint(variables, task)));
                self.findings(subject, method, task, joint)
            });
            if self.is_scan() {
                let p_values: Vec<_> =
                    all.iter().map(|finding| finding.number("p_value")).collect();
                all.iter_mut()
                    .zip(adjusted(&p_values))
                    .for_each(|(finding, p)| finding.set("p_adjusted", Own::Probability(p)));
            }
            if self.lags.is_empty() && self.is_scan() {
                // A value that the data cannot tell earns no rank.
                let rank = |f: &Finding| {
                    f.numbers.value.map_or(-2.0, |x| {
                        if f.has_warning(Warning::CannotTell.code()) { -1.0 } else { x }
                    })
                };
                all.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
            }
            all
        };
        self.methods.iter().flat_map(of_method).collect()
    }

    fn tasks<'v>(&self, Variables { x, y, given, .. }: &'v Variables) -> Vec<Task<'v>> {
        let is_free = |one: &&[Values]| {
            let others = y.iter().filter(|_| self.lags.is_empty()).chain(given);
            !others.into_iter().any(|other| (&other.name, other.lag) == (&one[0].name, one[0].lag))
        };
        let singles: Vec<_> = x.chunks(1).filter(is_free).collect();
        let pairs: Vec<_> = match self.pairing {
            Pairing::Joint => vec![(&x[..], &y[..])],
            Pairing::Each => singles.iter().map(|&one| (one, &y[..])).collect(),
            Pairing::Pairs => {
                let later = |(index, &one): (usize, &&'v [Values])| {
                    singles[index + 1..].iter().map(move |&other| (one, other))
                };
                singles.iter().enumerate().flat_map(later).collect()
            }
        };
        let lags =
            || self.lags.iter().copied().map(Some).chain(self.lags.is_empty().then_some(None));
        pairs.into_iter().flat_map(|(x, y)| lags().map(move |lag| (x, y, lag))).collect()
    }

    fn findings<'a>(
        &self,
        subject: &Subject<'a, Variables>,
        method: Method,
        (x, y, lag): Task,
        joint: Result<Joint, String>,
    ) -> Vec<Finding<'a>> {
        let n = joint.as_ref().ok().map(Joint::n);
        let found = joint.and_then(|joint| {
            told(joint.information(method, &self.options, self.has_test.then(|| joint.p_value())))
        });
        let left = found.clone().and_then(|found| {
            found.conditional_entropy.ok_or(
                "no estimate: no y was seen twice, so any larger entropy fits as well".into(),
            )
        });
        let answers =
            [("information", found.map(|found| found.information)), ("conditional-entropy", left)];
        let finding = |(quantity, answer): &(_, Result<estimators::Answer, String>)| {
            let known = answer.as_ref().ok();
            Finding::new(
                subject,
                (*quantity, method.name(), Measure::Information(self.unit)),
                n,
                answer.as_ref(),
            )
            .with("x", names(x))
            .with("y", names(y))
            .with("given", names(subject.data.as_ref().map_or(&[], |variables| &variables.given)))
            .with("lag", Own::Key(lag.map(|lag| lag as f64)))
            .with("p_value", Own::Probability(known.and_then(|answer| answer.p_value)))
            .with("p_adjusted", Own::Probability(None))
            .with(
                "effective_draws",
                Own::Count(known.and_then(|answer| Some(answer.effective_draws? as u64))),
            )
        };
        answers[..if self.is_scan() { 1 } else { 2 }].iter().map(finding).collect()
    }
}

fn joint(variables: &Variables, (x, y, lag): Task) -> Result<Joint, Error> {
    let [x, y, given] =
        [(x, lag.unwrap_or(0)), (y, 0), (&variables.given[..], 0)].map(|(all, delay)| {
            all.iter().map(|v| Column { values: &v.values, lag: v.lag - delay }).collect::<Vec<_>>()
        });
    Joint::new([&x, &y, &given], &variables.rows)
}
