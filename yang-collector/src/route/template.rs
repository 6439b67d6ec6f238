//! A *template* is a branch of a filter, resolved in the schema (section 3.1.2.2 of the message-key
//! draft).

use yang_runtime::view::{SchemaKind, SchemaNode};
use yang_runtime::{Module, Schema};

use super::branches::{Branch, Step};

pub struct Template {
    pub schema: &'static Schema,
    pub levels: Vec<Level>,
}

pub struct Level {
    pub node: SchemaNode,
    /// The module, where it is not that of the level above.
    pub new_module: Option<&'static Module>,
    /// The name of each key, or `.` for a leaf-list, with its value if the filter pins it.
    pub keys: Vec<(&'static str, Option<String>)>,
}

impl Template {
    /// Those of the branches that one of the schemas has, in the order of their paths.
    pub fn all(branches: Vec<Branch>, schemas: [&'static Schema; 2]) -> Vec<Self> {
        let resolved = |branch| {
            schemas
                .into_iter()
                .find_map(|schema| Self::new(branch, schema))
        };
        let mut templates = Vec::from_iter(branches.iter().filter_map(resolved));
        templates.sort_by_cached_key(Self::schema_path);
        templates
    }

    fn new(branch: &Branch, schema: &'static Schema) -> Option<Self> {
        let (mut parent, mut levels) = (schema.datastore()?, Vec::new());
        for step in branch {
            let node = child(parent, step)?;
            let is_inherited = !levels.is_empty() && module_name(node) == module_name(parent);
            let names = match node.kind() {
                SchemaKind::LeafList => vec!["."],
                _ => node.keys().map(SchemaNode::name).collect(),
            };
            let pin = |name| {
                step.pinned
                    .iter()
                    .find(|(pinned, _)| pinned == name)
                    .map(|(_, value)| value.clone())
            };
            levels.push(Level {
                node,
                new_module: node.module().filter(|_| !is_inherited),
                keys: names.into_iter().map(|name| (name, pin(name))).collect(),
            });
            parent = node;
        }
        Some(Self { schema, levels })
    }

    /// Such as `/ietf-interfaces:interfaces/interface`.
    pub fn schema_path(&self) -> String {
        let mut path = String::new();
        self.levels
            .iter()
            .for_each(|level| level.push_name(&mut path));
        path
    }

    /// Such as `if-interfaces-interface`. YANG's identifiers have only characters that a topic may.
    pub fn topic(&self) -> String {
        let words = self.levels.iter().flat_map(|level| {
            let prefix = level.new_module.map(Module::prefix);
            prefix.into_iter().chain([level.node.name()])
        });
        Vec::from_iter(words).join("-")
    }
}

impl Level {
    pub fn push_name(&self, path: &mut String) {
        path.push('/');
        path.extend(
            self.new_module
                .into_iter()
                .flat_map(|module| [module.name(), ":"]),
        );
        path.push_str(self.node.name());
    }
}

fn module_name(node: SchemaNode) -> Option<&'static str> {
    node.module().map(Module::name)
}

/// Routers write a module's name, its prefix, or nothing where only one child has the name.
fn child(parent: SchemaNode, step: &Step) -> Option<SchemaNode> {
    let mut named = parent.children().filter(|child| child.name() == step.name);
    let of = |wanted: Option<&str>, name_of: fn(&Module) -> &'static str| {
        named
            .clone()
            .find(|child| child.module().map(name_of) == wanted)
    };
    match step.module.as_deref() {
        wanted @ Some(_) => of(wanted, Module::name).or_else(|| of(wanted, Module::prefix)),
        None => of(module_name(parent), Module::name)
            .or_else(|| named.next().filter(|_| named.next().is_none())),
    }
}
