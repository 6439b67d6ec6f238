//! The text that messages quote.

use std::hash::{BuildHasher, Hash, RandomState};
use std::path::PathBuf;
use std::sync::{LazyLock, OnceLock};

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
    /// The [`fingerprint`] of the text that was compiled.
    pub(crate) fingerprint: u64,
    text: OnceLock<String>,
}

impl SourceFile {
    /// The text is kept unless it can be read again from `path`.
    pub(crate) fn new(path: PathBuf, text: String, is_on_disk: bool) -> Self {
        SourceFile {
            name: path.display().to_string(),
            path,
            fingerprint: fingerprint(&text),
            text: if is_on_disk {
                OnceLock::new()
            } else {
                text.into()
            },
        }
    }

    /// The content, with LF line ends. Empty if the file is gone.
    pub(crate) fn text(&self) -> &str {
        let read = || read_text(&self.path, None).map_or(String::new(), |decoded| decoded.text);
        self.text.get_or_init(read)
    }
}

/// A number that stands for `content` within this process. Its key is secret, so no device can
/// send modules that pass for another's.
pub(crate) fn fingerprint(content: impl Hash) -> u64 {
    static HASHER: LazyLock<RandomState> = LazyLock::new(RandomState::new);
    HASHER.hash_one(content)
}
