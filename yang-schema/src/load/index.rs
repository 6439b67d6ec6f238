//! Lists the files that the search paths offer, by module name.

use std::collections::{BTreeSet, VecDeque};
use std::io;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use yang_syntax::Order;

use yang_syntax::nearest::nearest;

use crate::report::{Fault, Report};
use crate::settings::{Root, Settings};

/// A position in [`Index::candidates`].
pub type CandidateId = usize;

/// A file that may hold a module.
pub struct Candidate<'s> {
    pub path: PathBuf,
    /// The text, for a source in memory.
    pub text: Option<&'s str>,
    /// The revision that the file's name states.
    pub revision: Option<String>,
    /// The number of the search path, and the depth of the file below it. The lowest wins.
    pub rank: (usize, usize),
}

/// Every file that can be found by name.
#[derive(Default)]
pub struct Index<'s> {
    pub candidates: Vec<Candidate<'s>>,
    pub folders_read: BTreeSet<PathBuf>,
    by_name: HashMap<String, Vec<CandidateId>>,
    /// The search paths and sources, for messages.
    places: Vec<String>,
}

impl<'s> Index<'s> {
    pub fn new(settings: &'s Settings, report: &mut Report) -> Self {
        let mut index = Index::default();
        for folder in &settings.search_paths {
            if let Err(error) = index.add_folder(folder, true) {
                let folder = folder.display();
                report.error(
                    None,
                    format!("cannot search the folder `{folder}`: {error}"),
                );
            }
        }
        if !settings.sources.is_empty() {
            index.places.push("the sources in memory".to_owned());
        }
        for (name, text) in &settings.sources {
            index.add(name.into(), Some(text), 0);
        }
        let beside_files = settings.roots.iter().filter_map(|root| match root {
            Root::File(path) => path.parent(),
            Root::Name(_) => None,
        });
        for folder in beside_files.collect::<BTreeSet<_>>() {
            let is_bare = folder.as_os_str().is_empty();
            let folder = if is_bare { Path::new(".") } else { folder };
            if !index.folders_read.contains(folder) {
                // A folder that is not there shows when its file is read.
                let _ = index.add_folder(folder, false);
            }
        }
        if !settings.bundled.is_empty() {
            index.places.push("the bundled modules".to_owned());
        }
        for (name, text) in &settings.bundled {
            index.add(name.into(), Some(text), 0);
        }
        index
    }

    fn add_folder(&mut self, top: &Path, with_subfolders: bool) -> io::Result<()> {
        self.places.push(format!("`{}`", top.display()));
        // Links may lead in a circle.
        let mut visited = HashSet::default();
        let mut pending = VecDeque::from([(top.to_owned(), 0)]);
        while let Some((folder, depth)) = pending.pop_front() {
            let entries = match folder.read_dir() {
                Ok(entries) => entries,
                Err(error) if depth == 0 => return Err(error),
                Err(_) => continue,
            };
            if !visited.insert(folder.canonicalize()?) {
                continue;
            }
            let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
            paths.order();
            for path in paths.into_iter().filter(|path| !is_hidden(path)) {
                let is_yang = path
                    .extension()
                    .is_some_and(|e| e.eq_ignore_ascii_case("yang"));
                if is_yang && path.is_file() {
                    self.add(path, None, depth);
                } else if with_subfolders && path.is_dir() && !is_build_output(&path) {
                    pending.push_back((path, depth + 1));
                }
            }
            self.folders_read.insert(folder);
        }
        Ok(())
    }

    fn add(&mut self, path: PathBuf, text: Option<&'s str>, depth: usize) {
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        let stem = match file.rsplit_once('.') {
            Some((stem, extension)) if extension.eq_ignore_ascii_case("yang") => stem,
            _ => &file,
        };
        let (name, revision) = split_revision(stem);
        let ids = self.by_name.entry(name.to_owned()).or_default();
        ids.push(self.candidates.len());
        let revision = revision.map(str::to_owned);
        self.candidates.push(Candidate {
            path,
            text,
            revision,
            rank: (self.places.len(), depth),
        });
    }

    /// Adds a file that the settings name, whatever it is called.
    pub fn add_file(&mut self, path: &Path) -> CandidateId {
        self.candidates.push(Candidate {
            path: path.to_owned(),
            text: None,
            revision: None,
            rank: (0, 0),
        });
        self.candidates.len() - 1
    }

    /// The files named after this module, best rank first.
    pub fn named(&self, name: &str) -> Vec<CandidateId> {
        self.by_name.get(name).cloned().unwrap_or_default()
    }

    /// The module names that the files' names state.
    pub fn names(&self) -> Vec<String> {
        self.by_name.keys().cloned().collect()
    }

    /// Says where `name` was looked for, and what came nearest.
    pub fn explain_missing(&self, name: &str, fault: &mut Fault) {
        if self.places.is_empty() {
            fault.help("no folder was searched; add a search path");
        } else {
            fault.help(format!("searched {}", self.places.join(", ")));
        }
        if fault.will_be_printed()
            && !self.by_name.contains_key(name)
            && let Some((near, _)) = nearest(name, self.by_name.keys().map(String::as_str))
        {
            let path = self.candidates[self.by_name[near][0]].path.display();
            fault.help(format!("the nearest file name is `{path}`"));
        }
    }
}

/// Splits `name@2025-01-27`.
pub fn split_revision(text: &str) -> (&str, Option<&str>) {
    match text.split_once('@') {
        Some((name, revision)) => (name, Some(revision)),
        None => (text, None),
    }
}

fn is_hidden(path: &Path) -> bool {
    (path.file_name()).is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Cargo marks its target folder so. Watching it would make every build start another.
fn is_build_output(folder: &Path) -> bool {
    folder.join("CACHEDIR.TAG").exists()
}
