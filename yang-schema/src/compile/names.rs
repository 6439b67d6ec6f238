//! Finds draft nodes by name.
//!
//! Most nodes have few children, and a search through them is quicker than a table of a million
//! names. Only a namespace with many members gets a table, when it is first searched.

use std::cell::RefCell;

use foldhash::HashMap;

use super::Compiler;
use crate::schema::{ModuleId, NodeId, NodeKind};

/// The most nodes that are searched one by one.
const SEARCHED: usize = 24;

/// A scope in which node names are unique (RFC 7950 6.2.1).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// The top-level data nodes, RPCs and notifications.
    Top,
    Structures,
    YangData,
    /// The cases of a choice; or the children of another node, through choices and cases.
    Below(NodeId),
    /// The choices directly in a node or module. In `Below`, a data node of the same name hides them.
    Choices(Option<NodeId>),
}

type Table<'a> = HashMap<(ModuleId, &'a str), NodeId>;

/// The tables so far. The namespaces at the top always have one.
#[derive(Default)]
pub struct Names<'a>(RefCell<HashMap<Namespace, Table<'a>>>);

impl Namespace {
    fn owner(self) -> Option<NodeId> {
        match self {
            Namespace::Below(owner) => Some(owner),
            Namespace::Choices(owner) => owner,
            _ => None,
        }
    }
}

impl<'a> Compiler<'a> {
    /// The namespace of a child of `parent` that is not a case.
    pub(super) fn namespace_below(&self, parent: Option<NodeId>) -> Namespace {
        let mut ancestors = parent.into_iter().flat_map(|id| self.schema.ancestors(id));
        let owner = ancestors.find(|&id| !self.schema[id].kind.is_choice_or_case());
        owner.map_or(Namespace::Top, Namespace::Below)
    }

    pub(super) fn lookup(
        &self,
        namespace: Namespace,
        module: ModuleId,
        name: &str,
    ) -> Option<NodeId> {
        if let Some(table) = self.names.0.borrow().get(&namespace) {
            return table.get(&(module, name)).copied();
        }
        let owner = namespace.owner()?;
        let (mut found, mut searched) = (None, 0);
        self.each_member(namespace, owner, &mut |id| {
            let node = &self.schema[id];
            if *node.name == *name && node.module == module {
                if node.kind != NodeKind::Choice {
                    found = Some(id);
                    return None;
                }
                found = found.or(Some(id));
            }
            searched += 1;
            (searched < SEARCHED).then_some(())
        });
        if searched < SEARCHED {
            return found;
        }
        let mut table = Table::with_capacity_and_hasher(4 * SEARCHED, Default::default());
        self.each_member(namespace, owner, &mut |id| {
            self.enter(&mut table, id);
            Some(())
        });
        let found = table.get(&(module, name)).copied();
        self.names.0.borrow_mut().insert(namespace, table);
        found
    }

    /// Calls `visit` for the members of `namespace` below `parent`, until it returns `None`.
    fn each_member(
        &self,
        namespace: Namespace,
        parent: NodeId,
        visit: &mut impl FnMut(NodeId) -> Option<()>,
    ) -> Option<()> {
        for &id in &self.schema[parent].children {
            let kind = self.schema[id].kind;
            match namespace {
                Namespace::Choices(_) if kind != NodeKind::Choice => {}
                Namespace::Choices(_) => visit(id)?,
                _ if kind == NodeKind::Case && namespace == Namespace::Below(parent) => visit(id)?,
                _ if kind == NodeKind::Case => self.each_member(namespace, id, visit)?,
                _ if kind == NodeKind::Choice => {
                    visit(id)?;
                    self.each_member(namespace, id, visit)?;
                }
                _ => visit(id)?,
            }
        }
        Some(())
    }

    fn enter(&self, table: &mut Table<'a>, id: NodeId) {
        let node = &self.schema[id];
        let name = match node.kind {
            NodeKind::Input | NodeKind::Output => node.kind.keyword(),
            _ => self.drafts[id].statement.arg(),
        };
        let entry = table.entry((node.module, name)).or_insert(id);
        if node.kind != NodeKind::Choice {
            *entry = id;
        }
    }

    /// Makes a new node known in `namespace`.
    pub(super) fn register(&self, namespace: Namespace, id: NodeId) {
        let mut tables = self.names.0.borrow_mut();
        match namespace.owner() {
            None => self.enter(tables.entry(namespace).or_default(), id),
            Some(_) => {
                (tables.get_mut(&namespace).into_iter()).for_each(|table| self.enter(table, id))
            }
        }
    }

    /// Frees the table of a node whose children are all expanded. Few are searched again.
    pub(super) fn forget_names(&mut self, owner: NodeId) {
        self.names.0.get_mut().remove(&Namespace::Below(owner));
    }

    /// A child in the schema tree, where choices and cases are nodes too.
    pub(super) fn schema_child(
        &self,
        parent: Option<NodeId>,
        module: ModuleId,
        name: &str,
    ) -> Option<NodeId> {
        let namespace = match parent {
            Some(choice) if self.schema[choice].kind == NodeKind::Choice => {
                Namespace::Below(choice)
            }
            _ => self.namespace_below(parent),
        };
        Some(self.lookup(namespace, module, name)?)
            .filter(|&child| self.schema[child].parent == parent)
            .or_else(|| self.lookup(Namespace::Choices(parent), module, name))
    }
}
