//! Which modules the loader finds and the compiler implements.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crate::Progress;

/// Which modules to compile, and where to find them.
#[derive(Debug, Default, Clone)]
pub struct Settings {
    /// Folders to search, with their subfolders. The first that has a module wins.
    pub search_paths: Vec<PathBuf>,
    /// Modules in memory, as file name and text. They are searched after the folders.
    pub sources: Vec<(String, String)>,
    /// Modules that come with a command, as file name and text. They are searched last of all.
    pub bundled: Vec<(&'static str, &'static str)>,
    /// The modules to implement.
    pub roots: Vec<Root>,
    /// A device's list of its modules.
    pub library: Option<PathBuf>,
    /// The features to turn on, by module name. A module that is not listed has all of them on.
    pub features: BTreeMap<String, BTreeSet<String>>,
    /// Whether a `^` that starts a pattern and a `$` that ends it are anchors, not characters.
    pub pattern_anchors: bool,
    /// Whether a fault with one sensible meaning gets that meaning and a warning, not an error.
    pub lenient_modules: bool,
    /// Whether to give each warning in full, however many there are of its kind.
    pub all_warnings: bool,
    /// The schema paths of the subtrees to keep. With none, all is kept.
    pub only: Vec<String>,
    /// `.sid` files, whose modules must be in the set.
    pub sid_files: Vec<PathBuf>,
    /// `.sid` files in memory, as file name and text. Those for other modules are ignored.
    pub sid_sources: Vec<(String, String)>,
    /// Where the compiler tells how far it has come.
    pub progress: Progress,
}

/// A module to implement.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Root {
    /// `name` for the newest revision, or `name@2025-01-27`.
    Name(String),
    /// A file. Its folder, without subfolders, is searched after the search paths and sources.
    File(PathBuf),
}

impl Root {
    /// Reads an argument of the command: a file if it ends in `.yang` or has a folder in it.
    pub fn from_argument(argument: &str) -> Root {
        if argument.ends_with(".yang") || argument.contains(std::path::is_separator) {
            Root::File(argument.into())
        } else {
            Root::Name(argument.to_owned())
        }
    }
}
