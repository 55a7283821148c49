//! The module `coincide._native`. Its types are in `python/coincide/_native.pyi`.

mod errors;
mod estimate;
mod questions;
mod read;
mod record;
mod sample;
mod threads;

use std::ffi::OsString;

use errors::invalid;
use numpy::PyReadwriteArray1;
use pyo3::prelude::*;
use pyp_sampler::{PitmanYor, Stream};

/// Runs the command and returns its exit code.
#[pyfunction]
fn run(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| coincide::run(arguments))
}

/// Fills `states` as `coincide sample` would, and returns the entropy and the ranked weights.
#[pyfunction]
fn draw<'py>(
    py: Python<'py>,
    discount: f64,
    concentration: f64,
    seed: u64,
    mut states: PyReadwriteArray1<u64>,
) -> PyResult<(f64, Bound<'py, numpy::PyArray1<f64>>)> {
    let process = PitmanYor::new(discount, concentration).map_err(invalid)?;
    let mut stream = Stream::new(seed, 0);
    let distribution = py.detach(|| process.distribution(&mut stream));
    let mut draws = distribution.draws(&mut stream);
    for chunk in states.as_slice_mut()?.chunks_mut(1 << 20) {
        py.detach(|| chunk.iter_mut().zip(&mut draws).for_each(|(slot, state)| *slot = state));
        py.check_signals()?;
    }
    Ok((distribution.entropy(), numpy::PyArray1::from_slice(py, distribution.weights())))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::estimate::{Settings, intervals};
    #[pymodule_export]
    use super::questions::{compare, diversity, mutual, rate};
    #[pymodule_export]
    use super::read::read;
    #[pymodule_export]
    use super::sample::{Sample, tail};
    #[pymodule_export]
    use super::{draw, run};

    #[pymodule_export]
    const OPENING: usize = ::estimators::internal::OPENING;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The names of the fields of an entropy's record.
    #[pyo3::pyfunction]
    fn fields() -> Vec<&'static str> {
        use records::Record;
        records::Entropy::default().fields().iter().map(|field| field.0).collect()
    }

    #[pyo3::pyfunction]
    fn estimators() -> Vec<&'static str> {
        ::estimators::Estimator::ALL.iter().map(|estimator| estimator.name()).collect()
    }
}
