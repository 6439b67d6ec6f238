//! Loads the schemas for documents: of the modules that the user names, or else of those that the
//! documents do.

mod bundled;
mod choose;
mod flags;
pub mod names;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use bundled::{Revisions, is_bundled, is_in_bundled};
use choose::{Choice, choose};
pub use flags::DataSchema;
use flags::Mount;
use names::Names;
use yang_dynamic::Loader;
use yang_models::detect::ModuleId;
use yang_runtime::{ReadOptions, Schema, SidTable};
use yang_schema::{Catalog, Compiled, Diagnostic, Error, Root, Settings};
use yang_syntax::sid::SidFile;

use crate::console::{self, Failure};
use crate::progress;

/// How many warnings about modules a subcommand for data shows.
const WARNINGS_SHOWN: usize = 3;

/// What the namespaces of the bundled modules have before their names.
const IETF: &str = "urn:ietf:params:xml:ns:yang:";

/// A module without nodes, for documents that name none.
const NO_NODES: &str = "ietf-yang-types";

/// Compiles for `check`, `tree` and `generate`, and shows the warnings.
pub fn compile(settings: Settings) -> Result<Compiled, Error> {
    let settings = bundled::added_to(settings, Revisions::Newer);
    let compiled = with_bar("loading modules", &settings, || {
        yang_schema::compile(&settings)
    })?;
    compiled.warnings.iter().for_each(console::show);
    Ok(compiled)
}

fn with_bar<T>(label: &str, settings: &Settings, work: impl FnOnce() -> T) -> T {
    let state = || {
        let percent = settings.progress.percent();
        (percent, 100, format!("{percent}%"))
    };
    progress::while_running(label, state, work)
}

/// The user's settings, and what has been loaded with them.
pub struct Modules {
    settings: Settings,
    /// The modules that `-F` and `--sid-file` are about.
    configured: Vec<String>,
    sids: Vec<SidTable>,
    mounts: Mounts,
    catalog: OnceCell<Catalog>,
    /// With no choice, it is of the modules that the user names.
    loaded: RefCell<HashMap<(Option<Choice>, Revisions), Load>>,
    /// A schema is never freed, so a program that runs on must stop loading new ones.
    pub max_schemas: usize,
}

