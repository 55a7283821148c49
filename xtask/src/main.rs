//! The project's tasks: `cargo xtask --help`.

mod reproduce;
mod shell;
mod test;

use clap::Parser;

/// Runs the project's tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Reproduce(reproduce::Reproduce),
    Test(test::Test),
}

fn main() -> std::process::ExitCode {
    let result = match Task::parse() {
        Task::Reproduce(task) => task.run(),
        Task::Test(task) => task.run(),
    };
    if let Err(error) = &result {
        eprintln!("error: {error:#}");
    }
    u8::from(result.is_err()).into()
}
