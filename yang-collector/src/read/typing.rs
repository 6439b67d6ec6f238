//! Types messages with the modules that they need, chosen as the command `yang` chooses them.
//!
//! Choosing the modules takes a further pass over the message and a search of all modules. So a
//! message is first read with the modules that fitted the last one of its [`Shape`], and they are
//! chosen again only if that shows a new fault.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::panic::resume_unwind;
use std::sync::{Arc, Mutex};
use std::thread;

use foldhash::quality::FixedState;
use foldhash::{HashMap, HashSet};
use yang_cli::console;
use yang_cli::mode::Mode;
use yang_cli::modules::names::{Names, find};
use yang_cli::modules::{Modules, Schemas};
use yang_cli::payloads::{Payload, Typist};
use yang_dynamic::{Datastore, Notification};
use yang_models::MessageOf;
use yang_models::detect::{Detected, ModuleId};
use yang_models::push::TRANSPORTS;
use yang_runtime::{
    Document, Encoding, Error, NodeValue, Path, ReadOptions, Schema, Warning, WarningKind,
    WriteOptions,
};

use super::faults::{is_understood, schema_path};
use super::shape::{Kind, Shape};
use super::verdict::Verdict;
use crate::collector::Collector;
use crate::{Failure, STACK, lock};

/// How many shapes, and faults for each, are remembered. Beyond that, they are learnt anew.
const MOST_SHAPES: usize = 1024;
const MOST_FAULTS: usize = 1024;

/// The modules of the messages themselves. To load them always makes for fewer combinations.
pub const OF_PUSH: [&str; 2] = ["ietf-subscribed-notifications", "ietf-yang-push"];
const OF_DRAFTS: [&str; 4] = [
    "ietf-datastores",
    "ietf-distributed-notif",
    "ietf-yang-push-revision",
    "ietf-yp-observation",
];

/// The options of a read, for each encoding.
pub struct ByEncoding([ReadOptions; 3]);

impl ByEncoding {
    pub fn new(options: &ReadOptions) -> Self {
        // Many JSON parsers stop at 128 levels, and an XML element can become two.
        let depths = [
            (Encoding::Json, 100),
            (Encoding::Xml, 50),
            (Encoding::Cbor, 100),
        ];
        Self(depths.map(|(encoding, depth)| options.clone().encoding(encoding).max_depth(depth)))
    }

    pub fn get(&self, encoding: Encoding) -> &ReadOptions {
        match encoding {
            Encoding::Json => &self.0[0],
            Encoding::Xml => &self.0[1],
            _ => &self.0[2],
        }
    }
}

/// The modules of a group of senders.
pub struct Typing {
    modules: Mutex<Modules>,
    by_shape: Mutex<HashMap<Shape, Arc<Fit>>>,
}

/// The schemas for one shape of message.
pub struct Fit {
    options: ByEncoding,
    pub write_options: WriteOptions,
    /// Those that data may be of, the likelier first.
    pub data: [&'static Schema; 2],
    /// Whether the schema of the message is also that of an update's contents.
    is_one_pass: bool,
    /// The modules that messages of this shape have named so far.
    named: BTreeSet<ModuleId>,
    /// The faults that no other choice of modules mends.
    lasting: Mutex<HashSet<u64>>,
}

pub struct Typed {
    pub message: MessageOf<Notification>,
    pub warnings: Vec<Warning>,
    /// What the edits of unknown modules hold, in words.
    pub untyped: Vec<String>,
    /// The targets and values of the other edits.
    pub values: Vec<(Path, NodeValue)>,
    pub fit: Arc<Fit>,
}

/// Why a message cannot be typed at all.
type Untypable = (Verdict, String);

fn invalid(error: Error) -> Untypable {
    (Verdict::Invalid, error.to_string())
}

fn lenient() -> Mode<'static> {
    Mode {
        is_lenient: true,
        ..Mode::default()
    }
}

impl Typing {
    pub fn new(modules: Modules) -> Self {
        Self {
            modules: Mutex::new(modules),
            by_shape: Mutex::default(),
        }
    }

    pub fn prepare(&self, collector: &Collector) -> Result<(), Failure> {
        let modules = lock(&self.modules);
        if modules.are_named() {
            let candidates = modules
                .candidates(Names::default(), false)
                .map_err(|error| {
                    error.diagnostics().iter().for_each(console::show);
                    "the modules cannot be loaded"
                })?;
            candidates.first.show_warnings(modules.shows_all_warnings());
            collector.totals.schemas.add(modules.schema_count() as u64);
        }
        Ok(())
    }

