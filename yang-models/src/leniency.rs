//! Strict and lenient reading of what the codecs leave to this crate, such as the target of an edit.

use yang_runtime::{Error, ReadOptions, Result, Warning, WarningKind};

/// The options of one read, and its warnings so far.
pub(crate) struct Leniency<'o> {
    pub(crate) options: &'o ReadOptions,
    pub(crate) warnings: Vec<Warning>,
}

impl<'o> Leniency<'o> {
    pub(crate) fn new(options: &'o ReadOptions) -> Self {
        let warnings = Vec::new();
        Self { options, warnings }
    }

    /// Fails with `error`, unless the read is lenient: then that is a warning of this kind.
    pub(crate) fn tolerate(&mut self, kind: WarningKind, error: Error) -> Result<()> {
        if !self.options.is_lenient() {
            return Err(error);
        }
        self.warn(kind, &error);
        Ok(())
    }

    /// Warns in a strict read too.
    pub(crate) fn warn(&mut self, kind: WarningKind, error: &Error) {
        self.warnings.push(Warning::new(kind, error));
    }
}
