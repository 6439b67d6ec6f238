//! The command `yang`. It exits with 1 for faulty input or modules, and 2 for a wrong call.

mod args;
mod commands;
mod fetch;
mod input;
mod leaves;
mod read;
mod report;

use std::process::ExitCode;

use args::Command;
use yang_cli::console::{self, Failure};
use yang_cli::modules;

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Modules(command) => Ok(command.run(modules::compile)?),
        Command::Validate(args) => commands::validate::run(args),
        Command::Convert(args) => commands::convert::run(args),
        Command::Diff(args) => commands::diff::run(args),
        Command::Apply(args) => commands::apply::run(args),
        Command::Fetch(args) => fetch::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut args::definition(), "yang", &mut script);
            console::print(&script)
        }
    }
}

fn main() -> ExitCode {
    match run(args::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Faulty) => ExitCode::FAILURE,
        Err(Failure::WrongCall) => ExitCode::from(2),
    }
}
