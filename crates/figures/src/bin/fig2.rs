//! Reproduces Fig. 2.

use clap::Parser;
use figures::{Figure, program::Arguments};

fn main() -> std::process::ExitCode {
    Arguments::parse().run(|seed, progress| Figure::Fig2.reproduce(seed, progress))
}
