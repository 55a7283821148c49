//! Estimates, intervals and explanations as plain Python values.

use estimators::internal::Spread;
use estimators::{Alphabet, Error, Estimator, Options, Unit};
use plots::Portrait;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::prelude::*;
use records::{Entropy, Explanation};

use crate::errors::invalid;
use crate::record::as_dict;
use crate::sample::{Five, Sample, statistics};
use crate::threads::parallel;

/// α, d, the share of the variance that is due to them, δS and b.
type Parameters = (Option<f64>, f64, Option<f64>, f64, f64);
/// A record with no interval, then what it lacks: the posterior, and the spread for any interval.
type Outcome<'py> = (Bound<'py, PyDict>, Option<Parameters>, Vec<u8>);

/// An estimator with its options, checked once.
#[pyclass(frozen, module = "coincide._native")]
pub struct Settings {
    estimator: Estimator,
    options: Options,
    unit: Unit,
}

impl Settings {
    fn outcome<'py>(&self, py: Python<'py>, record: &Entropy) -> PyResult<Outcome<'py>> {
        let estimate = record.estimate.as_ref();
        let parameters = estimate.and_then(|estimate| estimate.posterior()).map(|p| {
            (
                p.concentration,
                p.discount,
                p.parameter_share,
                self.unit.convert(p.offset),
                p.head_weight,
            )
        });
        let spread = estimate.map(|estimate| estimate.spread().to_bytes());
        Ok((as_dict(py, record)?, parameters, spread.unwrap_or_default()))
    }

    fn record(&self, sample: &Sample) -> Entropy<'static> {
        Entropy::new("", sample.0.as_ref(), self.estimator, &self.options, self.unit)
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

    fn estimate<'py>(&self, py: Python<'py>, sample: &Sample) -> PyResult<Outcome<'py>> {
        self.outcome(py, &py.detach(|| self.record(sample)))
    }

    fn estimate_all<'py>(
        &self,
        py: Python<'py>,
        samples: Vec<Py<Sample>>,
    ) -> PyResult<Vec<Outcome<'py>>> {
        let records: Vec<_> =
            parallel(py, || samples.par_iter().map(|s| self.record(s.get())).collect())?;
        records.iter().map(|record| self.outcome(py, record)).collect()
    }

    fn estimate_from_statistics<'py>(&self, py: Python<'py>, five: Five) -> PyResult<Outcome<'py>> {
        let s = statistics(five)?;
        let size = ([s.n(), s.k1(), s.k2()].map(|x| x.round() as u64), s.q1());
        let result = py.detach(|| self.estimator.estimate_from_statistics(&s, &self.options));
        self.outcome(py, &Entropy::of("", result, Some(size), self.estimator, self.unit))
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
                (Explanation::new(name, Ok(sample), &[], &self.options, self.unit), Vec::new());
            explanation.write_text(&mut text)?;
            let png = Portrait::new(sample, &self.options)
                .draw(name, self.unit)
                .png()
                .map_err(invalid)?;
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
