//! The folder that modules are written to. Nothing that a device sends can lead outside it.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use yang_schema::{Outline, is_identifier};

/// With its revision and extension, this still fits a file system's limit on names.
const LONGEST_NAME: usize = 200;

/// A module or submodule whose name and revision are safe to make a file's name of.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Wanted {
    name: String,
    /// As the device states it, which need not be a date.
    version: Option<String>,
}

impl Wanted {
    pub fn new(name: &str, version: Option<&str>) -> Option<Self> {
        (is_identifier(name) && name.len() <= LONGEST_NAME).then(|| Self {
            name: name.into(),
            version: version
                .filter(|version| !version.is_empty())
                .map(String::from),
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn version(&self) -> Option<&str> {
        self.version.as_deref()
    }

    pub fn revision(&self) -> Option<&str> {
        self.version().filter(|version| is_date(version))
    }
}

fn is_date(text: &str) -> bool {
    let fits = |(byte, form): (u8, u8)| {
        if form == b'-' {
            byte == b'-'
        } else {
            byte.is_ascii_digit()
        }
    };
    text.len() == 10 && text.bytes().zip(*b"0000-00-00").all(fits)
}

pub struct Folder {
    path: PathBuf,
    /// The files that it had, by the module in their names.
    had: HashMap<String, Vec<PathBuf>>,
}

impl Folder {
    pub fn open(path: &Path) -> io::Result<Self> {
        fs::create_dir_all(path)?;
        let mut had = HashMap::<_, Vec<_>>::new();
        for entry in path.read_dir()? {
            let file = entry?.path();
            let stem = file
                .file_name()
                .and_then(|name| name.to_str()?.strip_suffix(".yang"));
            if let Some(module) = stem.and_then(|stem| stem.split('@').next()) {
                had.entry(module.to_owned()).or_default().push(file);
            }
        }
        let path = path.to_owned();
        Ok(Self { path, had })
    }

    /// The text of the module, if the folder had it.
    pub fn text_of(&self, wanted: &Wanted) -> Option<String> {
        self.had.get(wanted.name())?.iter().find_map(|file| {
            let text = String::from_utf8_lossy(&fs::read(file).ok()?).into_owned();
            let is_it = wanted.revision().is_none_or(|revision| {
                file.ends_with(format!("{}@{revision}.yang", wanted.name()))
                    || Outline::skim(&text)
                        .is_some_and(|outline| outline.revision.as_deref() == Some(revision))
            });
            (is_it && !text.is_empty()).then_some(text)
        })
    }

    /// Names the file by the revision that was asked for, or else by the one that the text states.
    pub fn write_module(
        &self,
        wanted: &Wanted,
        stated: Option<&str>,
        text: &str,
    ) -> io::Result<()> {
        let revision = wanted
            .revision()
            .or(stated.filter(|stated| is_date(stated)));
        let at = revision
            .map(|revision| format!("@{revision}"))
            .unwrap_or_default();
        self.write(&format!("{}{at}.yang", wanted.name()), text)
    }

    pub fn write_library(&self, text: &str) -> io::Result<()> {
        self.write("library.xml", text)
    }

    /// A file is there whole or not at all, and a link of its name is replaced, not followed.
    fn write(&self, name: &str, text: &str) -> io::Result<()> {
        let partial = self.path.join(format!(".{name}.{}", std::process::id()));
        let mut file = fs::File::create_new(&partial)?;
        let written = writeln!(file, "{}", text.trim())
            .and_then(|()| fs::rename(&partial, self.path.join(name)));
        written.inspect_err(|_| drop(fs::remove_file(&partial)))
    }
}
