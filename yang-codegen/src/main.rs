//! The command `yang-codegen`. It exits with 1 for a faulty module and 2 for a wrong call.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use yang_codegen::internal::command::ModuleCommand;
use yang_codegen::internal::compile;

/// Checks YANG modules, prints their trees and writes their Rust types
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: ModuleCommand,
}

/// Unlike `eprintln!`, this does not panic when the reader is gone.
fn complain(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

fn main() -> ExitCode {
    let outcome = Cli::parse().command.run(|settings| {
        let compiled = compile(&settings)?;
        for warning in &compiled.warnings {
            complain(format_args!("{warning}\n"));
        }
        Ok(compiled)
    });
    outcome
        .map_err(complain)
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
