//! What the releases have promised of the command: its subcommands, flags, exit status and output.
//!
//! Add to these files, but do not edit or remove what is there, and never write a stored file
//! again. If one of them fails, users' scripts fail too: change the product.

mod calls;
mod stored;

use std::path::{Path, PathBuf};

use crate::support::{Outcome, command_in, finish};

fn samples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/compatibility/stored/mill")
}

/// Runs the command in the folder of the samples.
fn pipe(arguments: &str, input: &str) -> Outcome {
    finish(
        command_in(&samples()).args(arguments.split_whitespace()),
        input.as_bytes(),
    )
}

fn run(arguments: &str) -> Outcome {
    pipe(arguments, "")
}
