//! How the command fails, and with which exit code.

use std::io::{self, Write};

use crate::report::printable;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Input(String),
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl Failure {
    /// Prints the failure and returns its exit code. A closed pipe is success.
    pub fn report(self) -> u8 {
        if matches!(&self, Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe) {
            return 0;
        }
        tell(&format!("error: {self}"));
        if matches!(self, Self::Usage(_)) { 2 } else { 1 }
    }
}

/// Fails with the first of these (sample, error) pairs, if there is any.
pub fn first_of<'a>(mut errors: impl Iterator<Item = (&'a str, &'a str)>) -> Result<(), Failure> {
    let Some((sample, error)) = errors.next() else { return Ok(()) };
    let more = match errors.count() {
        0 => String::new(),
        more => format!(" (and {more} more without an estimate)"),
    };
    Err(Failure::Input(format!("{}: {error}{more}", printable(sample))))
}

/// Writes to standard error, with no escape codes and no panic if it is closed.
pub fn tell(message: &str) {
    for line in message.lines() {
        writeln!(io::stderr(), "{}", printable(line)).ok();
    }
}
