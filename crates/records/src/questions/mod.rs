//! Each question, from samples to records. The command and the Python package both ask these.

pub mod compare;
pub mod diversity;
pub mod mutual;
pub mod rate;

use rayon::prelude::*;

/// Follows a long job.
pub trait Watch: Sync {
    /// So many more tasks are to come.
    fn add(&self, _tasks: usize) {}

    /// A task is about to start. It is dropped unless this returns true.
    fn step(&self) -> bool {
        true
    }
}

impl Watch for () {}

/// Runs the tasks in parallel. Their results keep their order.
fn each<T: Sync, R: Send>(
    tasks: &[T],
    watch: &dyn Watch,
    work: impl Fn(&T) -> Vec<R> + Sync,
) -> Vec<R> {
    watch.add(tasks.len());
    let watched = |task| if watch.step() { work(task) } else { Vec::new() };
    // One task needs no pool of threads.
    if let [task] = tasks {
        watched(task)
    } else {
        tasks.par_iter().flat_map_iter(watched).collect()
    }
}

/// Any error as the text that a record holds.
fn told<T>(result: Result<T, estimators::Error>) -> Result<T, String> {
    result.map_err(|error| error.to_string())
}
