//! The resolved schema: what is left of a set of modules once imports, groupings, augments,
//! deviations and features have had their effect.
//!
//! It is plain data. Items live in the vectors of [`Schema`] and name each other by id;
//! `schema[id]` gives the item. Nothing here depends on the order in which modules were named.

mod find;
mod lists;
mod module;
mod node;
mod types;

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

pub use lists::{NodeList, ThinVec};
pub use module::{Annotation, Extension, Feature, Identity, Module};
pub use node::{
    Augment, Leaf, LeafrefTarget, Must, Node, NodeKind, Properties, TargetUse, Unique, When,
    WhenContext, XPath,
};
pub use types::{
    Bit, Builtin, EnumItem, ErrorInfo, Intervals, Pattern, Type, TypeBase, Typedef, TypedefScope,
    canonical_number,
};

/// A string that is cheap to clone.
pub type Text = Arc<str>;

/// A set of modules, compiled.
#[derive(Debug, Default, Clone)]
pub struct Schema {
    /// Every module, implemented or not, ordered by name and then by revision.
    pub modules: Vec<Module>,
    /// Storage for nodes. Walk from [`Module::children`]: nodes that a feature or a deviation
    /// took away are still stored here, but nothing leads to them.
    pub nodes: Vec<Node>,
    /// One entry for each `type` statement. All uses of a grouping share its entries, and so do
    /// leaves that only name the same type in the same way.
    pub types: Vec<Type>,
    /// Every typedef, at the top of a module or in an inner scope.
    pub typedefs: Vec<Typedef>,
    /// Every identity, those of import-only modules too.
    pub identities: Vec<Identity>,
}

macro_rules! ids {
    ($($id:ident => $field:ident: $item:ident,)*) => {$(
        #[doc = concat!("The index of a [`", stringify!($item), "`] in [`Schema::", stringify!($field), "`].")]
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(NonZeroU32);

        impl $id {
            /// The id of the item at `index`.
            pub fn new(index: usize) -> Self {
                // The limits on input keep every count far below 2^32. With no id of zero,
                // an optional one takes no more room.
                Self(NonZeroU32::MIN.saturating_add(index as u32))
            }

            /// The position of the item in its vector.
            pub fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }

        impl Index<$id> for Schema {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl IndexMut<$id> for Schema {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.index()]
            }
        }
    )*};
}

ids! {
    ModuleId => modules: Module,
    NodeId => nodes: Node,
    TypeId => types: Type,
    TypedefId => typedefs: Typedef,
    IdentityId => identities: Identity,
}

/// The index of a module or submodule in [`Compiled::files`](crate::Compiled::files).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

impl FileId {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A range of bytes in the decoded text of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The file.
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

/// The `status` of a definition, ordered from `Current` to `Obsolete`.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Status {
    /// `current`
    #[default]
    Current,
    /// `deprecated`
    Deprecated,
    /// `obsolete`
    Obsolete,
}

impl Status {
    /// The word that YANG uses.
    pub fn as_str(self) -> &'static str {
        match self {
            Status::Current => "current",
            Status::Deprecated => "deprecated",
            Status::Obsolete => "obsolete",
        }
    }
}

impl Schema {
    /// The ids of all modules, in order.
    pub fn module_ids(&self) -> impl DoubleEndedIterator<Item = ModuleId> + use<> {
        (0..self.modules.len()).map(ModuleId::new)
    }

    /// The module of this name: the implemented revision, or else the newest.
    pub fn module(&self, name: &str) -> Option<ModuleId> {
        let first = self.modules.partition_point(|m| *m.name < *name);
        (first..self.modules.len())
            .map(ModuleId::new)
            .take_while(|&id| *self[id].name == *name)
            .max_by_key(|&id| self[id].implemented)
    }

