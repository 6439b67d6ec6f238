//! From the statements of a set of modules to one resolved schema.
//!
//! First every name is resolved where it is written, once, whether or not it is ever used. Then
//! the implemented modules are expanded into draft nodes, which refines, augments and deviations
//! alter. Last, each node is settled and checked in its final place.
//!
//! A step goes on after an error where it can, and does not report the errors that merely follow from it.

mod amend;
mod augment;
mod comparisons;
mod defaults;
mod device;
mod draft;
mod expand;
mod faults;
mod features;
mod follow;
mod groupings;
mod identities;
mod implement;
mod intervals;
mod items;
mod leafref;
mod leafref_path;
mod lists;
mod modules;
mod names;
mod navigate;
mod properties;
mod references;
mod resolve;
mod settle;
mod typedefs;
mod types;
mod values;
mod xpath;

use std::collections::BTreeSet;
use std::path::PathBuf;

use foldhash::{HashMap, HashSet};
use yang_syntax::{pattern::Pattern, xpath::Expr};

use crate::error::{Diagnostic, Error};
use crate::load::{self, Loaded};
use crate::parse::Statement;
use crate::report::Report;
use crate::schema::{IdentityId, ModuleId, NodeId, Schema, Span, Text, XPath};
use crate::settings::Settings;
use crate::sids;
use crate::source::SourceFile;
use crate::subtrees::Subtrees;

/// The result of a compilation without errors.
#[derive(Debug, Clone)]
pub struct Compiled {
    /// The schema.
    pub schema: Schema,
    /// The modules that the settings name, in their order.
    pub roots: Vec<ModuleId>,
    /// The nodes that the setting `only` keeps.
    pub subtrees: Subtrees,
    /// Every SID with its item, in ascending order.
    pub sids: Vec<(u64, String)>,
    /// What is doubtful in the modules, but does not stop them from being used.
    pub warnings: Vec<Diagnostic>,
    /// What the spans of the schema point into.
    pub files: Vec<SourceFile>,
    /// Every file read: the modules, sorted, and then the files that the settings name.
    pub files_read: Vec<PathBuf>,
    /// Every folder listed, sorted. A new file in one of them can change the result.
    pub folders_read: Vec<PathBuf>,
}

impl Compiled {
    /// Stands for the schema that `settings` gave, wherever its files were and however its modules
    /// were named.
    pub fn fingerprint(&self, settings: &Settings) -> u64 {
        let files = BTreeSet::from_iter(self.files.iter().map(|file| file.fingerprint));
        let modules = Vec::from_iter(self.schema.modules.iter().map(|module| {
            let features = module.features.iter().map(|feature| feature.enabled);
            (
                &module.name,
                &module.revision,
                module.implemented,
                module.lends_deviations,
                Vec::from_iter(features),
            )
        }));
        let only = BTreeSet::from_iter(&settings.only);
        let readings = (
            settings.pattern_anchors,
            settings.lenient_modules,
            settings.library.is_some(),
        );
        crate::source::fingerprint((files, modules, only, readings, &self.sids))
    }
}

/// Finds, parses and compiles the modules that `settings` name.
pub fn compile(settings: &Settings) -> Result<Compiled, Error> {
    crate::stack::with_large_stack(|| compile_here(settings))
}

fn compile_here(settings: &Settings) -> Result<Compiled, Error> {
    let mut report = Report::new(settings);
    let loaded = load::load(settings, &mut report);
    let (mut schema, mut nodes_named) = Default::default();
    if !report.has_errors() {
        let mut compiler = Compiler::new(settings, &loaded, report);
        compiler.run();
        (schema, report, nodes_named) = (compiler.schema, compiler.report, compiler.nodes_named);
    }
    let (files, warnings) = report.finish()?;
    let subtrees = Subtrees::new(&schema, &settings.only)?;
    subtrees.drop_blind_rules(&mut schema, &nodes_named);
    schema.demand_nothing_under_unchecked_conditions();
    Ok(Compiled {
        sids: sids::load(&schema, &settings.sid_files, &settings.sid_sources)?,
        subtrees,
        files,
        schema,
        roots: loaded.roots,
        warnings,
        files_read: [
            &*loaded.files_read,
            &settings.sid_files,
            settings.library.as_slice(),
        ]
        .concat(),
        folders_read: loaded.folders_read,
    })
}

/// The state that the steps share. A statement's span is its key in the maps.
struct Compiler<'a> {
    settings: &'a Settings,
    loaded: &'a Loaded,
    report: Report,
    schema: Schema,
    scopes: modules::Scopes<'a>,
    /// The grouping that each `uses` names, and the typedef that each `type` names.
    referents: HashMap<Span, &'a Statement>,
    /// The `if-feature` statements that do not hold.
    false_conditions: HashSet<Span>,
    /// Whether each `feature` is on.
    features: HashMap<Span, bool>,
    identities: HashMap<Span, IdentityId>,
    identities_by_name: HashMap<Text, Vec<IdentityId>>,
    /// Each sound `must` and `when`.
    xpaths: HashMap<Span, (XPath, Expr)>,
    patterns: HashMap<Text, Pattern>,
    types: types::Types<'a>,
    groupings: groupings::Groupings<'a>,
    drafts: draft::Drafts<'a>,
    names: names::Names<'a>,
    shared: properties::SharedProperties,
    /// For the setting `only`: a node, one of its `must`, `when` or `path` statements, and a node that this names.
    nodes_named: Vec<(NodeId, Span, NodeId)>,
}

impl<'a> Compiler<'a> {
    fn new(settings: &'a Settings, loaded: &'a Loaded, report: Report) -> Self {
        Compiler {
            settings,
            loaded,
            report,
            schema: Schema::default(),
            scopes: Default::default(),
            referents: HashMap::default(),
            false_conditions: HashSet::default(),
            features: HashMap::default(),
            identities: HashMap::default(),
            identities_by_name: HashMap::default(),
            xpaths: HashMap::default(),
            patterns: HashMap::default(),
            types: Default::default(),
            groupings: Default::default(),
            drafts: Default::default(),
            names: Default::default(),
            shared: Default::default(),
            nodes_named: Vec::new(),
        }
    }

    fn run(&mut self) {
        self.declare_modules();
        self.compile_features();
        self.compile_identities();
        let found = self.resolve_names();
        self.compile_typedefs(found.typedefs);
        for (statement, parent) in found.types {
            self.compile_type(statement, parent);
        }
        self.mark_implemented();
        self.compile_annotations();
        if !self.measure_groupings(found.groupings) {
            return;
        }

        self.settings.progress.set(60);
        self.expand_modules();
        self.apply_augments();
        self.apply_deviations();

        self.settings.progress.set(75);
        self.settle_modules();
        self.check_mandatory_augments();
        self.settings.progress.set(90);
        self.resolve_leafrefs();
        let nodes = self.live_nodes();
        self.check_shared_namespaces(&nodes);
        nodes.iter().for_each(|&node| self.settle_defaults(node));
        self.drop_xpaths_beyond_the_schema(&nodes);
        self.check_xpaths(&nodes);
        self.prune(&nodes);
        self.check_unused_groupings();
        self.withdraw_modules_not_on_device();
    }
}
