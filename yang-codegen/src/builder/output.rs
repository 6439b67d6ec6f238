//! Writes the files of a set, and touches no more than it must.

use std::collections::HashSet;
use std::path::Path;
use std::{fs, io};

use crate::emit::{File, HEADER};
use crate::{Diagnostic, Error};

/// What `include_modules!()` includes.
const DEFAULT_NAME: &str = "yang_modules";

/// Says what to do if a set cannot have this name. It goes into file names, where a dot separates
/// it from a module's.
pub fn check_set_name(name: &str) -> Result<(), &'static str> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    let is_good = !name.is_empty() && name.chars().all(is_allowed);
    is_good
        .then_some(())
        .ok_or("use letters, digits, `-` and `_`")
}

pub fn set_name(name: Option<&str>) -> Result<&str, Error> {
    let name = name.unwrap_or(DEFAULT_NAME);
    check_set_name(name)
        .map_err(|help| Diagnostic::error(format!("a set cannot be named {name:?}")).help(help))?;
    Ok(name)
}

pub fn write(folder: &Path, set_name: &str, files: &[File]) -> Result<(), Error> {
    fs::create_dir_all(folder).map_err(failure("create", folder))?;
    for file in files {
        let path = folder.join(&file.name);
        match fs::read(&path) {
            Ok(old) if old == file.text.as_bytes() => {}
            Ok(old) if !old.is_empty() && !is_generated(&old) => {
                let message = format!("{} is in the way, and was not generated", path.display());
                let help = "remove it, or choose another folder or another name for the set";
                return Err(Diagnostic::error(message).help(help).into());
            }
            _ => fs::write(&path, &file.text).map_err(failure("write", &path))?,
        }
    }

    let current: HashSet<&str> = files.iter().map(|file| &*file.name).collect();
    let prefix = format!("{set_name}.");
    for entry in fs::read_dir(folder).map_err(failure("list", folder))? {
        let path = entry.map_err(failure("list", folder))?.path();
        let name = path
            .file_name()
            .and_then(|name| name.to_str())
            .unwrap_or_default();
        let is_stale =
            name.starts_with(&prefix) && name.ends_with(".rs") && !current.contains(name);
        if is_stale && fs::read(&path).is_ok_and(|text| is_generated(&text)) {
            fs::remove_file(&path).map_err(failure("remove", &path))?;
        }
    }
    Ok(())
}

/// A checkout may have changed the line ends.
fn is_generated(text: &[u8]) -> bool {
    text.starts_with(HEADER.trim_end().as_bytes())
}

fn failure(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |error| Error::message(format!("cannot {verb} {}: {error}", path.display()))
}
