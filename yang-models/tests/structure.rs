//! Holds this crate to its structure: no import cycles, and the runtime's public API wherever it
//! does not frame documents.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The files that may use hidden items of the runtime. Each reads and writes a protocol's framing.
const FRAMING: [&str; 5] = [
    "framed",
    "message::wire",
    "netconf::error_wire",
    "netconf::wire",
    "restconf::operation",
];

/// The hidden module, and the hidden methods that a `Document` has without it.
const HIDDEN: [&str; 9] = [
    "__private",
    "describe_root",
    "blank_root",
    "root_table",
    "root_body",
    "root_body_mut",
    "select_body",
    "select_unknown",
    "adopt",
];

/// The code of each module, without comments and unit tests, by a path such as `push::patch`.
type Modules = BTreeMap<String, String>;

fn modules() -> Modules {
    fn add(folder: &Path, parent: &str, found: &mut Modules) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = match path.file_stem().unwrap().to_str().unwrap() {
                "mod" | "lib" => parent.to_owned(),
                stem => join(parent, stem),
            };
            if path.is_dir() {
                add(&path, &name, found);
                continue;
            }
            let text = fs::read_to_string(path).unwrap();
            let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
            let code = lines.filter(|line| !line.trim().starts_with("//"));
            let code = Vec::from_iter(code).join("\n");
            // A visibility names a module without importing it.
            found.insert(name, code.replace("pub(in crate::", "pub(in "));
        }
    }
    let mut found = Modules::new();
    add(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        "",
        &mut found,
    );
    found
}

fn join(parent: &str, name: &str) -> String {
    format!("{parent}::{name}").trim_start_matches("::").into()
}

fn parent_of(module: &str) -> &str {
    module.rsplit_once("::").map_or("", |(parent, _)| parent)
}

/// Each path in `code`, with the groups of `use` spelt out.
fn paths(code: &str) -> Vec<String> {
    let is_in_path = |character: char| character.is_alphanumeric() || "_:".contains(character);
    let (mut groups, mut found) = (Vec::<String>::new(), Vec::new());
    for piece in code.split_inclusive(|character| !is_in_path(character)) {
        let word = piece.trim_end_matches(|character| !is_in_path(character));
        let path = groups.last().cloned().unwrap_or_default() + word;
        if piece.ends_with("::{") {
            groups.push(path);
            continue;
        }
        found.extend((!word.is_empty() && path.contains("::")).then_some(path));
        if piece.ends_with('}') {
            groups.pop();
        }
    }
    found
}

/// The module that defines what `path` names in the module `from`, through any re-exports.
fn home(modules: &Modules, from: &str, path: &str) -> String {
    let mut module = from.to_owned();
    for (position, name) in path.split("::").enumerate() {
        match name {
            "crate" => module.clear(),
            "super" => module = parent_of(&module).into(),
            _ if modules.contains_key(&join(&module, name)) => module = join(&module, name),
            _ if position == 0 => break,
            _ => {
                let uses = modules[&module]
                    .split(';')
                    .filter_map(|item| item.split_once("use "));
                let mut exported = uses
                    .filter(|(before, _)| before.contains("pub"))
                    .flat_map(|(_, tree)| paths(&format!("{tree};")));
                let export = exported.find(|export| export.ends_with(&format!("::{name}")));
                return export.map_or(module.clone(), |export| home(modules, &module, &export));
            }
        }
    }
    module
}

/// The modules that are on a cycle of imports, or between two.
fn tangled(modules: &Modules) -> Vec<&str> {
    // The crate's root has the generated types, and otherwise only re-exports.
    let imports_of = |name: &str| -> BTreeSet<String> {
        let homes = paths(&modules[name])
            .into_iter()
            .map(|path| home(modules, name, &path));
        homes
            .filter(|home| home != name && !name.is_empty())
            .collect()
    };
    let mut left: BTreeMap<&str, _> = modules
        .keys()
        .map(|name| (&**name, imports_of(name)))
        .collect();
    while let Some(&free) = left.keys().find(|name| {
        let imports_none = !left[*name].iter().any(|other| left.contains_key(&**other));
        imports_none || !left.values().any(|imports| imports.contains(**name))
    }) {
        left.remove(free);
    }
    left.into_keys().collect()
}

#[test]
fn no_files_import_each_other() {
    assert_eq!(tangled(&modules()), [""; 0]);
}

#[test]
fn each_way_to_close_a_cycle_is_found() {
    for (code, is_cycle) in [
        ("use super::high::Door;", true),
        ("use super::{Floor, Door};", true),
        ("use crate::house::{low::{Floor}, high::Key};", true),
        ("fn open() { crate::Door::open() }", true),
        ("use super::Floor; use other::high::Door;", false),
    ] {
        let modules = [
            ("", "pub use house::Door;"),
            ("house", "pub use high::Door; pub use low::Floor;"),
            ("house::high", "use super::low::Floor;"),
            ("house::low", code),
        ];
        let modules = modules.map(|(name, code)| (name.to_owned(), code.to_owned()));
        assert_eq!(!tangled(&modules.into()).is_empty(), is_cycle, "{code}");
    }
}

#[test]
fn only_framing_uses_hidden_items_and_it_passes_none_on() {
    let is_separator = |character: char| !character.is_alphanumeric() && character != '_';
    let mut modules = modules();
    modules.retain(|_, code| code.split(is_separator).any(|word| HIDDEN.contains(&word)));
    assert_eq!(Vec::from_iter(modules.keys()), FRAMING);
    for (name, code) in modules {
        let mut exports = code
            .lines()
            .filter(|line| line.starts_with("pub") && line.contains(" use "));
        assert!(
            exports
                .all(|line| line.ends_with(" use document;") || line.contains(" use crate::ietf_")),
            "{name}"
        );
    }
}
