//! All types of a set, each with the nodes that it and its members stand for.

use std::ops::Index;

use yang_schema::Subtrees;

use super::facts::{self, Item};
use super::ir::{Def, DefId, Entry, Interner, Namespace, RustModule, SchemaTable, Shape};
use crate::schema::{NodeId, Schema, Text};

/// A whole set of generated types.
pub struct Set {
    pub defs: Defs,
    /// By [`DefId`].
    pub notes: Vec<Notes>,
    pub namespaces: Interner<Namespace>,
    pub modules: Vec<RustModule>,
    /// `Datastore`, `Notification` and `Rpc`.
    pub roots: Vec<Entry>,
    pub schema: SchemaTable,
}

pub struct Defs {
    types: Interner<Def>,
    /// By type. The nodes are no reason to keep two types apart, so they stand beside them.
    nodes: Vec<Nodes>,
}

struct Nodes {
    own: Vec<NodeId>,
    members: Vec<Vec<NodeId>>,
}

/// What the nodes that share a type say of it.
pub struct Notes {
    pub facts: Vec<String>,
    pub members: Vec<MemberNotes>,
}

pub struct MemberNotes {
    pub facts: Vec<String>,
    /// None if a deviation changes them in only some uses of the grouping.
    pub units: Option<Text>,
}

impl Defs {
    pub fn new() -> Self {
        Defs {
            types: Interner::new(),
            nodes: Vec::new(),
        }
    }

    pub fn intern(&mut self, mut def: Def) -> DefId {
        let mut nodes = Vec::new();
        if let Shape::Struct(members) | Shape::Enum(members) = &mut def.shape {
            nodes.extend(members.iter_mut().map(|member| member.node.take()));
        }
        let id = self.types.intern(def);
        if id == self.nodes.len() {
            self.nodes.push(Nodes {
                own: Vec::new(),
                members: vec![Vec::new(); nodes.len()],
            });
        }
        for (all, node) in self.nodes[id].members.iter_mut().zip(nodes) {
            all.extend(node);
        }
        id
    }

    /// Interns the type of a node with children.
    pub fn intern_for(&mut self, node: NodeId, def: Def) -> DefId {
        let id = self.intern(def);
        self.nodes[id].own.push(node);
        id
    }

    /// By type, once all are interned.
    pub fn notes(&self, schema: &Schema, subtrees: &Subtrees) -> Vec<Notes> {
        let units = |&id: &NodeId| schema[id].leaf.as_ref()?.units.as_ref();
        let notes = self.nodes.iter().enumerate().map(|(id, nodes)| {
            let item = match self[id].shape {
                Shape::Enum(_) => Item::Variant,
                _ => Item::Field,
            };
            let members = nodes.members.iter().map(|nodes| MemberNotes {
                facts: facts::of_nodes(schema, subtrees, nodes, item),
                units: (nodes.first().and_then(units))
                    .filter(|&first| nodes.iter().all(|id| units(id) == Some(first)))
                    .cloned(),
            });
            Notes {
                facts: facts::of_nodes(schema, subtrees, &nodes.own, Item::Type),
                members: members.collect(),
            }
        });
        notes.collect()
    }
}

impl Index<DefId> for Defs {
    type Output = Def;

    fn index(&self, id: DefId) -> &Def {
        &self.types[id]
    }
}