    /// The node and its ancestors, nearest first.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&id| self[id].parent)
    }

    /// The nearest ancestor that is not a choice or a case.
    pub fn data_parent(&self, node: NodeId) -> Option<NodeId> {
        self.ancestors(node)
            .skip(1)
            .find(|&id| !self[id].kind.is_choice_or_case())
    }

    /// The given nodes, with each choice and case replaced by what it holds.
    pub fn without_choices(&self, nodes: &[NodeId]) -> Vec<NodeId> {
        let mut found = Vec::with_capacity(nodes.len());
        let mut pending: Vec<NodeId> = nodes.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            if self[id].kind.is_choice_or_case() {
                pending.extend(self[id].children.iter().rev());
            } else {
                found.push(id);
            }
        }
        found
    }

    /// The schema path, choices and cases included, with a module name where the module changes:
    /// `/ietf-interfaces:interfaces/interface/ietf-ip:ipv4`.
    pub fn path(&self, node: NodeId) -> String {
        let steps: Vec<NodeId> = self.ancestors(node).collect();
        let mut path = String::new();
        let mut module = None;
        for &id in steps.iter().rev() {
            let step = &self[id];
            path.push('/');
            if module.replace(step.module) != Some(step.module) {
                path.push_str(&self[step.module].name);
                path.push(':');
            }
            path.push_str(&step.name);
        }
        path
    }

    /// A node whose `when` cannot be checked may rightly be absent, and so may the mandatory nodes
    /// in it if it is a container without `presence`.
    pub(crate) fn demand_nothing_under_unchecked_conditions(&mut self) {
        let all = (0..self.nodes.len()).map(NodeId::new);
        let mut pending: Vec<NodeId> = all.filter(|&id| self[id].has_unchecked_condition).collect();
        while let Some(id) = pending.pop() {
            let node = &mut self[id];
            if node.kind == NodeKind::Container && node.presence.is_none() {
                pending.extend(&node.children);
            } else if node.mandatory || node.min_elements > 0 {
                (node.mandatory, node.min_elements) = (false, 0);
            }
        }
    }

    /// The type and the types of the typedefs below it. The last one names a built-in.
    pub fn type_chain(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(ty), |&id| match self[id].base {
            TypeBase::Typedef(typedef) => Some(self[typedef].ty),
            TypeBase::Builtin(_) => None,
        })
    }

    /// The typedefs that the type is derived from, nearest first.
    pub fn typedefs_below(&self, ty: TypeId) -> impl Iterator<Item = TypedefId> {
        self.type_chain(ty).filter_map(|id| match self[id].base {
            TypeBase::Typedef(typedef) => Some(typedef),
            TypeBase::Builtin(_) => None,
        })
    }

    /// The last type of the chain: the one that holds `members`, `bases` and `path`.
    pub fn root_type(&self, ty: TypeId) -> TypeId {
        self.type_chain(ty).last().unwrap_or(ty)
    }

    /// The built-in type that the chain ends in.
    pub fn builtin(&self, ty: TypeId) -> Builtin {
        self[ty].builtin
    }

    /// The range in effect. Each level narrows the one below, so it is the nearest.
    pub fn range(&self, ty: TypeId) -> Option<&Intervals> {
        self.type_chain(ty).find_map(|id| self[id].range.as_deref())
    }

    /// The length in effect.
    pub fn length(&self, ty: TypeId) -> Option<&Intervals> {
        self.type_chain(ty)
            .find_map(|id| self[id].length.as_deref())
    }

    /// The patterns of every level, nearest first. All of them apply.
    pub fn patterns(&self, ty: TypeId) -> impl Iterator<Item = &Pattern> {
        self.type_chain(ty).flat_map(|id| &self[id].patterns)
    }

    /// The enums in effect; none if the type is no enumeration.
    pub fn enums(&self, ty: TypeId) -> &[EnumItem] {
        self.type_chain(ty)
            .find_map(|id| self[id].enums.as_deref())
            .unwrap_or_default()
    }

    /// The bits in effect; none if the type is not `bits`.
    pub fn bits(&self, ty: TypeId) -> &[Bit] {
        self.type_chain(ty)
            .find_map(|id| self[id].bits.as_deref())
            .unwrap_or_default()
    }

    /// The `fraction-digits` of a decimal64.
    pub fn fraction_digits(&self, ty: TypeId) -> Option<u8> {
        self[self.root_type(ty)].fraction_digits
    }

    /// The `require-instance` in effect for a leafref or an instance-identifier.
    pub fn require_instance(&self, ty: TypeId) -> bool {
        self.type_chain(ty)
            .find_map(|id| self[id].require_instance)
            .unwrap_or(true)
    }

    /// What the leafref `ty` points to when it is the type of `leaf`, or a member of its union.
    /// The target may be a leafref in its turn; there are no cycles.
    pub fn leafref_target(&self, leaf: NodeId, ty: TypeId) -> Option<NodeId> {
        let root = self.root_type(ty);
        let targets = &self[leaf].leaf.as_ref()?.leafrefs;
        targets.iter().find(|t| t.ty == root).map(|t| t.target)
    }

    /// Whether `identity` is derived from `base`, directly or not. None is derived from itself.
    pub fn is_derived_from(&self, identity: IdentityId, base: IdentityId) -> bool {
        let mut seen = std::collections::HashSet::new();
        let mut pending = self[identity].bases.clone();
        while let Some(id) = pending.pop() {
            if id == base {
                return true;
            }
            if seen.insert(id) {
                pending.extend(&self[id].bases);
            }
        }
        false
    }
}
