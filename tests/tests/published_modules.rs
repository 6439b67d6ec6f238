//! The files of `yang-modules` state the same schemas and SIDs as the published ones, in other words.

mod published {
    pub mod dump;
    pub mod mutations;
    pub mod statements;
}

use std::collections::{BTreeMap, HashSet};
use std::fs;

use published::dump::dump;
use published::mutations::{Mutation, OF_THE_SCHEMA, OF_THE_STATEMENTS};
use published::statements::{outline, statements};
use serde_json::Value;
use yang_codegen::internal::{Root, Settings, compile};
use yang_test_data::test_data;

struct Set {
    sources: &'static [(&'static str, &'static str)],
    implemented: &'static [&'static str],
    /// Where the published modules are. The first folder that has one wins.
    folders: &'static [&'static str],
    published_sids: &'static str,
}

const BASE: Set = Set {
    sources: yang_modules::BASE,
    implemented: yang_modules::BASE_MODULES,
    folders: &["yang/drafts/fixed", "yang/drafts"],
    published_sids: "yang/drafts/ietf-yp-notification@2024-10-18.sid",
};

const V2026: Set = Set {
    sources: yang_modules::V2026,
    implemented: yang_modules::V2026_MODULES,
    folders: &["yang/current"],
    published_sids: "yang/current/sid/ietf-yp-notification@2025-12-24.sid",
};

const TRANSPORTS: Set = Set {
    sources: yang_modules::TRANSPORTS,
    implemented: yang_modules::TRANSPORTS_MODULES,
    folders: &["yang/current", "yang/netconf"],
    published_sids: V2026.published_sids,
};

const TELEMETRY: Set = Set {
    sources: yang_modules::TELEMETRY,
    implemented: yang_modules::TELEMETRY_MODULES,
    folders: &["yang/broker", "yang/current"],
    published_sids: "",
};

impl Set {
    /// The file name and text of each of our modules.
    fn modules(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let sources = self.sources.iter().copied();
        sources.filter(|(file, _)| file.ends_with(".yang"))
    }

    fn names(&self) -> Vec<&'static str> {
        self.modules().map(|(file, _)| module_name(file)).collect()
    }

    fn published_text(&self, file: &str) -> String {
        let mut paths = self.folders.iter().map(|f| test_data(f).join(file));
        let path = paths.find(|path| path.exists());
        fs::read_to_string(path.unwrap_or_else(|| panic!("{file} is not published"))).unwrap()
    }

    fn ours(&self, roots: &[&str]) -> Settings {
        let mut settings = with_roots(roots);
        let owned = |(file, text): (&str, &str)| (file.to_owned(), text.to_owned());
        settings.sources = self.modules().map(owned).collect();
        settings
    }

    fn published(&self, roots: &[&str]) -> Settings {
        let mut settings = with_roots(roots);
        settings.search_paths = self.folders.iter().map(|f| test_data(f)).collect();
        settings
    }

    /// The name of the file that `mutation` is for, and its changed text.
    fn mutated(&self, (module, from, to): Mutation) -> (&'static str, String) {
        let mut modules = self.modules();
        let (file, text) = modules.find(|(f, _)| module_name(f) == module).unwrap();
        assert!(text.contains(from), "{file} has no `{from}`");
        (file, text.replacen(from, to, 1))
    }
}

fn module_name(file: &str) -> &str {
    file.split_once('@').unwrap().0
}

fn with_roots(roots: &[&str]) -> Settings {
    Settings {
        roots: roots.iter().map(|&name| Root::Name(name.into())).collect(),
        ..Settings::default()
    }
}

fn schema_lines(settings: &Settings) -> Vec<String> {
    dump(compile(settings).unwrap_or_else(|e| panic!("{e}")).schema)
}

fn first_difference(ours: &[String], published: &[String]) -> Option<String> {
    let index = (0..ours.len().max(published.len())).find(|&i| ours.get(i) != published.get(i))?;
    let [ours, published] = [ours, published].map(|lines| lines.get(index).map_or("", |l| l));
    Some(format!("ours:      {ours}\npublished: {published}"))
}

