//! The text of XPath 1.0 expressions.

mod ast;
mod functions;
pub mod inherit;
pub mod lexer;
mod parser;
#[cfg(test)]
mod tests;

use std::fmt;

pub use ast::*;
pub use functions::{Function, check_functions};
pub use parser::parse;

/// Why a text is not a usable XPath expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The byte offset of the fault in the expression.
    pub offset: usize,
    /// What is wrong there.
    pub reason: String,
}

impl SyntaxError {
    fn new(offset: usize, reason: impl Into<String>) -> SyntaxError {
        SyntaxError {
            offset,
            reason: reason.into(),
        }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at offset {}", self.reason, self.offset)
    }
}

impl std::error::Error for SyntaxError {}