type Mounts = Arc<[(Mount, &'static Schema)]>;
type Load = Result<Arc<Loaded>, Error>;

struct Loaded {
    schema: &'static Schema,
    /// Empty once they are shown.
    warnings: Mutex<Vec<Diagnostic>>,
}

/// The schemas to read some documents with.
pub struct Schemas {
    data: Arc<Loaded>,
    /// If the user names modules, this has the bundled ones that a message needs too.
    message: Arc<Loaded>,
    mounts: Mounts,
    /// Whether the user named the modules.
    pub is_named: bool,
}

/// The schemas for some documents with each set of bundled revisions that can make a difference.
pub struct Candidates<'m> {
    modules: &'m Modules,
    names: Names,
    has_messages: bool,
    pub first: Schemas,
    second: OnceCell<Option<Schemas>>,
}

impl Modules {
    pub fn new(schema: DataSchema) -> Result<Self, Failure> {
        let settings = schema.flags.settings();
        let mounts = schema.mounts.into_iter().map(|mount| {
            let own = Settings {
                search_paths: settings.search_paths.clone(),
                roots: mount
                    .mounted
                    .iter()
                    .map(|name| Root::from_argument(name))
                    .collect(),
                pattern_anchors: settings.pattern_anchors,
                lenient_modules: settings.lenient_modules,
                ..Settings::default()
            };
            Ok((
                mount,
                Loader::from(bundled::added_to(own, Revisions::Newer)).load()?,
            ))
        });
        let mounts = mounts.collect::<Result<_, Error>>()?;
        let (mut configured, mut sids) = (
            Vec::from_iter(settings.features.keys().cloned()),
            Vec::new(),
        );
        for path in &settings.sid_files {
            let unusable = |why: &dyn std::fmt::Display| {
                Diagnostic::error(format!("cannot use the SID file {}: {why}", path.display()))
            };
            let text = std::fs::read_to_string(path).map_err(|error| unusable(&error))?;
            let text = text.trim_start_matches('\u{feff}');
            configured.push(
                SidFile::parse(text)
                    .map_err(|error| unusable(&error))?
                    .module,
            );
            sids.push(SidTable::from_json(text).map_err(|error| unusable(&error))?);
        }
        Ok(Self {
            settings,
            configured,
            sids,
            mounts,
            catalog: OnceCell::new(),
            loaded: RefCell::default(),
            max_schemas: usize::MAX,
        })
    }

    pub fn are_named(&self) -> bool {
        !self.settings.roots.is_empty() || self.settings.library.is_some()
    }

    /// Whether the user has said anything about modules.
    pub fn are_given(&self) -> bool {
        self.are_named() || !self.settings.search_paths.is_empty() || !self.configured.is_empty()
    }

    /// How many combinations of modules it has tried to load.
    pub fn schema_count(&self) -> usize {
        self.loaded.borrow().len()
    }

    pub fn has_sids(&self) -> bool {
        !self.sids.is_empty()
    }

    pub fn shows_all_warnings(&self) -> bool {
        self.settings.all_warnings
    }

    /// `options` with the user's SIDs, for a read that has no schema yet.
    pub fn with_sids(&self, options: ReadOptions) -> ReadOptions {
        self.sids.iter().cloned().fold(options, ReadOptions::sids)
    }

    /// All modules on the search path.
    pub fn catalog(&self) -> &Catalog {
        self.catalog.get_or_init(|| {
            let mut settings = bundled::added_to(self.settings.clone(), Revisions::Newer);
            settings.library = None;
            with_bar("searching modules", &settings, || Catalog::new(&settings))
        })
    }

    /// Loads what documents with these `names` need. `has_messages` is false if they are all data.
    pub fn candidates(&self, names: Names, has_messages: bool) -> Result<Candidates<'_>, Error> {
        let schemas = |revisions| self.schemas(&names, has_messages, revisions);
        let (first, second) = match schemas(Revisions::Older) {
            Ok(first) => (first, OnceCell::new()),
            Err(error) => match schemas(Revisions::Newer) {
                Ok(newer) => (newer, OnceCell::from(None)),
                Err(_) => return Err(error),
            },
        };
        Ok(Candidates {
            modules: self,
            names,
            has_messages,
            first,
            second,
        })
    }

    fn schemas(
        &self,
        names: &Names,
        has_messages: bool,
        revisions: Revisions,
    ) -> Result<Schemas, Error> {
        let named = self
            .are_named()
            .then(|| self.load(None, revisions))
            .transpose()?;
        let chosen =
            |may_take: &dyn Fn(&str, bool) -> bool| choose(names, self.catalog(), may_take);
        let together = match &named {
            None => self.load(Some(chosen(&|_, _| true)), revisions),
            Some(named) if !has_messages => Ok(named.clone()),
            Some(named) => {
                let is_named = |module: &str| named.schema.module(module).is_some();
                let choice = chosen(&|module, is_carried| {
                    is_bundled(module) || (!is_carried && is_named(module))
                });
                match choice.needed.iter().any(|module| is_bundled(module)) {
                    true => self.load(Some(choice), revisions),
                    false => Ok(named.clone()),
                }
            }
        };
        let (data, message) = match together {
            Ok(together) => (named.unwrap_or_else(|| together.clone()), together),
            // The bundled modules do not fit the user's revision of one that they import.
            Err(error) if has_messages && error.diagnostics().iter().all(is_in_bundled) => {
                let of_payloads =
                    || self.load(Some(chosen(&|_, is_carried| is_carried)), revisions);
                let of_messages = Choice {
                    is_bundled_alone: true,
                    ..chosen(&|module, _| is_bundled(module))
                };
                (
                    named.map_or_else(of_payloads, Ok)?,
                    self.load(Some(of_messages), revisions)?,
                )
            }
            Err(error) => return Err(error),
        };
        let is_named = self.are_named();
        Ok(Schemas {
            data,
            message,
            mounts: self.mounts.clone(),
            is_named,
        })
    }

    fn load(&self, choice: Option<Choice>, revisions: Revisions) -> Load {
        let mut loaded = self.loaded.borrow_mut();
        let key = (choice, revisions);
        if loaded.len() >= self.max_schemas && !loaded.contains_key(&key) {
            let text = format!("the limit of {} schemas is reached", self.max_schemas);
            return Err(Diagnostic::error(text).into());
        }
        let load = loaded.entry(key).or_insert_with_key(|(choice, _)| {
            let own = match choice {
                Some(Choice {
                    is_bundled_alone: true,
                    ..
                }) => Settings::default(),
                _ => self.settings.clone(),
            };
            let settings = bundled::added_to(own, revisions);
            let load = || match choice {
                Some(choice) => self.load_choice(&settings, choice),
                None => Loader::from(settings.clone()).load_with_warnings(),
            };
            let (schema, mut warnings) = with_bar("loading modules", &settings, load)?;
            warnings.retain(|warning| !is_in_bundled(warning));
            let warnings = Mutex::new(warnings);
            Ok(Arc::new(Loaded { schema, warnings }))
        });
        load.clone()
    }

    fn load_choice(
        &self,
        settings: &Settings,
        choice: &Choice,
    ) -> Result<(&'static Schema, Vec<Diagnostic>), Error> {
        let load = |helpful: &[&String]| {
            let mut settings = Settings {
                library: None,
                ..settings.clone()
            };
            let names = choice
                .needed
                .iter()
                .chain(self.configured.iter().filter(|_| !choice.is_bundled_alone))
                .chain(helpful.iter().copied());
            settings.roots.extend(names.cloned().map(Root::Name));
            if settings.roots.is_empty() {
                settings.roots.push(Root::Name(NO_NODES.into()));
            }
            Loader::from(settings).load_with_warnings()
        };
        let helpful = Vec::from_iter(&choice.helpful);
        let mut best = match load(&helpful) {
            Err(_) if !helpful.is_empty() => load(&[])?,
            outcome => return outcome,
        };
        // Splitting the modules in halves finds the faulty ones in few tries.
        let (mut taken, mut pending, mut left_out) = (Vec::new(), vec![&helpful[..]], Vec::new());
        while let Some(part) = pending.pop() {
            let more = [&taken, part].concat();
            match (load(&more), part) {
                (Ok(loaded), _) => (best, taken) = (loaded, more),
                (Err(_), [faulty]) if is_bundled(faulty) => {}
                (Err(error), [faulty]) => left_out.push(warn_of_leaving_out(faulty, &error)),
                (Err(_), _) => pending.extend(part.chunks(part.len().div_ceil(2)).rev()),
            }
        }
        left_out.append(&mut best.1);
        Ok((best.0, left_out))
    }
}

