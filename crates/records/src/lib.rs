//! Estimates as records, and records as a table, CSV or JSON.
//!
//! The fields of a record are a public format. This crate, which is for the command and the Python
//! package, is not a stable interface.
#![allow(missing_docs)]

mod entropy;
mod explanation;
mod fields;
mod finding;
mod numbers;
pub mod output;
pub mod questions;

pub use entropy::Entropy;
pub use explanation::Explanation;
pub use fields::{Record, Value};
pub use finding::{Finding, Subject};
