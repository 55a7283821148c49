//! The command, run as users run it.
#![cfg(test)]

mod estimate;
mod explain;
mod run;
