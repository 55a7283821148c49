//! Reproduces Fig. 4.

use clap::Parser;
use figures::{Figure, program::Arguments};

fn main() -> std::process::ExitCode {
    Arguments::parse().run(|seed, progress| Figure::Fig4.reproduce(seed, progress))
}
