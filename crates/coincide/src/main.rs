//! The `coincide` command.

fn main() -> std::process::ExitCode {
    coincide::run(std::env::args_os()).into()
}
