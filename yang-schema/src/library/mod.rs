//! A device's own list of its modules: a `<hello>` (RFC 6020 5.6.4), or the data of RFC 7895 or
//! RFC 8525.

mod document;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use document::Element;

use crate::error::{Diagnostic, Error};
use crate::load::read_text;
use crate::parse::is_identifier;
use crate::report::Report;

/// The capabilities that are features of `ietf-netconf` (RFC 6241 appendix C).
const NETCONF_FEATURES: [&str; 8] = [
    "candidate",
    "confirmed-commit",
    "rollback-on-error",
    "startup",
    "url",
    "validate",
    "writable-running",
    "xpath",
];

/// What a device says that it has.
#[derive(Default)]
pub struct Library {
    pub modules: BTreeMap<String, Listed>,
    /// Whether it is a `<hello>`, which need not name YANG 1.1 modules (RFC 7950 5.6.4).
    pub is_hello: bool,
}

/// One module of the list.
#[derive(Default)]
pub struct Listed {
    pub revision: Option<String>,
    /// False if it is only imported.
    pub is_implemented: bool,
    pub features: BTreeSet<String>,
    /// The revision of each submodule that states one.
    pub submodules: BTreeMap<String, String>,
}

impl Library {
    /// Reads the file, or reports why it cannot be used.
    pub fn read(path: &Path, report: &mut Report) -> Option<Library> {
        let cannot_use =
            |why: &str| format!("cannot use the list of modules `{}`: {why}", path.display());
        let document =
            match read_text(path, None).and_then(|decoded| document::parse(&decoded.text)) {
                Ok(document) => document,
                Err(why) => {
                    report.error(None, cannot_use(&why));
                    return None;
                }
            };
        let mut reader = Reader {
            library: Library::default(),
            report,
        };
        reader.document(&document);
        let library = reader.library;
        if !library.modules.values().any(|module| module.is_implemented) {
            report.error(None, cannot_use("it names no implemented module")).help(match library.is_hello {
                true => "ask the device for its `ietf-yang-library` data, and use that",
                false => "expected a `<hello>`, or the `yang-library` or `modules-state` of `ietf-yang-library`",
            });
            return None;
        }
        Some(library)
    }

    pub fn implements(&self, module: &str) -> bool {
        self.modules
            .get(module)
            .is_some_and(|listed| listed.is_implemented)
    }
}

/// A module or submodule, with its revision if that is stated.
pub type ListedFile = (String, Option<String>);

/// The files that a device's list names, and warnings about entries that name none.
pub fn listed_files(text: &str) -> Result<(Vec<ListedFile>, Vec<Diagnostic>), Error> {
    let mut reader = Reader {
        library: Library::default(),
        report: &mut Report::default(),
    };
    reader.document(&document::parse(text).map_err(Error::message)?);
    let files = reader
        .library
        .modules
        .into_iter()
        .flat_map(|(name, module)| {
            let submodules =
                (module.submodules.into_iter()).map(|(name, revision)| (name, Some(revision)));
            [(name, module.revision)].into_iter().chain(submodules)
        });
    Ok((files.collect(), std::mem::take(reader.report).finish()?.1))
}

struct Reader<'r> {
    library: Library,
    report: &'r mut Report,
}

