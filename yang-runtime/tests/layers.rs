//! Holds the runtime to its layers: a module uses only those that `lib.rs` lists below it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The imports that go up all the same: the file, the module that it uses, and why.
const EXCEPTIONS: &[(&str, &str, &str)] = &[
    (
        "model/schema/labels.rs",
        "codec",
        "a table keeps each name ready-made for each encoding, to compare and copy it in place",
    ),
    (
        "model/schema/sids/mod.rs",
        "codec",
        "a SID table keeps CBOR's keys ready-made likewise",
    ),
    (
        "model/schema/node.rs",
        "xpath",
        "a table keeps its compiled rules, so that validation looks nothing up for a node",
    ),
    (
        "model/tree/access.rs",
        "codec",
        "a document that reads and writes itself, as a protocol's header does, says so by a method",
    ),
    (
        "model/tree/compare.rs",
        "codec",
        "`==` on trees has to read raw anydata to compare it",
    ),
];

fn sources(folder: &Path, prefix: &str, found: &mut BTreeMap<String, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = format!("{prefix}{}", path.file_name().unwrap().to_str().unwrap());
        if path.is_dir() {
            sources(&path, &format!("{name}/"), found);
        } else {
            found.insert(name, fs::read_to_string(path).unwrap());
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_separator = |character: char| !character.is_alphanumeric() && character != '_';
    text.split(is_separator).filter(|word| !word.is_empty())
}

/// The first name of each path in the use tree that `text` starts with.
fn first_names(text: &str) -> Vec<&str> {
    if !text.starts_with('{') {
        return words(text).take(1).collect();
    }
    let (mut depth, mut names) = (0, Vec::new());
    for (at, character) in text.char_indices() {
        depth += i32::from(character == '{') - i32::from(character == '}');
        match (character, depth) {
            (_, 0) => break,
            ('{' | ',', 1) if !text[at + 1..].trim_start().starts_with('}') => {
                names.extend(words(&text[at..]).next());
            }
            _ => {}
        }
    }
    names
}

/// Each file with the top-level modules that it uses and must not.
fn upward_imports(files: &BTreeMap<String, String>) -> BTreeSet<(String, String)> {
    let lib = &files["lib.rs"];
    // Within a layer too, the order keeps cycles out.
    let declared = lib.lines().filter_map(|line| line.strip_prefix("mod "));
    let order: Vec<_> = declared.map(|name| name.trim_end_matches(';')).collect();
    let rank = |module: &str| order.iter().position(|name| *name == module);

    let mut homes: BTreeMap<_, _> = order.iter().map(|name| (*name, *name)).collect();
    homes.insert("__private", order[0]);
    for export in lib.split("\npub use ").skip(1) {
        let mut names = words(export.split(';').next().unwrap());
        let home = names.next().unwrap();
        for name in names {
            homes.entry(name).or_insert(home);
        }
    }

    let mut found = BTreeSet::new();
    for (file, text) in files.iter().filter(|(file, _)| *file != "lib.rs") {
        let own = rank(words(file).next().unwrap()).expect("lib.rs lists every module");
        let code = text
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .lines();
        let code: String = code.filter(|line| !line.trim().starts_with("//")).collect();
        let depth = file.trim_end_matches("/mod.rs").split('/').count();
        for root in ["crate::", &"super::".repeat(depth)] {
            let names = code.split(root).skip(1).flat_map(first_names);
            let used = names.filter_map(|name| homes.get(name));
            let above = used.filter(|home| rank(home).is_some_and(|other| other < own));
            found.extend(above.map(|home| (file.clone(), home.to_string())));
        }
    }
    found
}

#[test]
fn no_import_goes_up_but_the_listed_ones() {
    let mut files = BTreeMap::new();
    sources(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        "",
        &mut files,
    );
    let listed = EXCEPTIONS.iter();
    let listed = listed.map(|(file, module, _)| (file.to_string(), module.to_string()));
    assert_eq!(upward_imports(&files), listed.collect());
}

#[test]
fn each_way_to_name_a_higher_module_is_found() {
    let lib = "mod high;\nmod low;\npub use high::Door;\npub use low::{Floor, Tile};";
    for (code, goes_up) in [
        ("use crate::high::Door;", true),
        ("use crate::{Floor, Door};", true),
        ("use crate::{low::{Floor, Tile}, high::Key};", true),
        ("fn open() { super::super::high::open() }", true),
        ("use crate::__private::Key;", true),
        ("use crate::{Floor, low::high};", false),
        ("/// [`Door`](crate::Door)", false),
    ] {
        let files = [("lib.rs", lib), ("low/part.rs", code)];
        let files = files.map(|(name, text)| (name.to_owned(), text.to_owned()));
        assert_eq!(!upward_imports(&files.into()).is_empty(), goes_up, "{code}");
    }
}
