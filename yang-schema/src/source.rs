//! The text that messages quote.

use std::path::PathBuf;
use std::sync::OnceLock;

use crate::load::read_text;

/// A module or submodule that was read.
///
/// A vendor's release has tens of megabytes of text, and messages quote little of it. So a file on
/// disk is read again when a message needs it.
#[derive(Debug, Clone)]
pub struct SourceFile {
    /// The path, or the name given to a source in memory.
    pub name: String,
    path: PathBuf,
    text: OnceLock<String>,
}

impl SourceFile {
    /// `text` is given for what cannot be read again from `path`.
    pub(crate) fn new(path: PathBuf, text: Option<String>) -> Self {
        SourceFile {
            name: path.display().to_string(),
            path,
            text: text.map_or_else(OnceLock::new, OnceLock::from),
        }
    }

    /// The content, with LF line ends. Empty if the file is gone.
    pub(crate) fn text(&self) -> &str {
        let read = || read_text(&self.path, None).map_or(String::new(), |decoded| decoded.text);
        self.text.get_or_init(read)
    }
}