fn assert_same(what: &str, ours: &[String], published: &[String]) {
    if let Some(difference) = first_difference(ours, published) {
        panic!("{what} differs\n{difference}");
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn each_module_compiles_to_the_published_schema() {
    for set in [BASE, V2026, TRANSPORTS, TELEMETRY] {
        for (file, _) in set.modules() {
            let roots = [module_name(file)];
            let published = schema_lines(&set.published(&roots));
            assert_same(file, &schema_lines(&set.ours(&roots)), &published);
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn each_whole_set_compiles_to_the_published_schema() {
    for set in [BASE, V2026, TRANSPORTS, TELEMETRY] {
        for roots in [set.implemented, &set.names()] {
            let published = schema_lines(&set.published(roots));
            assert_same(set.folders[0], &schema_lines(&set.ours(roots)), &published);
        }
    }
}

/// This reaches what compiling leaves out: unused groupings and the definitions of extensions.
#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn each_module_has_the_published_statements_but_for_documentation() {
    for set in [BASE, V2026, TRANSPORTS, TELEMETRY] {
        for (file, text) in set.modules() {
            assert_same(file, &outline(text), &outline(&set.published_text(file)));
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn comparing_schemas_fails_when_a_type_or_constraint_is_changed() {
    for set in [BASE, V2026] {
        let mut published = BTreeMap::new();
        for &mutation in OF_THE_SCHEMA {
            let roots = [mutation.0];
            let published = published.entry(roots).or_insert_with(|| {
                let lines = schema_lines(&set.published(&roots));
                assert_same(mutation.0, &schema_lines(&set.ours(&roots)), &lines);
                lines
            });
            let (file, text) = set.mutated(mutation);
            let mut ours = set.ours(&roots);
            ours.sources.retain(|(name, _)| name != file);
            ours.sources.push((file.to_owned(), text));
            let difference = first_difference(&schema_lines(&ours), published);
            assert!(difference.is_some(), "{mutation:?} went unseen");
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn comparing_statements_fails_when_one_is_changed() {
    for set in [BASE, V2026] {
        for &mutation in OF_THE_SCHEMA.iter().chain(OF_THE_STATEMENTS) {
            let (file, text) = set.mutated(mutation);
            let difference = first_difference(&outline(&text), &outline(&set.published_text(file)));
            assert!(difference.is_some(), "{mutation:?} went unseen");
        }
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_sids_are_the_published_ones() {
    let parse =
        |text: &str| serde_json::from_str::<Value>(text).unwrap()["ietf-sid-file:sid-file"].take();
    for set in [BASE, V2026, TRANSPORTS] {
        let files = set.sources.iter().filter(|(f, _)| f.ends_with(".sid"));
        let [ours] = &files.map(|(_, text)| parse(text)).collect::<Vec<_>>()[..] else {
            panic!("a set has one SID file");
        };
        let published = parse(&fs::read_to_string(test_data(set.published_sids)).unwrap());
        for member in ["module-name", "assignment-range", "item"] {
            assert!(!published[member].is_null(), "{member}");
            assert_eq!(ours[member], published[member], "{member}");
        }
        assert_eq!(ours["sid-file-status"], published["sid-file-status"]);
    }
}

/// Each run of eight words in the prose of a module, whatever its case and punctuation.
fn runs_of_eight_words(module: &str) -> Vec<String> {
    let mut runs = Vec::new();
    for statement in statements(module) {
        if matches!(&*statement.keyword, "description" | "presence") {
            let text = statement.argument.to_lowercase();
            let words = text.split(|c: char| !c.is_alphanumeric());
            let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
            runs.extend(words.windows(8).map(|run| run.join(" ")));
        }
    }
    runs
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn no_description_repeats_eight_words_of_a_published_one() {
    let mut published = HashSet::new();
    let mut ours = Vec::new();
    for set in [BASE, V2026, TRANSPORTS, TELEMETRY] {
        for (file, text) in set.modules() {
            published.extend(runs_of_eight_words(&set.published_text(file)));
            ours.extend(runs_of_eight_words(text));
        }
    }
    assert!(!published.is_empty() && !ours.is_empty());
    ours.retain(|run| published.contains(run));
    assert!(ours.is_empty(), "{ours:#?}");
}

#[test]
fn each_set_implements_the_modules_that_it_says_without_a_warning() {
    for set in [BASE, V2026, TRANSPORTS, TELEMETRY] {
        let compiled = compile(&set.ours(set.implemented)).unwrap_or_else(|e| panic!("{e}"));
        assert!(compiled.warnings.is_empty(), "{:#?}", compiled.warnings);
        let implemented = compiled.schema.modules.iter().filter(|m| m.implemented);
        let names: Vec<&str> = implemented.map(|module| &*module.name).collect();
        assert_eq!(names, set.implemented);
    }
}

#[test]
fn every_definition_that_becomes_a_rust_item_has_a_description() {
    const DOCUMENTED: &str = "module typedef identity container list leaf leaf-list choice case \
                              anydata anyxml rpc action notification sx:structure";
    // The identities of iana-if-type are known by their names.
    let modules = BASE
        .modules()
        .chain(TRANSPORTS.modules())
        .chain(TELEMETRY.modules());
    for (file, text) in modules.filter(|(file, _)| module_name(file) != "iana-if-type") {
        let all = statements(text);
        let descriptions = all.iter().filter(|s| s.keyword == "description");
        let described: HashSet<_> = descriptions.map(|s| &s.parents).collect();
        for statement in &all {
            if DOCUMENTED.split(' ').any(|k| k == statement.keyword) {
                let mut path = statement.parents.clone();
                path.push((statement.keyword.clone(), statement.argument.clone()));
                assert!(described.contains(&path), "{file}: {path:?}");
            }
        }
    }
}
