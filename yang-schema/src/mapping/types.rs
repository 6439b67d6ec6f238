//! Which typedefs are types of their own, and where leafrefs lead.

use super::well_known::{Meaning, demands_offset, meaning};
use crate::Subtrees;
use crate::schema::{
    Builtin, LeafrefTarget, ModuleId, NodeId, Schema, TargetUse, Text, TypeBase, TypeId, TypedefId,
    XPath,
};

/// The error message of [`Schema::pattern_of_no_name`].
pub const NO_NAME_LEFT: &str = "features turn off all names of this type";

/// What a type is the type of, which decides where its leafrefs lead.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Site {
    Leaf(NodeId),
    /// A leaf that is the target of a leafref. That leafref is not in the tables, so it does not
    /// override the leafrefs among the members of the leaf's union.
    Target(NodeId),
    Typedef(TypedefId),
    Annotation(ModuleId, usize),
}

impl Site {
    fn leafrefs(self, schema: &Schema) -> &[LeafrefTarget] {
        match self {
            Site::Leaf(id) | Site::Target(id) => {
                schema[id].leaf.as_ref().map_or(&[], |leaf| &leaf.leafrefs)
            }
            Site::Typedef(id) => &schema[id].leafrefs,
            Site::Annotation(module, index) => &schema[module].annotations[index].leafrefs,
        }
    }
}

/// A leafref has the type of its target.
pub struct FollowedLeafref<'s> {
    pub target: NodeId,
    /// Where the leafrefs in the target's own type lead from.
    pub site: Site,
    /// The path as it reads at the leaf, and its statement. `None` if data cannot follow it.
    pub path: Option<(&'s Text, &'s XPath)>,
    /// Whether data must have the target, where it follows the path.
    pub requires_instance: bool,
}

impl Schema {
    /// Whether the typedef is a type of its own, and not another name for one: it restricts, or has a
    /// canonical form.
    pub fn is_newtype(&self, id: TypedefId) -> bool {
        let ty = &self[self[id].ty];
        match meaning(self, id) {
            Some(Meaning::DateAndTime | Meaning::XPath) => false,
            Some(_) => ty.builtin == Builtin::String,
            None => ty.range.is_some() || ty.length.is_some() || !ty.patterns.is_empty(),
        }
    }

    /// Whether the typedef is a union that keeps its name for messages. One with a leafref is made
    /// anew at each use, and has none.
    pub fn is_named_union(&self, id: TypedefId) -> bool {
        let ty = self[id].ty;
        matches!(self[ty].base, TypeBase::Builtin(Builtin::Union)) && !self.has_leafref(ty)
    }

    /// The [`Meaning`] of the nearest typedef that `ty` is derived from and that has one.
    pub fn inherited_meaning(&self, ty: TypeId) -> Option<Meaning> {
        self.typedefs_below(ty).find_map(|id| meaning(self, id))
    }

    /// Whether `ty` is a date-and-time that needs an offset, and no type of its own below it says so.
    pub fn demands_offset(&self, ty: TypeId) -> bool {
        self.typedefs_below(ty)
            .take_while(|&id| !self.is_newtype(id))
            .filter(|&id| meaning(self, id) == Some(Meaning::DateAndTime))
            .any(|id| demands_offset(self, id))
    }

    /// Where features leave an enumeration or bits no name, the type is a string, and this is the
    /// pattern of what it refuses.
    pub fn pattern_of_no_name(&self, ty: TypeId) -> Option<&'static str> {
        match (self[ty].enums.as_deref(), self[ty].bits.as_deref()) {
            (Some([]), _) => Some(r"[\s\S]*"),
            (_, Some([])) => Some(r"[\s\S]+"),
            _ => None,
        }
    }

    /// The members of a union, with those of each union that is written inside it in its place.
    pub fn union_members(&self, union: TypeId) -> Vec<TypeId> {
        let mut members = Vec::new();
        let mut pending = vec![union];
        while let Some(ty) = pending.pop() {
            match self[ty].base {
                TypeBase::Builtin(Builtin::Union) => pending.extend(self[ty].members.iter().rev()),
                _ => members.push(ty),
            }
        }
        members
    }

    /// Whether it is a leafref or a union with one, so that its meaning depends on its [`Site`].
    pub fn has_leafref(&self, ty: TypeId) -> bool {
        if self.builtin(ty) != Builtin::Union {
            return self.builtin(ty) == Builtin::Leafref;
        }
        let (mut pending, mut seen) = (vec![ty], foldhash::HashSet::default());
        while let Some(next) = pending.pop() {
            let root = self.root_type(next);
            match self.builtin(root) {
                Builtin::Leafref => return true,
                Builtin::Union if seen.insert(root) => pending.extend(&self[root].members),
                _ => {}
            }
        }
        false
    }

    /// `None` if the leafref `ty` leads nowhere from `site`.
    pub fn follow_leafref(
        &self,
        ty: TypeId,
        site: Site,
        subtrees: &Subtrees,
    ) -> Option<FollowedLeafref<'_>> {
        let root = self.root_type(ty);
        let found = site
            .leafrefs(self)
            .iter()
            .find(|leafref| leafref.ty == root)?;
        let (target, path) = (found.target, self[root].path.as_deref()?);
        // A relative path means nothing at another leaf.
        let is_displaced = matches!(site, Site::Target(_)) && path.text.contains("..");
        let is_followed =
            found.target_use != TargetUse::TypeOnly && subtrees.keeps(target) && !is_displaced;
        Some(FollowedLeafref {
            target,
            site: if is_followed {
                Site::Leaf(target)
            } else {
                Site::Target(target)
            },
            path: is_followed.then_some((&found.path, path)),
            requires_instance: self.require_instance(ty)
                && found.target_use == TargetUse::AsWritten,
        })
    }
}
