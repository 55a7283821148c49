//! Estimates, intervals and explanations as plain Python values.

use coincide::Explanation;
use estimators::internal::Spread;
use estimators::{Alphabet, Error, Estimate, Estimator, Fingerprint, Options, Statistics, Unit};
use figures::Portrait;
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::invalid;
use crate::sample::{Five, Sample, statistics};
use crate::threads::parallel;

/// α, d, the share of the variance that is due to them, δS and b.
type Parameters = (Option<f64>, f64, Option<f64>, f64, f64);
/// N, K₁, K₂ and Q₁.
type Size = (u64, u64, u64, f64);

/// A tuple that starts with a number, or else a message and a lower bound.
#[derive(IntoPyObject)]
pub enum Outcome {
    Estimate(f64, Option<f64>, Size, Vec<String>, Option<Parameters>, Vec<u8>),
    Undefined(String, Option<f64>, Size),
}

/// An estimator with its options, checked once.
#[pyclass(frozen, module = "coincide._native")]
pub struct Settings {
    estimator: Estimator,
    options: Options,
    unit: Unit,
}

impl Settings {
    fn outcome(&self, result: Result<Estimate, Error>, size: Size) -> Outcome {
        let convert = |nats| self.unit.convert(nats);
        match result {
            Ok(estimate) => Outcome::Estimate(
                convert(estimate.entropy()),
                estimate.sd().map(convert),
                size,
                estimate.warnings().iter().map(|w| format!("{}: {w}", w.code())).collect(),
                estimate.posterior().map(|p| {
                    (
                        p.concentration,
                        p.discount,
                        p.parameter_share,
                        convert(p.offset),
                        p.head_weight,
                    )
                }),
                estimate.spread().to_bytes(),
            ),
            Err(error @ Error::NoCoincidence { lower_bound, .. }) => {
                Outcome::Undefined(error.to_string(), Some(convert(lower_bound)), size)
            }
            Err(error) => Outcome::Undefined(error.to_string(), None, size),
        }
    }

    fn of(&self, sample: &Sample) -> Outcome {
        let size = |s: &Fingerprint| {
            (s.n(), s.states_with_at_least(1), s.states_with_at_least(2), s.statistics().q1())
        };
        match &sample.0 {
            Ok(sample) => {
                self.outcome(self.estimator.estimate_with(sample, &self.options), size(sample))
            }
            Err(error) => self.outcome(Err(error.clone()), Size::default()),
        }
    }
}

#[pymethods]
impl Settings {
    #[new]
    fn new(estimator: &str, alphabet: Option<&str>, prior: &str, unit: &str) -> PyResult<Self> {
        let parse = || {
            let (estimator, alphabet) =
                (estimator.parse()?, alphabet.map(str::parse::<Alphabet>).transpose()?);
            if estimator == Estimator::Nsb && alphabet.is_none() {
                return Err(Error::AlphabetRequired);
            }
            let options = Options::default().with_alphabet(alphabet).with_prior(prior.parse()?);
            Ok(Self { estimator, options, unit: unit.parse()? })
        };
        parse().map_err(invalid)
    }

    fn names(&self) -> (&'static str, &'static str) {
        (self.estimator.name(), self.unit.name())
    }

    fn estimate(&self, py: Python, sample: &Sample) -> Outcome {
        py.detach(|| self.of(sample))
    }

    fn estimate_all(&self, py: Python, samples: Vec<Py<Sample>>) -> PyResult<Vec<Outcome>> {
        parallel(py, || samples.par_iter().map(|sample| self.of(sample.get())).collect())
    }

    fn estimate_from_statistics(&self, py: Python, five: Five) -> PyResult<Outcome> {
        let s: Statistics = statistics(five)?;
        let [n, k1, k2] = [s.n(), s.k1(), s.k2()].map(|x| x.round() as u64);
        Ok(py.detach(|| {
            self.outcome(
                self.estimator.estimate_from_statistics(&s, &self.options),
                (n, k1, k2, s.q1()),
            )
        }))
    }

    /// The explanation as text and as JSON, and its plot as a PNG.
    fn explain(
        &self,
        py: Python,
        name: &str,
        sample: &Sample,
    ) -> PyResult<(String, String, Vec<u8>)> {
        let sample = sample.0.as_ref().map_err(invalid)?;
        parallel(py, || {
            let (explanation, mut text) =
                (Explanation::new(name, Ok(sample), &self.options, self.unit), Vec::new());
            explanation.write_text(&mut text)?;
            let png = Portrait::new(sample, &self.options).png(name, self.unit).map_err(invalid)?;
            Ok((
                String::from_utf8(text)?,
                serde_json::to_string(&explanation).map_err(invalid)?,
                png,
            ))
        })?
    }
}

/// The interval of each stored spread.
#[pyfunction]
pub fn intervals(
    py: Python,
    spreads: Vec<Bound<pyo3::types::PyBytes>>,
    level: f64,
    unit: &str,
) -> PyResult<Vec<(f64, f64)>> {
    let unit: Unit = unit.parse().map_err(invalid)?;
    let spreads: Option<Vec<_>> =
        spreads.iter().map(|bytes| Spread::from_bytes(bytes.as_bytes())).collect();
    let spreads = spreads.ok_or_else(|| invalid("the stored estimate is damaged"))?;
    let ends = |spread: &Spread| {
        spread.interval(level).map(|i| (unit.convert(i.lower), unit.convert(i.upper)))
    };
    let all: Result<_, Error> = match spreads.len() {
        ..16 => py.detach(|| spreads.iter().map(ends).collect()),
        _ => parallel(py, || spreads.par_iter().map(ends).collect())?,
    };
    all.map_err(invalid)
}