impl Reader<'_> {
    /// Looks for each form at any depth, so that it may be bare or in a reply.
    fn document(&mut self, document: &Element) {
        let has_modules = |holder: &Element| {
            holder
                .all("module")
                .any(|module| module.all("name").next().is_some())
        };
        if let Some(library) = document.search(|holder| holder.all("module-set").any(has_modules)) {
            sets_in_use(library)
                .into_iter()
                .for_each(|set| self.module_set(set));
        } else if let Some(modules_state) = document.search(has_modules) {
            self.module_set(modules_state);
        } else if let Some(holder) =
            document.search(|holder| holder.all("capability").next().is_some())
        {
            self.capabilities(holder);
        }
    }

    /// Reads a `module-set` or a `modules-state`.
    fn module_set(&mut self, set: &Element) {
        for entry in set.all("module").chain(set.all("import-only-module")) {
            let is_implemented =
                entry.name == "module" && entry.texts("conformance-type").next() != Some("import");
            let (name, revision) = name_and_revision(entry);
            let Some(listed) = self.add(name, revision, is_implemented) else {
                continue;
            };
            listed
                .features
                .extend(entry.texts("feature").map(String::from));
            let submodules = entry.all("submodule").map(name_and_revision);
            listed.submodules.extend(
                submodules.filter_map(|(name, revision)| Some((name.into(), revision?.into()))),
            );
            for (name, revision) in entry.all("deviation").map(name_and_revision) {
                self.add(name, revision, true);
            }
        }
    }

    fn capabilities(&mut self, holder: &Element) {
        self.library.is_hello = true;
        for uri in holder.texts("capability") {
            let query = uri.split_once('?').map_or("", |(_, query)| query);
            // Some devices escape the `&` twice.
            let parameters = || {
                query
                    .split(['&', ';'])
                    .filter_map(|pair| pair.split_once('='))
            };
            let values = |key: &'static str| {
                let lists = parameters().filter(move |(name, _)| name.trim() == key);
                lists
                    .flat_map(|(_, list)| list.split(','))
                    .map(str::trim)
                    .filter(|value| !value.is_empty())
            };
            if let Some(name) = values("module").next()
                && let Some(listed) = self.add(name, values("revision").next(), true)
            {
                listed.features.extend(values("features").map(String::from));
                for deviation in values("deviations") {
                    self.add(deviation, None, true);
                }
            }
        }
        if let Some(netconf) = self.library.modules.get_mut("ietf-netconf") {
            let names = holder.texts("capability").filter_map(|uri| {
                uri.strip_prefix("urn:ietf:params:netconf:capability:")?
                    .split(':')
                    .next()
            });
            netconf.features.extend(
                names
                    .filter(|name| NETCONF_FEATURES.contains(name))
                    .map(String::from),
            );
        }
    }

    /// Adds an entry. It gives the module, unless another entry for it is the one that counts: an
    /// implemented one, or else a newer one.
    fn add(
        &mut self,
        name: &str,
        revision: Option<&str>,
        is_implemented: bool,
    ) -> Option<&mut Listed> {
        if !is_identifier(name) {
            let message =
                format!("the device's list has an entry with the name {name:?}, which is ignored");
            self.report.warning(None, message);
            return None;
        }
        let listed = self.library.modules.entry(name.to_owned()).or_default();
        let order = match (listed.revision.as_deref(), revision) {
            _ if listed.is_implemented != is_implemented => {
                is_implemented.cmp(&listed.is_implemented)
            }
            (Some(old), Some(new)) if old != new => {
                if is_implemented {
                    let message = format!(
                        "the device's list implements `{name}` as {old} and as {new}; the newer is used"
                    );
                    self.report.warning(None, message);
                }
                new.cmp(old)
            }
            _ => std::cmp::Ordering::Equal,
        };
        if order.is_lt() {
            return None;
        } else if order.is_gt() {
            *listed = Listed {
                is_implemented,
                ..Listed::default()
            };
        }
        listed.revision = revision.map(String::from).or(listed.revision.take());
        Some(listed)
    }
}

/// The module sets of the datastores' schemas (RFC 8525 3), or all of them if it names none.
fn sets_in_use(library: &Element) -> Vec<&Element> {
    let named =
        |names: &BTreeSet<&str>, entry: &Element| names.contains(name_and_revision(entry).0);
    let schemas = library
        .all("datastore")
        .flat_map(|datastore| datastore.texts("schema"))
        .collect();
    let schemas = library
        .all("schema")
        .filter(|schema| named(&schemas, schema));
    let sets = schemas
        .flat_map(|schema| schema.texts("module-set"))
        .collect();
    let in_use: Vec<&Element> = library
        .all("module-set")
        .filter(|set| named(&sets, set))
        .collect();
    if in_use.is_empty() {
        library.all("module-set").collect()
    } else {
        in_use
    }
}

/// For a list entry, or for a leaf that is just a name.
fn name_and_revision(entry: &Element) -> (&str, Option<&str>) {
    let name = entry.texts("name").next().unwrap_or(entry.text.trim());
    (name, entry.texts("revision").next())
}
