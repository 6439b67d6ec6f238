//! What yang-models may do with the public types, and users may not.
//!
//! These are traits because a method that is only hidden from the docs can still be called.

use crate::model::path::ErrorSchema;
use crate::model::schema::Schema;
use crate::{Decoded, Error, ErrorKind, ReadOptions, Result, Warning, WarningKind, XPath};

/// Makes errors, by the private methods of the same names.
pub trait ErrorExt {
    fn new(kind: ErrorKind, reason: impl Into<String>) -> Self;
    fn with_tag(self, tag: &'static str) -> Self;
    fn in_change(self, index: usize, id: Option<&str>) -> Self;
    fn in_set(self, schema: Option<&'static Schema>) -> Self;
    fn under(self, steps: &str) -> Self;
    fn schema(&self) -> ErrorSchema;
}

impl ErrorExt for Error {
    fn new(kind: ErrorKind, reason: impl Into<String>) -> Self {
        Error::new(kind, reason)
    }

    fn with_tag(self, tag: &'static str) -> Self {
        Error::with_tag(self, tag)
    }

    fn in_change(self, index: usize, id: Option<&str>) -> Self {
        Error::in_change(self, index, id)
    }

    fn in_set(self, schema: Option<&'static Schema>) -> Self {
        Error::in_set(self, schema)
    }

    fn under(self, steps: &str) -> Self {
        Error::under(self, steps)
    }

    fn schema(&self) -> ErrorSchema {
        Error::schema(self)
    }
}

pub trait DecodedExt<T> {
    fn new(value: T, warnings: Vec<Warning>) -> Self;
}

impl<T> DecodedExt<T> for Decoded<T> {
    fn new(value: T, warnings: Vec<Warning>) -> Self {
        Self { value, warnings }
    }
}

/// The warnings of a read that the codecs do not make.
pub struct Leniency<'o> {
    pub options: &'o ReadOptions,
    pub warnings: Vec<Warning>,
}

impl<'o> Leniency<'o> {
    pub fn new(options: &'o ReadOptions) -> Self {
        let warnings = Vec::new();
        Self { options, warnings }
    }

    /// Fails with `error`, unless the read is lenient: then that is a warning of this kind.
    pub fn tolerate(&mut self, kind: WarningKind, error: Error) -> Result<()> {
        if !self.options.is_lenient() {
            return Err(error);
        }
        self.warn(kind, &error);
        Ok(())
    }

    /// Warns in a strict read too.
    pub fn warn(&mut self, kind: WarningKind, error: &Error) {
        self.warnings.push(Warning::new(kind, error));
    }
}

/// The namespace behind a prefix of [`XPath::as_str`] that is no module's name.
pub fn unknown_namespace<'x>(xpath: &'x XPath, prefix: &str) -> Option<&'x str> {
    xpath.unknown_namespace(prefix)
}
