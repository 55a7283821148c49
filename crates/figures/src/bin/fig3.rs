//! Reproduces Fig. 3.

use clap::Parser;
use figures::{Figure, program::Arguments};

fn main() -> std::process::ExitCode {
    Arguments::parse().run(|seed, progress| Figure::Fig3.reproduce(seed, progress))
}
