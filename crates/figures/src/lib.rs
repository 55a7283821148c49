//! Figs. 2–4 of Hernández, Roman and Nemenman, "Low probability states, data statistics, and
//! entropy estimation", as print-quality PNG and as CSV.
//!
//! ```no_run
//! use figures::{Figure, Progress};
//!
//! let output = Figure::Fig2.reproduce(1, &Progress::hidden())?;
//! output.write("figures".as_ref())?;
//! # Ok::<(), figures::Error>(())
//! ```
//!
//! The numbers are the same for any number of threads, and drawing uses no system fonts.

mod draw;
mod error;
mod output;
mod paper;
#[doc(hidden)]
pub mod program;
mod progress;

pub use error::Error;
pub use output::Output;
pub use paper::Figure;
pub use progress::Progress;
