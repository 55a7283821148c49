//! The `coincide` command, as a function. For estimates in Rust, use the `estimators` crate.

mod choice;
mod compare;
mod count;
mod diversity;
mod estimate;
mod explain;
mod failure;
mod input;
mod manual;
mod mutual;
mod picture;
mod rate;
mod report;
mod sample;
mod watched;

use std::ffi::OsString;
use std::io::{BufWriter, Write};

use clap::{CommandFactory, Parser};

use failure::Failure;

/// The end of a command's help.
macro_rules! examples {
    ($first:literal, $second:literal) => {
        concat!("Examples:\n  coincide ", $first, "\n  coincide ", $second)
    };
}

/// Entropy, diversity and information from far too few samples, with error bars that hold.
#[derive(Parser)]
#[command(name = "coincide", bin_name = "coincide", version, args_override_self = true)]
#[command(after_help = examples!("estimate birds.csv", "compare birds.csv --by site"))]
enum Command {
    #[command(after_help = examples!("estimate birds.csv --by site", "estimate novel.txt --as words --unit bits"))]
    Estimate(estimate::Estimate),
    #[command(after_help = examples!("diversity birds.csv --by site --at smallest", "diversity clones.tsv --order 0,0.5,1,2 --plot profile.svg"))]
    Diversity(diversity::Diversity),
    #[command(after_help = examples!("compare blood.tsv tumour.tsv", "compare otus.tsv --samples-in columns --matrix distances.tsv"))]
    Compare(compare::Compare),
    #[command(after_help = examples!("mutual trials.csv --x response --y stimulus", "mutual series.csv --x a@-1 --y b --given b@-1"))]
    Mutual(mutual::Mutual),
    #[command(after_help = examples!("rate novel.txt --as letters --unit bits", "rate spikes.csv --bin 0.005 --plot curve.png"))]
    Rate(rate::Rate),
    #[command(after_help = examples!("explain birds.csv", "explain clones.tsv --plot portrait.png"))]
    Explain(explain::Explain),
    #[command(after_help = examples!("count reads.fastq.gz --kmer 21 > kmers.csv", "count birds.csv --by site"))]
    Count(count::Count),
    #[command(after_help = examples!("sample --discount 0.4 --concentration 100 -n 1000 > draws.txt", "sample --discount 0 --concentration 5 -n 20 --seed 7"))]
    Sample(sample::Sample),
    #[command(after_help = examples!("completions bash > ~/.local/share/bash-completion/completions/coincide", "completions fish > ~/.config/fish/completions/coincide.fish"))]
    Completions(manual::Completions),
    #[command(after_help = examples!("man mutual | man -l -", "man ~/.local/share/man/man1"))]
    Man(manual::Man),
}

/// Runs the command and returns its exit code. The first argument is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments: Vec<OsString> = arguments.into_iter().collect();
    let command = match Command::try_parse_from(&arguments) {
        Ok(command) => command,
        Err(error) => {
            error.print().ok();
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let result = match command {
        Command::Estimate(command) => command.run(&mut out),
        Command::Diversity(command) => command.run(&mut out),
        Command::Compare(command) => command.run(&mut out),
        Command::Mutual(command) => command.run(&mut out),
        Command::Rate(command) => command.run(&mut out),
        Command::Completions(command) => command.run(Command::command(), &mut out),
        Command::Man(command) => command.run(Command::command(), &mut out),
        Command::Explain(command) => command.run(&mut out),
        Command::Count(command) => command.run(&mut out),
        Command::Sample(command) => command.run(&mut out),
    };
    out.flush()
        .map_err(Failure::from)
        .and(result)
        .map_or_else(|failure| failure.report(&arguments), |()| 0)
}
