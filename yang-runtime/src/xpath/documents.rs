//! Puts a document in its place in the accessible tree, and says where a node is.

use std::fmt::Write;

use super::{Data, Id, ROOT, SiblingOrder, Tree};
use crate::model::path::{KeyValue, Path, PathStep, Selector};
use crate::model::schema::{Ancestor, DocumentKind, Member, Module, Placement, Scope, Shape};
use crate::model::tree::Mounted;
use crate::model::tree::{Body, Node, Root, push_predicate};
use crate::model::value::Scalar;
use crate::{Error, ErrorKind, Result};

impl<'a> Tree<'a> {
    /// The tree around `document`, and the node of its struct.
    ///
    /// Fails for an unknown message, and if `stored` lacks an ancestor of a nested message.
    pub(crate) fn around(
        document: &'a dyn Root,
        stored: Option<&'a dyn Root>,
    ) -> Result<(Tree<'a>, Id)> {
        let body = known_body(document)?;
        let mut scope = Scope::of(document.root_table().schema);
        scope.add(stored.and_then(|root| root.root_table().schema));
        let Some((placement, module)) = placement_of(body) else {
            let mut tree = Tree::with_root(Data::of_struct(body), scope);
            tree.is_excerpt = document.root_table().is_excerpt;
            return Ok((tree, ROOT));
        };

        let mut tree = Tree::with_root(Data::Outside, scope);
        if let Some(stored) = stored.map(known_body).transpose()? {
            match placement_of(stored) {
                None => tree.items[ROOT].data = Data::of_struct(stored),
                Some((other, of)) if other.kind != DocumentKind::Container => {
                    let reason =
                        format!("{}:{} is a message, not stored data", of.name, other.name);
                    return Err(Error::new(ErrorKind::Shape, reason));
                }
                Some((other, of)) if other.name == placement.name && of.is(module) => {}
                Some((other, of)) => {
                    let id = tree.graft(ROOT, of, other.name, Data::of_struct(stored));
                    tree.items[id].state = tree.is_state(of, other.name);
                }
            }
        }
        let mut parent = ROOT;
        for (depth, ancestor) in placement.ancestors.iter().enumerate() {
            let keys = body.table().layout().ancestor_keys.iter();
            let keys = keys.filter(|key| key.field.rules.ancestor == Some(depth));
            let keys: Vec<_> = keys
                .filter_map(|key| Some((key, key.scalar(body)?)))
                .collect();
            parent = tree.ancestor(parent, ancestor, keys)?;
        }
        let id = tree.graft(parent, module, placement.name, Data::of_struct(body));
        tree.items[id].implied = false;
        tree.items[id].state =
            placement.kind != DocumentKind::Container || tree.is_state(module, placement.name);
        Ok((tree, id))
    }

