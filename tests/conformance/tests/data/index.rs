//! The rows of the INDEX.tsv files.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use yang_runtime::{Encoding, Error, Schema, WriteOptions};

use crate::data::judge::{Data, LOADED, Set};
use crate::data::sets::SETS;

/// Their anyxml has nodes of no schema, which only a guess can convert (RFC 7951 section 5.6).
const UNTYPED: [&str; 2] = [
    "yangtools/valid/anyxml-support-serialization-baz.",
    "yangtools/valid/foo.",
];

#[derive(Clone)]
pub struct Case {
    row: HashMap<String, String>,
    set: &'static Set,
    /// Stands in for the set's generated types.
    loaded: Option<&'static Schema>,
    /// This file or its twin has that note.
    is_lossy: bool,
}

/// Every row of each folder that was built.
pub fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for name in BTreeSet::from_iter(SETS.iter().map(|set| set.folder)) {
        let text = fs::read_to_string(folder(name).join("INDEX.tsv")).unwrap();
        let mut lines = text.lines().map(|line| line.split('\t').map(String::from));
        let columns: Vec<_> = lines.next().unwrap().collect();
        let rows: Vec<HashMap<_, _>> = lines
            .map(|row| columns.iter().cloned().zip(row).collect())
            .collect();
        let stem = |row: &HashMap<String, String>| Path::new(&row["file"]).with_extension("");
        let lossy: Vec<_> = rows
            .iter()
            .filter(|row| row["note"].starts_with("lossy"))
            .map(stem)
            .collect();
        for row in rows {
            let roots = BTreeSet::from_iter(row["roots"].split(' '));
            let is_its = |set: &&&Set| {
                set.folder == name && BTreeSet::from_iter(set.roots.split(' ')) == roots
            };
            let set = SETS.iter().find(is_its).unwrap();
            cases.push(Case {
                is_lossy: lossy.contains(&stem(&row)),
                row,
                set,
                loaded: None,
            });
        }
    }
    cases
}

fn folder(name: &str) -> PathBuf {
    let root = std::env::var_os("YANG_TEST_DATA").expect("YANG_TEST_DATA is set");
    Path::new(&root).join("conformance/data").join(name)
}

/// The set's modules as a loaded schema.
pub fn load(set: &'static Set) -> &'static Schema {
    static LOADED: Mutex<BTreeMap<(&str, &str), &Schema>> = Mutex::new(BTreeMap::new());
    let mut loaded = LOADED.lock().unwrap();
    loaded.entry((set.folder, set.roots)).or_insert_with(|| {
        let modules = folder(set.folder).join("modules");
        let roots = set.roots.split(' ').map(|root| modules.join(root));
        yang_dynamic::Loader::new()
            .search_path(&modules)
            .modules(roots)
            .load()
            .unwrap()
    })
}

impl Case {
    /// The same case, judged through a loaded schema.
    pub fn loaded(&self) -> Self {
        Self {
            loaded: Some(load(self.set)),
            ..self.clone()
        }
    }

    pub fn get(&self, column: &str) -> &str {
        &self.row[column]
    }

    pub fn name(&self) -> String {
        format!("{}/{}", self.set.folder, self.get("file"))
    }

    pub fn file(&self) -> PathBuf {
        folder(self.set.folder).join(self.get("file"))
    }

    /// Where the reference with defaults filled in is, if there is one.
    pub fn with_defaults(&self) -> PathBuf {
        let file = self.file().with_extension("json");
        folder(self.set.folder)
            .join("with-defaults")
            .join(file.file_name().unwrap())
    }

    /// yanglint's verdict.
    pub fn is_valid(&self) -> bool {
        self.get("verdict") == "valid"
    }

    pub fn is_disputed(&self) -> bool {
        self.get("status") == "disputed"
    }

    pub fn is_lossy(&self) -> bool {
        self.is_lossy
    }

    /// Reads strictly, as the type for this case's kind.
    pub fn read(&self, bytes: &[u8]) -> Result<Box<dyn Data>, Error> {
        let readers = self.loaded.map_or(&self.set.readers, |_| &LOADED);
        match self.get("kind") {
            "notif" => (readers.notification)(bytes, self.loaded),
            "rpc" => (readers.rpc)(bytes, self.loaded),
            "reply" => {
                let outcomes = readers.outputs.iter().map(|read| read(bytes, self.loaded));
                let progress = |error: &Error| error.path().matches('/').count();
                let best = outcomes
                    .max_by_key(|outcome| outcome.as_ref().err().map_or(usize::MAX, progress));
                best.expect("the set has operations")
            }
            _ => (readers.datastore)(bytes, self.loaded),
        }
    }

    pub fn read_file(&self, file: &Path) -> Result<Box<dyn Data>, String> {
        self.read(&fs::read(file).unwrap())
            .map_err(|error| error.to_string())
    }

    pub fn read_written(
        &self,
        data: &dyn Data,
        encoding: Encoding,
    ) -> Result<Box<dyn Data>, String> {
        let options = match UNTYPED.iter().any(|stem| self.name().starts_with(stem)) {
            true => WriteOptions::new(encoding).lossy(),
            false => WriteOptions::new(encoding),
        };
        let read = data.write(&options).and_then(|bytes| self.read(&bytes));
        read.map_err(|error| format!("through {encoding}: {error}"))
    }

    /// Reads and validates.
    pub fn judge(&self) -> Result<(), Error> {
        let stored = match self.get("note").contains("operational.json") {
            true => fs::read(folder(self.set.folder).join("operational.json")).unwrap(),
            false => b"{}".into(),
        };
        self.read(&fs::read(self.file()).unwrap())?
            .validate_as(self.get("kind"), &stored)
    }
}