    /// Reads a message with the modules of the last one of its shape, if those will do.
    pub fn read_as_before(&self, bytes: &[u8], shape: Shape) -> Option<Typed> {
        let known = lock(&self.by_shape).get(&shape).cloned()?;
        known
            .read(bytes, shape)
            .ok()
            .filter(|typed| !typed.has_new_faults())
    }

    /// Reads it with the modules that it names, and remembers those.
    pub fn read_anew(
        &self,
        bytes: &[u8],
        shape: Shape,
        collector: &Collector,
    ) -> Result<Typed, Untypable> {
        let known = lock(&self.by_shape).get(&shape).cloned();
        let chosen = on_own_heap(|| self.choose(bytes, shape, known.as_deref(), collector));
        let typed = match (chosen, &known) {
            (Err(_), Some(known)) => known.clone().read(bytes, shape).map_err(invalid)?,
            (chosen, _) => chosen?,
        };
        let mut lasting = HashSet::from_iter(typed.faults().take(MOST_FAULTS));
        if let Some(known) = known.filter(|known| known.has_schemas_of(&typed.fit)) {
            lasting.extend(lock(&known.lasting).iter().take(MOST_FAULTS));
        }
        *lock(&typed.fit.lasting) = lasting;
        let mut by_shape = lock(&self.by_shape);
        if by_shape.len() >= MOST_SHAPES {
            // The shapes of notifications about subscriptions are many, and each is seldom needed
            // again.
            by_shape.retain(|shape, _| shape.kind != Kind::State);
        }
        if by_shape.len() >= MOST_SHAPES {
            by_shape.clear();
        }
        by_shape.insert(shape, typed.fit.clone());
        Ok(typed)
    }

    fn choose(
        &self,
        bytes: &[u8],
        shape: Shape,
        known: Option<&Fit>,
        collector: &Collector,
    ) -> Result<Typed, Untypable> {
        let modules = lock(&self.modules);
        let options = modules.with_sids(ReadOptions::lenient());
        let detected =
            Detected::read(bytes, &options.clone().encoding(shape.encoding)).map_err(invalid)?;
        let (names, named) = names_in(&detected, known, &modules);
        let attempt = |schemas: &Schemas| {
            report_warnings(schemas, &modules, collector);
            let data = Typist::new(bytes, &detected, lenient(), schemas).schemas();
            Arc::new(Fit::new(&options, schemas, data, named.clone())).read(bytes, shape)
        };
        let misfit = |read: &yang_runtime::Result<Typed>| match read {
            Ok(typed) => (typed.faults().count(), typed.warnings.len()),
            Err(_) => (usize::MAX, 0),
        };
        let loaded_before = modules.schema_count();
        let best = modules.candidates(names, true).map(|candidates| {
            let first = attempt(&candidates.first);
            // The revisions differ in the names of a subscription's terms, and in identities.
            let may_do_better =
                misfit(&first).0 > 0 || (shape.kind == Kind::State && misfit(&first).1 > 0);
            let second = may_do_better
                .then(|| candidates.second())
                .flatten()
                .map(attempt);
            second
                .filter(|second| misfit(second) < misfit(&first))
                .unwrap_or(first)
        });
        collector
            .totals
            .schemas
            .add((modules.schema_count() - loaded_before) as u64);
        let best = best.map_err(|error| {
            let why = format!(
                "its modules cannot be loaded: {}",
                error.diagnostics()[0].on_one_line()
            );
            (Verdict::UnknownModules, why)
        });
        best?.map_err(invalid)
    }
}