    /// The tree of what is mounted at the node `point`, whose rules see nothing outside it (RFC 8528
    /// section 4).
    pub(crate) fn jail(&self, point: Id, mounted: &'a Mounted) -> Tree<'a> {
        let scope = Scope::of(Some(mounted.mount.schema));
        let mut tree = Tree::with_root(Data::of_struct(&*mounted.top), scope);
        tree.items[ROOT].state = self.items[point].state;
        tree
    }

    /// Whether a top-level container is `config false`, which only the datastore's table says.
    fn is_state(&self, module: &Module, name: &str) -> bool {
        self.scope
            .schemas
            .iter()
            .filter_map(|schema| schema.datastore_table())
            .any(|table| {
                let layout = table.layout();
                let index = layout.labels.find(Some(module.name), name);
                index.is_some_and(|index| layout.members[index].field.rules.state)
            })
    }

    fn graft(
        &mut self,
        parent: Id,
        module: &'static Module,
        name: &'static str,
        data: Data<'a>,
    ) -> Id {
        let id = self.items.len();
        self.add(parent, SiblingOrder::Graft, 0, data).name = Some((module, name));
        self.grafts.push(id);
        id
    }

    pub(super) fn grafts_of(&self, parent: Id) -> impl Iterator<Item = Id> + use<'_, 'a> {
        self.grafts
            .iter()
            .copied()
            .filter(move |&id| self.items[id].parent == parent)
    }

    pub(super) fn graft_named(&self, parent: Id, module: &str, name: &str) -> Option<Id> {
        self.grafts_of(parent).find(|&id| {
            self.items[id]
                .name
                .is_some_and(|own| (own.0.name, own.1) == (module, name))
        })
    }

    /// Finds a message's ancestor in the stored data, or makes it up where there is none.
    fn ancestor(
        &mut self,
        parent: Id,
        ancestor: &'static Ancestor,
        keys: Vec<(&'static Member, Scalar<'a>)>,
    ) -> Result<Id> {
        if let Some(stored) = self.graft_named(parent, ancestor.module.name, ancestor.name) {
            return Ok(stored);
        }
        if self.table(parent).is_none() {
            let id = self.graft(parent, ancestor.module, ancestor.name, Data::Outside);
            for (key, scalar) in keys {
                self.graft(
                    id,
                    ancestor.module,
                    key.field.name,
                    Data::Leaf(scalar, None),
                );
            }
            return Ok(id);
        }
        let named = keys
            .iter()
            .map(|(key, scalar)| (key.field.name.to_owned(), KeyValue::of(&scalar.value)));
        let selector = if ancestor.list {
            Selector::Keys(named.collect())
        } else {
            Selector::None
        };
        let step = PathStep::new(ancestor.module.name, ancestor.name, selector);
        self.child_at(parent, &step, true)?.ok_or_else(|| {
            let path = self.path_of(parent).join(&Path::from_iter([step]));
            Error::new(
                ErrorKind::Missing,
                "the message is about a node that does not exist",
            )
            .with_tag("data-missing")
            .under(&path.to_string())
        })
    }

    /// The elements from the top down to `id`, or to its element if it is text or an attribute.
    pub(crate) fn lineage(&self, id: Id) -> Vec<Id> {
        let upward = std::iter::successors(Some(id), |&id| self.parent(id));
        let mut lineage: Vec<Id> = upward.filter(|&id| self.items[id].name.is_some()).collect();
        lineage.reverse();
        lineage
    }

    /// The keys of a list entry, or the value of a leaf-list entry under the name `.`.
    fn keys_of(&self, id: Id) -> Vec<(&'static str, Scalar<'a>)> {
        match &self.items[id].data {
            &Data::Struct(table, Some(entry)) => {
                let keys = table.layout().keys().iter();
                keys.filter_map(|key| Some((key.field.name, key.scalar(entry)?)))
                    .collect()
            }
            Data::Outside => {
                let keys = self.grafts_of(id);
                keys.filter_map(|key| Some((self.items[key].name?.1, self.scalar(key)?.clone())))
                    .collect()
            }
            Data::Leaf(scalar, Some(plan)) if matches!(plan.member.shape, Shape::LeafList(_)) => {
                vec![(".", scalar.clone())]
            }
            _ => Vec::new(),
        }
    }

    /// The position from 1 of an entry that has no keys.
    fn keyless_position(&self, id: Id) -> Option<usize> {
        match &self.member(id)?.shape {
            Shape::List(of) if of.table.def.keys.is_empty() => Some(self.items[id].position + 1),
            _ => None,
        }
    }

    pub(crate) fn path_of(&self, id: Id) -> Path {
        let step = |id: Id| {
            let (module, name) = self.items[id].name?;
            let value = |scalar: &Scalar<'_>| KeyValue::of(&scalar.value);
            let keys = self.keys_of(id);
            let selector = match keys.as_slice() {
                [] => self
                    .keyless_position(id)
                    .map_or(Selector::None, |at| Selector::Position(at as u64)),
                [(".", scalar)] => Selector::Value(value(scalar)),
                keys => Selector::Keys(
                    keys.iter()
                        .map(|key| (key.0.to_owned(), value(&key.1)))
                        .collect(),
                ),
            };
            Some(PathStep::of(module, name, selector))
        };
        self.lineage(id).into_iter().filter_map(step).collect()
    }

    /// The path of a node as errors have it.
    pub(crate) fn describe(&self, id: Id) -> String {
        let mut text = String::new();
        let mut parent = "";
        for id in self.lineage(id) {
            let Some((module, name)) = self.items[id].name else {
                continue;
            };
            text.push('/');
            if std::mem::replace(&mut parent, module.name) != module.name {
                text.extend([module.name, ":"]);
            }
            text.push_str(name);
            for (key, scalar) in self.keys_of(id) {
                push_predicate(&mut text, key, &scalar.value);
            }
            if let Some(position) = self.keyless_position(id) {
                let _ = write!(text, "[{position}]");
            }
        }
        text
    }
}

fn known_body(root: &dyn Root) -> Result<&dyn Node> {
    match root.root_body() {
        Body::Node(node) => Ok(node),
        Body::Unknown(_) => Err(Error::new(
            ErrorKind::UnknownNode,
            "the message is not in the schema",
        )),
    }
}

fn placement_of(node: &dyn Node) -> Option<(&'static Placement, &'static Module)> {
    node.table().def.placement.zip(node.table().def.module)
}
