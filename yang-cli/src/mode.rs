//! How a document is read and checked.

use yang_runtime::{Document, Path, ReadOptions};

/// How to read.
#[derive(Clone, Copy, Default)]
pub struct Mode<'m> {
    pub is_lenient: bool,
    pub rules: Rules,
    /// State data is left out, of what a message carries too.
    pub drops_state: bool,
    /// The resource whose body the file is.
    pub at: Option<&'m Path>,
}

/// Which rules of the whole tree are checked.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Rules {
    #[default]
    None,
    All,
    Configuration,
}

impl Mode<'_> {
    pub fn options(self) -> ReadOptions {
        let options = match self.is_lenient {
            true => ReadOptions::lenient().renames(yang_models::RENAMES),
            false => ReadOptions::strict(),
        };
        // The command has its own limit on the size of a file, which bounds the faults too.
        options.max_size(usize::MAX).max_warnings(usize::MAX)
    }
}

impl Rules {
    pub fn check(self, document: &impl Document) -> yang_runtime::Result<()> {
        match self {
            Self::None => Ok(()),
            Self::All => document.validate(),
            Self::Configuration => document.validate_config(),
        }
    }
}
