//! The questions beyond the entropy. Each returns its records as dicts.

use estimators::internal::{Draws, GAP, Rows, Side, numbering};
use estimators::{Error, Estimator, Method, Options, Unit};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use records::questions::compare::{Compare, Compared};
use records::questions::diversity::Diversity;
use records::questions::mutual::{Mutual, Pairing, Variables};
use records::{Finding, Subject};
use tally::internal::Values;

use crate::errors::invalid;
use crate::record::as_dict;
use crate::sample::Sample;
use crate::threads::{interruptible, parallel};

type Records<'py> = PyResult<Vec<Bound<'py, PyDict>>>;
/// The values of a variable, equal for equal observations, and where it has none.
type Codes<'py> = (PyReadonlyArray1<'py, u64>, PyReadonlyArray1<'py, bool>);
/// The counts and the clusters of the rows, and whether they are a series.
type Design<'py> =
    (Option<PyReadonlyArray1<'py, u64>>, Option<PyReadonlyArray1<'py, u64>>, Option<bool>);
/// The estimators, the alphabet, the prior and the unit.
type Settings = (Vec<String>, Option<String>, String, String);

fn numbered((values, gaps): &Codes, number: &mut impl FnMut(u64) -> u32) -> PyResult<Vec<u32>> {
    let all = values.as_slice()?.iter().zip(gaps.as_slice()?);
    Ok(all.map(|(&value, &is_gap)| if is_gap { GAP } else { number(value) }).collect())
}

/// For variables of these lengths.
fn rows(
    (counts, clusters, ordered): &Design,
    lengths: impl Iterator<Item = usize>,
) -> PyResult<Rows> {
    let counts = counts.as_ref().map(|counts| counts.as_slice().map(Vec::from)).transpose()?;
    let clusters = clusters.as_ref().map(|labels| labels.as_slice()).transpose()?;
    let lengths: Vec<_> =
        lengths.chain(counts.iter().map(Vec::len)).chain(clusters.map(<[_]>::len)).collect();
    if lengths.iter().any(|&length| length != lengths[0]) {
        return Err(invalid(format!(
            "the variables, counts and clusters differ in length: {lengths:?}"
        )));
    }
    counts
        .iter()
        .flatten()
        .try_fold(0_u64, |n, &count| n.checked_add(count))
        .ok_or_else(|| invalid(Error::Overflow))?;
    Ok(Rows {
        is_watched: ordered.is_none() && counts.is_none() && clusters.is_none(),
        is_series: *ordered == Some(true),
        clusters: clusters.map(|labels| labels.iter().map(numbering()).collect()),
        counts,
    })
}

fn draws(codes: &Codes, design: &Design, number: &mut impl FnMut(u64) -> u32) -> PyResult<Draws> {
    let states = numbered(codes, number)?;
    Ok(Draws { rows: rows(design, [states.len()].into_iter())?, states })
}

fn parsed<T: std::str::FromStr<Err: ToString>>(names: &[String]) -> PyResult<Vec<T>> {
    names.iter().map(|name| name.parse().map_err(invalid)).collect()
}

fn settled((methods, alphabet, prior, unit): Settings) -> PyResult<(Vec<Method>, Options, Unit)> {
    let (methods, alphabet) = (parsed(&methods)?, parsed(alphabet.as_slice())?.pop());
    if methods == [Method::Sum(Estimator::Nsb)] && alphabet.is_none() {
        return Err(invalid(Error::AlphabetRequired));
    }
    let options =
        Options::default().with_alphabet(alphabet).with_prior(prior.parse().map_err(invalid)?);
    Ok((methods, options, unit.parse().map_err(invalid)?))
}

fn subject<T>(name: &str, data: Result<T, impl ToString>) -> Subject<'_, T> {
    Subject { name, data: data.map_err(|error| error.to_string()), caveats: &[] }
}

fn dicts<'py>(py: Python<'py>, findings: &[Finding]) -> Records<'py> {
    findings.iter().map(|finding| as_dict(py, &finding)).collect()
}

