//! Results go to standard output, and messages to standard error.

use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use yang_schema::Diagnostic;

/// Why the command fails. The reason has been shown.
#[derive(Clone, Copy, Debug)]
pub enum Failure {
    Faulty,
    WrongCall,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        show(&diagnostic);
        Self::Faulty
    }
}

impl From<yang_schema::Error> for Failure {
    fn from(error: yang_schema::Error) -> Self {
        error.diagnostics().iter().for_each(show);
        Self::Faulty
    }
}

pub fn wrong_call(diagnostic: &Diagnostic) -> Failure {
    show(diagnostic);
    Failure::WrongCall
}

pub fn show(diagnostic: &Diagnostic) {
    let has_colour = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    let text = diagnostic.render(has_colour);
    say(&match text.contains('\n') {
        true => text + "\n",
        false => text,
    });
}

/// Unlike `eprintln!`, this does not panic when the reader is gone.
pub fn say(line: &str) {
    let _ = anstream::stderr().write_all(format!("{line}\n").as_bytes());
}

pub fn print(result: &[u8]) -> Result<(), Failure> {
    Ok(yang_codegen::internal::command::print(result)?)
}

/// Whether a result may have colours.
pub fn result_has_colour() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}
