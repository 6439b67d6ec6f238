//! The modules that come with the command.

use yang_modules::{BASE, V2026};
use yang_schema::{Diagnostic, Settings};

/// Which revision is taken of a module that is bundled in two.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Revisions {
    /// That of `BASE`, which most devices send.
    Older,
    Newer,
}

fn module_of(file: &str) -> &str {
    file.split('@').next().unwrap_or(file)
}

fn has(set: &[(&str, &str)], module: &str) -> bool {
    set.iter().any(|(file, _)| module_of(file) == module)
}

pub fn is_bundled(module: &str) -> bool {
    has(BASE, module) || has(V2026, module)
}

pub fn is_in_bundled(diagnostic: &Diagnostic) -> bool {
    let name = diagnostic.location().map(|place| place.file());
    BASE.iter()
        .chain(V2026)
        .any(|(file, _)| Some(*file) == name)
}

pub fn has_two_revisions(module: &str) -> bool {
    let mut newer = V2026.iter().filter(|(file, _)| module_of(file) == module);
    has(BASE, module) && newer.any(|(file, _)| BASE.iter().all(|(older, _)| older != file))
}

/// `settings`, with the bundled modules and their SIDs to fall back on.
pub fn added_to(mut settings: Settings, revisions: Revisions) -> Settings {
    let further = V2026.iter().filter(|(file, _)| match revisions {
        Revisions::Older => !has(BASE, module_of(file)),
        Revisions::Newer => BASE.iter().all(|(older, _)| older != file),
    });
    for &(file, text) in BASE.iter().chain(further) {
        match file.ends_with(".sid") {
            true => settings.sid_sources.push((file.into(), text.into())),
            false => settings.bundled.push((file, text)),
        }
    }
    settings
}