fn warn_of_leaving_out(module: &str, error: &Error) -> Diagnostic {
    let first = error.diagnostics()[0].on_one_line();
    Diagnostic::warning(format!(
        "`{module}` bears on the data, but is faulty and left out: {first}"
    ))
    .help("`yang check` shows its faults, and --lenient-modules may take it")
}

impl Candidates<'_> {
    /// The schemas with the newer bundled revisions, if the documents name such a module.
    pub fn second(&self) -> Option<&Schemas> {
        let Names {
            own,
            carried,
            mentioned,
            ..
        } = &self.names;
        let differs = |id: &ModuleId| bundled::has_two_revisions(&id.to_string().replace(IETF, ""));
        let load = || {
            own.iter()
                .chain(carried)
                .chain(mentioned)
                .any(differs)
                .then_some(())?;
            self.modules
                .schemas(&self.names, self.has_messages, Revisions::Newer)
                .ok()
        };
        self.second.get_or_init(load).as_ref()
    }
}

impl Schemas {
    pub fn data(&self) -> &'static Schema {
        self.data.schema
    }

    pub fn message(&self) -> &'static Schema {
        self.message.schema
    }

    /// `options` with the schema of data, and what is mounted in it.
    pub fn added_to(&self, options: ReadOptions) -> ReadOptions {
        let mounts = self.mounts.iter();
        mounts.fold(options.schema(self.data()), |options, (point, schema)| {
            options.mount(&point.module, &point.label, schema)
        })
    }

    /// The warnings about the modules, the first time.
    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        let warnings = self.data.warnings.lock();
        warnings
            .map(|mut warnings| std::mem::take(&mut *warnings))
            .unwrap_or_default()
    }

    /// Shows the warnings about the modules, unless that has been done.
    pub fn show_warnings(&self, shows_all: bool) {
        let warnings = self.take_warnings();
        let shown = if shows_all {
            warnings.len()
        } else {
            WARNINGS_SHOWN
        };
        warnings.iter().take(shown).for_each(console::show);
        if let more @ 1.. = warnings.len().saturating_sub(shown) {
            let text =
                format!("{more} more about the modules are not shown; --all-warnings shows them");
            console::show(&Diagnostic::warning(text));
        }
    }
}
