//! Parallel work from Python.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use records::questions::Watch;

/// Runs `work` without the GIL, on threads of its own.
///
/// Rayon's global pool would not do: its threads do not survive a fork, so a child of
/// `multiprocessing` would wait on them for ever.
pub fn parallel<R: Send>(py: Python, work: impl FnOnce() -> R + Send) -> PyResult<R> {
    let pool = pool()?;
    Ok(py.detach(|| pool.install(work)))
}

/// Whether the caller has given up.
pub struct Stop(AtomicBool);

impl Watch for Stop {
    fn step(&self) -> bool {
        !self.0.load(Ordering::Relaxed)
    }
}

/// As [`parallel`], while this thread waits for Ctrl-C. The tasks that have begun are finished.
pub fn interruptible<R: Send>(py: Python, work: impl FnOnce(&Stop) -> R + Send) -> PyResult<R> {
    let (pool, stop, (sender, mut receiver)) = (pool()?, &Stop(AtomicBool::new(false)), channel());
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .spawn_scoped(scope, move || sender.send(pool.install(|| work(stop))).ok())?;
        wait(py, &mut receiver, &stop.0)
    })
}

/// Waits for a result, and sets `stop` at Ctrl-C.
pub fn wait<R: Send>(py: Python, receiver: &mut Receiver<R>, stop: &AtomicBool) -> PyResult<R> {
    loop {
        let waiting = &mut *receiver;
        match py.detach(move || waiting.recv_timeout(Duration::from_millis(50))) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| stop.store(true, Ordering::Relaxed))?
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the work stopped"));
            }
        }
    }
}

pub fn pool() -> PyResult<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().build();
    pool.map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))
}
