//! Where each type and Rust module is defined, and the relative paths that lead there.
//!
//! The output is included into a module of the user's choice, so no path starts at `crate`.

use std::collections::HashMap;

use crate::lower::Set;
use crate::lower::ir::{DefId, Entry, NamespaceId, Target};
use crate::schema::ModuleId;

/// A Rust module of the output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TreeIndex(usize);

impl TreeIndex {
    /// The module that includes the set.
    pub const ROOT: TreeIndex = TreeIndex(0);
}

struct Node<'a> {
    parent: TreeIndex,
    depth: usize,
    name: &'a str,
}

/// An item, by the module that has it and its name there.
pub type Home<'a> = (TreeIndex, &'a str);

pub struct ModuleTree<'a> {
    nodes: Vec<Node<'a>>,
    modules: HashMap<ModuleId, TreeIndex>,
    namespaces: HashMap<NamespaceId, TreeIndex>,
    defs: HashMap<DefId, Home<'a>>,
}

impl<'a> ModuleTree<'a> {
    /// Puts each item at the first entry that names it.
    pub fn new(set: &'a Set) -> Self {
        let root = Node {
            parent: TreeIndex::ROOT,
            depth: 0,
            name: "",
        };
        let mut tree = ModuleTree {
            nodes: vec![root],
            modules: HashMap::new(),
            namespaces: HashMap::new(),
            defs: HashMap::new(),
        };
        let mut borrowed = Vec::new();
        tree.visit(set, TreeIndex::ROOT, &set.roots, &mut borrowed);
        for module in &set.modules {
            let index = tree.add(TreeIndex::ROOT, &module.name);
            tree.modules.insert(module.id, index);
            tree.visit(set, index, &module.entries, &mut borrowed);
        }
        for (def, home) in borrowed {
            tree.defs.entry(def).or_insert(home);
        }
        tree
    }

    fn add(&mut self, parent: TreeIndex, name: &'a str) -> TreeIndex {
        let depth = self.nodes[parent.0].depth + 1;
        self.nodes.push(Node {
            parent,
            depth,
            name,
        });
        TreeIndex(self.nodes.len() - 1)
    }

    fn visit(
        &mut self,
        set: &'a Set,
        here: TreeIndex,
        entries: &'a [Entry],
        borrowed: &mut Vec<(DefId, Home<'a>)>,
    ) {
        for entry in entries {
            match entry.target {
                Target::Type(def) => {
                    self.defs.entry(def).or_insert((here, &entry.name));
                }
                Target::Borrowed(def) => borrowed.push((def, (here, &entry.name))),
                Target::Namespace(id) if self.namespaces.contains_key(&id) => {}
                Target::Namespace(id) => {
                    let index = self.add(here, &entry.name);
                    self.namespaces.insert(id, index);
                    self.visit(set, index, &set.namespaces[id].entries, borrowed);
                }
            }
        }
    }

    pub fn module(&self, id: ModuleId) -> TreeIndex {
        self.modules[&id]
    }

    pub fn namespace(&self, id: NamespaceId) -> TreeIndex {
        self.namespaces[&id]
    }

    pub fn home(&self, target: Target) -> Home<'a> {
        match target {
            Target::Type(def) | Target::Borrowed(def) => self.defs[&def],
            Target::Namespace(id) => {
                let node = &self.nodes[self.namespace(id).0];
                (node.parent, node.name)
            }
        }
    }

    /// The segments of the shortest path from the module `from` to an item.
    pub fn path(&self, mut from: TreeIndex, (mut to, name): Home<'a>) -> Vec<&'a str> {
        let (mut up, mut down) = (Vec::new(), vec![name]);
        while from != to {
            if self.nodes[from.0].depth > self.nodes[to.0].depth {
                up.push("super");
                from = self.nodes[from.0].parent;
            } else {
                down.push(self.nodes[to.0].name);
                to = self.nodes[to.0].parent;
            }
        }
        up.extend(down.iter().rev());
        up
    }
}
