//! Counting: from rows and words to the states of each sample.

mod groups;
mod lines;
mod rows;
mod spikes;
mod states;
mod totals;
mod words;

pub use groups::{Group, Groups};
pub use rows::{Remarks, count_rows};
pub use words::{count_words, describe_words};