/// Loading modules leaves a heap full of holes, which would slow each later allocation of a worker.
/// The system's allocator gives another thread another heap.
fn on_own_heap<T: Send>(work: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| {
        match thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, &work)
        {
            Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}

/// The modules that this message and the earlier ones of its shape name, and then those of them
/// that exist.
fn names_in(
    detected: &Detected,
    known: Option<&Fit>,
    modules: &Modules,
) -> (Names, BTreeSet<ModuleId>) {
    let mut names = Names::default();
    names.add(detected);
    names.mentioned.extend(
        known
            .into_iter()
            .flat_map(|known| known.named.iter().cloned()),
    );
    names
        .mentioned
        .extend(OF_DRAFTS.map(|name| ModuleId::Name(name.into())));
    names
        .own
        .extend(OF_PUSH.map(|name| ModuleId::Name(name.into())));
    let name_of = |id: &ModuleId| find(modules.catalog(), id);
    names
        .own
        .retain(|id| name_of(id).is_none_or(|name| !OF_DRAFTS.contains(&name)));
    let all = names
        .own
        .iter()
        .chain(&names.carried)
        .chain(&names.mentioned);
    let named = all.filter(|id| name_of(id).is_some()).cloned().collect();
    (names, named)
}

fn report_warnings(schemas: &Schemas, modules: &Modules, collector: &Collector) {
    for warning in schemas.take_warnings() {
        match modules.shows_all_warnings() {
            true => console::show(&warning),
            false => collector
                .log
                .note("doubtful module; see --all-warnings", || {
                    warning.on_one_line()
                }),
        }
    }
}

impl Fit {
    fn new(
        options: &ReadOptions,
        schemas: &Schemas,
        data: [&'static Schema; 2],
        named: BTreeSet<ModuleId>,
    ) -> Self {
        let is_one_pass = std::ptr::eq(data[0], schemas.message());
        let mut options = schemas
            .added_to(options.clone().schema(schemas.message()))
            .schema(&TRANSPORTS);
        if is_one_pass {
            options = options.anydata::<Datastore>("ietf-yang-push:datastore-contents");
        }
        Self {
            options: ByEncoding::new(&options),
            write_options: WriteOptions::json()
                .schema(data[0])
                .schema(data[1])
                .schema(&TRANSPORTS),
            data,
            is_one_pass,
            named,
            lasting: Mutex::default(),
        }
    }

    fn read(self: Arc<Self>, bytes: &[u8], shape: Shape) -> yang_runtime::Result<Typed> {
        let options = self.options.get(shape.encoding);
        let read = MessageOf::<Notification>::decode(bytes, options)?;
        let (mut message, mut warnings) = (read.value, read.warnings);
        let (mut untyped, mut values) = (Vec::new(), Vec::new());
        match shape.kind {
            Kind::Update if self.is_one_pass => {}
            Kind::Update | Kind::Changes => {
                let typist = Typist::with_schemas(bytes, lenient(), self.data);
                let payloads =
                    typist.type_all(&mut message.notification, options, &mut warnings)?;
                untyped = payloads.untyped;
                values.extend(payloads.typed.into_iter().filter_map(
                    |(_, payload)| match payload {
                        Payload::Value(path, value) => Some((path, value)),
                        Payload::Data(_) => None,
                    },
                ));
            }
            // An update holds only a part of a tree, but an event is whole.
            Kind::Event if warnings.iter().all(is_understood) => {
                if let Err(error) = message.notification.validate() {
                    warnings.extend(
                        error
                            .faults()
                            .map(|fault| Warning::new(WarningKind::InvalidValue, fault)),
                    );
                }
            }
            Kind::Event | Kind::State => {}
        }
        Ok(Typed {
            message,
            warnings,
            untyped,
            values,
            fit: self,
        })
    }

    fn has_schemas_of(&self, other: &Self) -> bool {
        self.data
            .iter()
            .zip(other.data)
            .all(|(own, other)| std::ptr::eq(*own, other))
    }

    /// Whether the module is loaded, and if that is demanded, has top-level nodes.
    pub fn has_module(&self, name: &str, with_top_nodes: bool) -> bool {
        self.data.iter().any(|schema| {
            let mut tops = schema
                .datastore()
                .into_iter()
                .flat_map(|top| top.children());
            schema.module(name).is_some()
                && (!with_top_nodes
                    || tops.any(|node| node.module().is_some_and(|own| own.name() == name)))
        })
    }
}

impl Typed {
    /// A fingerprint of each fault, which is the same in every entry of a list.
    fn faults(&self) -> impl Iterator<Item = u64> {
        let hasher = FixedState::default();
        let of_edits = self.untyped.iter().map(move |what| hasher.hash_one(what));
        let faults = self
            .warnings
            .iter()
            .filter(|warning| !is_understood(warning));
        of_edits.chain(faults.map(|fault| {
            let name = (fault.kind() == WarningKind::UnknownIdentity).then(|| fault.reason());
            FixedState::default().hash_one((fault.kind(), schema_path(fault.path()), name))
        }))
    }

    fn has_new_faults(&self) -> bool {
        let faults = Vec::from_iter(self.faults());
        !faults.is_empty() && {
            let lasting = lock(&self.fit.lasting);
            faults.iter().any(|fault| !lasting.contains(fault))
        }
    }
}
