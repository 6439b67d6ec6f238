//! From the resolved schema to Rust names and shapes.

mod defs;
mod documents;
mod facts;
mod fields;
mod identities;
pub mod ir;
mod layout;
mod modules;
mod names;
mod nodes;
mod options;
mod rules;
mod scope;
mod typedefs;
mod values;

use std::collections::{BTreeMap, HashMap, HashSet};

pub use defs::Set;
pub use options::Options;
use yang_schema::mapping::Site;
use yang_schema::{Compiled, SourceFile, Subtrees};

use crate::schema::{IdentityId, ModuleId, NodeId, NodeKind, Schema, TypeId, TypedefId};
use crate::{Diagnostic, Error};
use defs::Defs;
use ir::{Attr, DefId, Docs, Entry, Interner, Namespace, SchemaTable, Target, Ty};
use modules::TopLevel;
use options::NodeOptions;
use values::Value;

/// Decides what to generate for the compiled modules.
pub fn lower(compiled: &Compiled, options: &Options) -> Result<Set, Error> {
    let schema = &compiled.schema;
    let mut lowering = Lowering::new(compiled, NodeOptions::new(schema, options)?);
    let mut typedefs = vec![Vec::new(); schema.modules.len()];
    for (index, typedef) in schema.typedefs.iter().enumerate() {
        typedefs[typedef.module.index()].push(TypedefId::new(index));
    }
    let mut top = TopLevel::default();
    let open = schema
        .module_ids()
        .map(|id| lowering.open_module(id, &typedefs[id.index()], &mut top))
        .collect::<Result<Vec<_>, _>>()?;

    let datastore = lowering.datastore(top.data);
    let notification = lowering.message_enum("Notification", NodeKind::Notification);
    let rpc = lowering.message_enum("Rpc", NodeKind::Input);
    lowering.check()?;

    let names = modules::module_names(schema);
    let modules = open
        .into_iter()
        .map(|open| lowering.close_module(open, &names));
    let modules = modules.filter(|module| module.header.is_some() || !module.entries.is_empty());
    let root = |name: &str, docs: &str, def| Entry {
        name: name.into(),
        docs: Docs::markdown(docs),
        target: Target::Type(def),
    };
    Ok(Set {
        modules: modules.collect(),
        roots: vec![
            root("Datastore", "All top-level data nodes.", datastore),
            root("Notification", "Any notification.", notification),
            root("Rpc", "The input of any RPC or action.", rpc),
        ],
        schema: SchemaTable {
            identities: schema.identity_table(),
            annotations: top.annotations,
            datastore,
            messages: [vec![notification, rpc], lowering.other_messages()].concat(),
            sids: compiled.sids.clone(),
        },
        notes: lowering.defs.notes(schema, &compiled.subtrees),
        defs: lowering.defs,
        namespaces: lowering.namespaces,
    })
}

/// Where a node is declared.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Parent {
    Module(ModuleId),
    Node(NodeId),
}

struct Lowering<'a> {
    schema: &'a Schema,
    subtrees: &'a Subtrees,
    files: &'a [SourceFile],
    options: NodeOptions,
    /// Children, with those that a feature or a deviation took away: they keep their names.
    declared: HashMap<Parent, Vec<NodeId>>,
    indirect: HashSet<NodeId>,

    defs: Defs,
    namespaces: Interner<Namespace>,
    names: HashMap<NodeId, nodes::Names>,
    /// For a case of one node, that node and its type, until the choice is built.
    sole_content: HashMap<NodeId, (NodeId, Ty)>,
    /// The types of notifications, inputs, outputs and structures.
    messages: HashMap<NodeId, DefId>,
    identity_enums: BTreeMap<Vec<IdentityId>, DefId>,
    /// The typedefs that were asked for. `None` where one has no type of its own.
    typedefs: HashMap<TypedefId, Option<Value>>,
    values: HashMap<(TypeId, Option<Site>), Option<Value>>,
    untyped_leaves: Vec<NodeId>,
}

impl<'a> Lowering<'a> {
    fn new(compiled: &'a Compiled, options: NodeOptions) -> Self {
        let schema = &compiled.schema;
        Lowering {
            schema,
            subtrees: &compiled.subtrees,
            files: &compiled.files,
            options,
            declared: declared_children(schema, &compiled.subtrees),
            indirect: layout::indirect_nodes(schema, &compiled.subtrees),
            defs: Defs::new(),
            namespaces: Interner::new(),
            names: HashMap::new(),
            sole_content: HashMap::new(),
            messages: HashMap::new(),
            identity_enums: BTreeMap::new(),
            typedefs: HashMap::new(),
            values: HashMap::new(),
            untyped_leaves: Vec::new(),
        }
    }

    fn check(&self) -> Result<(), Error> {
        if let Some(&leaf) = self.untyped_leaves.first() {
            let message = format!("the leafref of {} leads to no node", self.schema.path(leaf));
            let span = self.schema[leaf].span;
            return Err(Diagnostic::error(message).at(self.files, span).into());
        }
        self.options.check_used(self.schema, self.files)
    }

    fn declared(&self, id: NodeId) -> &[NodeId] {
        self.declared.get(&Parent::Node(id)).map_or(&[], |all| all)
    }

    fn declared_at_top(&self, id: ModuleId) -> &[NodeId] {
        self.declared
            .get(&Parent::Module(id))
            .map_or(&[], |all| all)
    }

    fn kept_children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let children = self.schema[id].children.iter().copied();
        children.filter(|&child| self.subtrees.keeps(child))
    }

    fn module_attr(&self, key: &'static str, id: ModuleId) -> Attr {
        Attr::Module(key, self.schema.main_revision(id))
    }
}

/// For the modules, and for the nodes that are generated.
fn declared_children(schema: &Schema, subtrees: &Subtrees) -> HashMap<Parent, Vec<NodeId>> {
    let all = || (0..schema.nodes.len()).map(NodeId::new);
    let top = schema.modules.iter().flat_map(|module| &module.children);
    let present = top.chain(
        all()
            .filter(|&id| subtrees.keeps(id))
            .flat_map(|id| &schema[id].children),
    );
    let present: HashSet<NodeId> = present.copied().collect();
    let (here, gone): (Vec<NodeId>, Vec<NodeId>) = all()
        .filter(|&id| {
            schema[id]
                .parent
                .is_none_or(|parent| subtrees.keeps(parent))
        })
        .partition(|id| present.contains(id));

    let mut declared = HashMap::<_, Vec<_>>::new();
    let mut seen = HashSet::new();
    for id in here.into_iter().chain(gone) {
        let node = &schema[id];
        let parent = node
            .parent
            .map_or(Parent::Module(node.module), Parent::Node);
        let is_new = seen.insert((parent, node.module, &node.name));
        if present.contains(&id) || is_new && schema[node.module].implemented {
            declared.entry(parent).or_default().push(id);
        }
    }
    declared
}
