//! The constants agree with the folders, and each set is complete.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use yang_modules::{
    BASE, BASE_MODULES, TELEMETRY, TELEMETRY_MODULES, TRANSPORTS, TRANSPORTS_MODULES, V2026,
    V2026_MODULES,
};

type Sources = &'static [(&'static str, &'static str)];

const SETS: [(&str, Sources, &[&str]); 4] = [
    ("base", BASE, BASE_MODULES),
    ("v2026", V2026, V2026_MODULES),
    ("transports", TRANSPORTS, TRANSPORTS_MODULES),
    ("telemetry", TELEMETRY, TELEMETRY_MODULES),
];

fn files_in(folder: &str) -> Vec<(String, String)> {
    fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
        .unwrap()
        .map(|entry| {
            let entry = entry.unwrap();
            let text = fs::read_to_string(entry.path()).unwrap();
            (entry.file_name().into_string().unwrap(), text)
        })
        .collect()
}

/// The name, revision and text of each module.
fn modules(sources: Sources) -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    sources.iter().filter_map(|(file, text)| {
        let (name, revision) = file.strip_suffix(".yang")?.split_once('@').unwrap();
        Some((name, revision, *text))
    })
}

fn imports(text: &str) -> impl Iterator<Item = &str> {
    text.lines()
        .filter_map(|line| line.strip_prefix("  import ")?.split(' ').next())
}

#[test]
fn each_set_lists_exactly_its_own_folder_and_those_that_it_builds_on() {
    for (folder, sources, _) in SETS {
        let mut on_disk = [files_in("common"), files_in(folder)].concat();
        if folder == "transports" {
            on_disk.extend(files_in("v2026"));
        } else if folder == "telemetry" {
            // Another test holds it to what it imports.
            let mut imported = [files_in("common"), files_in("v2026")].concat();
            imported.retain(|(file, _)| sources.iter().any(|(listed, _)| listed == file));
            on_disk = [imported, files_in(folder)].concat();
        }
        on_disk.sort();
        let names_on_disk: Vec<_> = on_disk.iter().map(|(file, _)| file).collect();
        let names_listed: Vec<_> = sources.iter().map(|(file, _)| file).collect();
        assert_eq!(names_listed, names_on_disk, "{folder}");
        for ((file, listed), (_, text)) in sources.iter().zip(&on_disk) {
            assert!(listed == text, "{folder}: {file} has another file's text");
        }
    }
}

#[test]
fn a_revision_that_both_sets_use_is_stored_once() {
    let base: BTreeMap<_, _> = files_in("base").into_iter().collect();
    for (file, _) in files_in("v2026") {
        assert!(!base.contains_key(&file), "{file} belongs in common/");
    }
}

#[test]
fn each_file_is_named_for_its_module_and_revision() {
    for (name, revision, text) in SETS.iter().flat_map(|set| modules(set.1)) {
        assert!(text.contains(&format!("module {name} {{")), "{name}");
        assert!(text.contains(&format!("revision {revision}")), "{name}");
    }
}

#[test]
fn each_set_holds_its_implemented_modules_their_imports_and_no_more() {
    for (folder, sources, implemented) in SETS {
        let mut texts = BTreeMap::new();
        for (name, _, text) in modules(sources) {
            assert!(texts.insert(name, text).is_none(), "{folder}: two {name}");
        }
        let mut reached = BTreeSet::new();
        let mut pending = implemented.to_vec();
        while let Some(name) = pending.pop() {
            let text = texts.get(name);
            let text = text.unwrap_or_else(|| panic!("{folder} lacks {name}"));
            if reached.insert(name) {
                pending.extend(imports(text));
            }
        }
        assert_eq!(reached, texts.into_keys().collect(), "{folder}");
    }
}
