//! Parallel sweeps that report how far they are.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::Error;

/// Where a sweep reports its progress.
pub struct Progress(Box<dyn Fn(usize, usize) + Sync>);

impl Progress {
    /// Reports nothing.
    pub fn hidden() -> Self {
        Self::new(|_, _| ())
    }

    /// Calls `report(done, total)` about a hundred times, from any thread.
    pub fn new(report: impl Fn(usize, usize) + Sync + 'static) -> Self {
        Self(Box::new(report))
    }

    /// Runs `work` on all tasks in parallel. The results keep the order of the tasks.
    pub(crate) fn map<T: Sync, R: Send>(
        &self,
        tasks: &[T],
        work: impl Fn(&T) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        let (finished, total) = (AtomicUsize::new(0), tasks.len());
        let counted = |task| {
            let result = work(task);
            let done = finished.fetch_add(1, Ordering::Relaxed) + 1;
            if (total - done).is_multiple_of(total.div_ceil(100)) {
                self.0(done, total);
            }
            result
        };
        tasks.par_iter().map(counted).collect()
    }
}
