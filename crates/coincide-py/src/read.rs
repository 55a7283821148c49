//! The command's readers.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::channel;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use tally::{Cause, Caveat, Choice, Options, Tally};

use crate::errors::invalid;
use crate::sample::Sample;

/// The options that these flags give, each with its values.
fn options(flags: Vec<(String, Vec<String>)>) -> PyResult<Options> {
    let mut options = Options::default();
    flags.into_iter().try_for_each(|(flag, values)| options.set(&flag, values)).map_err(refused)?;
    Ok(options)
}

/// A file that fails once the caller has given up.
struct Stoppable(File, Arc<AtomicBool>);

impl Read for Stoppable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.load(Ordering::Relaxed) {
            Err(io::Error::other("interrupted"))
        } else {
            self.0.read(buffer)
        }
    }
}

/// How each file was read, then each sample with its name and caveats.
type Contents = (Vec<String>, Vec<(String, Sample, Vec<String>)>);

/// Reads on other threads, so that this one can wait for Ctrl-C.
#[pyfunction]
pub fn read(
    py: Python,
    paths: Vec<PathBuf>,
    flags: Vec<(String, Vec<String>)>,
) -> PyResult<Contents> {
    let tally = Tally::new(options(flags)?).map_err(refused)?;
    let (stop, (sender, mut receiver)) = (Arc::new(AtomicBool::new(false)), channel());
    let (pool, stopped) = (crate::threads::pool()?, Arc::clone(&stop));
    std::thread::Builder::new()
        .spawn(move || sender.send(pool.install(|| read_all(tally, &paths, &stopped))).ok())?;
    crate::threads::wait(py, &mut receiver, &stop)?
}

fn read_all(mut tally: Tally, paths: &[PathBuf], stop: &Arc<AtomicBool>) -> PyResult<Contents> {
    let mut readings = Vec::new();
    for path in &tally::internal::files_to_read(paths) {
        let name = path.to_string_lossy();
        let file = File::open(path).map_err(|error| os_error(&error, &name))?;
        readings.push(tally.read_at(path, Stoppable(file, Arc::clone(stop))).map_err(refused)?);
    }
    let samples = tally.finish().into_iter().map(|sample| {
        let caveats = sample.caveats.iter().map(in_python).collect();
        (sample.name, Sample(sample.fingerprint), caveats)
    });
    Ok((readings, samples.collect()))
}

fn os_error(error: &io::Error, file: &str) -> PyErr {
    PyOSError::new_err((error.raw_os_error(), error.kind().to_string(), file.to_owned()))
}

/// The error with the command's flags written as keywords.
fn refused(error: tally::Error) -> PyErr {
    if let Cause::Io(cause) = &error.cause {
        return os_error(cause, error.file.as_deref().unwrap_or_default());
    }
    invalid(error.summary() + &advice(error.choices(), "\n  "))
}

fn in_python(caveat: &Caveat) -> String {
    tally::printable(&match caveat {
        Caveat::Doubt(doubt) => doubt.text.clone() + &advice(&doubt.choices, "; "),
        other => other.to_string(),
    })
}

fn advice(choices: &[Choice], before_each: &str) -> String {
    let keyword = |(flag, value): &(&str, String)| match (*flag, flag.replace('-', "_")) {
        ("as", _) => format!("layout={value:?}"),
        ("no-header", _) => "header=False".into(),
        ("independent", _) => "ordered=False".into(),
        ("except", _) => format!("except_={:?}", value.split(',').collect::<Vec<_>>()),
        (_, name) if value.is_empty() => format!("{name}=True"),
        ("skip" | "bin" | "start" | "sampling-rate", name) => format!("{name}={value}"),
        ("column" | "by" | "drop" | "missing", name) if value.contains(',') => {
            format!("{name}={:?}", value.split(',').collect::<Vec<_>>())
        }
        (_, name) => format!("{name}={value:?}"),
    };
    let one = |choice: &Choice| {
        let keywords: Vec<_> = choice.options.iter().map(keyword).collect();
        format!("{before_each}if {}, add: {}", choice.meaning, keywords.join(", "))
    };
    choices.iter().map(one).collect()
}