/// `roles` are x, y and what is given, each as columns with their names and lags.
#[pyfunction]
pub fn mutual<'py>(
    py: Python<'py>,
    roles: [Vec<(String, Codes<'py>, i32)>; 3],
    design: Design<'py>,
    settings: Settings,
    scan: (bool, bool, Vec<i32>),
    has_test: bool,
) -> Records<'py> {
    let ((methods, options, unit), (each, pairs, lags)) = (settled(settings)?, scan);
    let values = |(name, codes, lag): &(String, Codes, i32)| {
        Ok(Values {
            name: name.clone(),
            values: numbered(codes, &mut numbering())?,
            lag: (*lag).into(),
        })
    };
    let [x, y, given] = roles.map(|role| role.iter().map(values).collect::<PyResult<Vec<_>>>());
    let (x, y, given) = (x?, y?, given?);
    let rows = rows(&design, x.iter().chain(&y).chain(&given).map(|column| column.values.len()))?;
    let pairing = if pairs {
        Pairing::Pairs
    } else if each {
        Pairing::Each
    } else {
        Pairing::Joint
    };
    let is_small = pairing == Pairing::Joint && lags.is_empty() && rows.are_independent();
    let question = Mutual {
        methods,
        options,
        unit,
        pairing,
        lags: lags.into_iter().map(i64::from).collect(),
        has_test,
    };
    let subject = subject("", Ok::<_, Error>(Variables { x, y, given, rows }));
    let findings = match is_small {
        true => py.detach(|| question.ask(&subject, &())),
        false => interruptible(py, |watch| question.ask(&subject, watch))?,
    };
    dicts(py, &findings)
}

#[derive(FromPyObject)]
pub enum Given<'py> {
    Named(Codes<'py>, Design<'py>),
    Nameless(Py<Sample>),
}

/// Equal states have equal values in all the samples.
#[pyfunction]
pub fn compare<'py>(
    py: Python<'py>,
    samples: Vec<(String, Given<'py>)>,
    other: Option<usize>,
    settings: Settings,
) -> Records<'py> {
    let ((methods, options, unit), mut number) = (settled(settings)?, numbering());
    if other.is_some_and(|place| place >= samples.len()) {
        return Err(invalid("there is no such sample"));
    }
    let mut all = Vec::new();
    for (name, given) in &samples {
        all.push((
            name,
            match given {
                Given::Named(codes, design) => Ok(draws(codes, design, &mut number)?),
                Given::Nameless(sample) => Err(sample.get().0.clone()),
            },
        ));
    }
    let prepared = |given: Result<Draws, Result<_, _>>| {
        given.map_or_else(|s| s.map(Compared::Nameless), |d| Side::new(d).map(Compared::Named))
    };
    let subjects: Vec<_> = parallel(py, || {
        all.into_iter().map(|(name, given)| subject(name, prepared(given))).collect()
    })?;
    dicts(
        py,
        &interruptible(py, |watch| {
            Compare { methods, options, unit, with: other }.ask(&subjects, watch)
        })?,
    )
}

#[pyfunction]
pub fn diversity<'py>(
    py: Python<'py>,
    samples: Vec<(String, Py<Sample>)>,
    methods: Vec<String>,
    orders: Vec<f64>,
    depths: Vec<String>,
) -> Records<'py> {
    if let Some(&order) = orders.iter().find(|order| !(order.is_finite() && **order >= 0.0)) {
        return Err(invalid(Error::InvalidOrder(order)));
    }
    let question = Diversity { methods: parsed(&methods)?, orders, depths: parsed(&depths)? };
    let subjects: Vec<_> =
        samples.iter().map(|(name, sample)| subject(name, sample.get().0.as_ref())).collect();
    let findings = match subjects.len() {
        1 => py.detach(|| question.ask(&subjects, &())),
        _ => interruptible(py, |watch| question.ask(&subjects, watch))?,
    };
    dicts(py, &findings)
}

/// `step` is the seconds from one draw to the next.
#[pyfunction]
pub fn rate<'py>(
    py: Python<'py>,
    codes: Codes<'py>,
    design: Design<'py>,
    step: Option<f64>,
    unit: &str,
) -> Records<'py> {
    let (draws, unit) = (draws(&codes, &design, &mut numbering())?, unit.parse().map_err(invalid)?);
    let subjects = [subject("", Ok::<_, Error>((&draws, step)))];
    dicts(py, &parallel(py, || records::questions::rate::ask(&subjects, unit, &()))?)
}
