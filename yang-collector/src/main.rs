//! The program `yang-collector`. It exits with 1 if something fails, and 2 for a wrong call.

fn main() -> std::process::ExitCode {
    yang_collector::run(std::env::args_os())
}
