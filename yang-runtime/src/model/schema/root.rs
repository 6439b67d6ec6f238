//! Where documents stand on the wire, and the index that finds one by its names.

use super::{Labels, Layout, Link, Member, Module, Schema, Table};
use crate::model::tree::Root;
use crate::model::type_erased::Lazy;
use crate::{Error, ErrorKind, Result};

/// The name and ancestors of a document.
pub struct Placement {
    pub kind: DocumentKind,
    pub name: &'static str,
    /// Outermost first.
    pub ancestors: &'static [Ancestor],
}

/// The statement that defines a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DocumentKind {
    Container,
    Notification,
    Input,
    Output,
    Structure,
}

/// A container or list around a nested notification or action.
pub struct Ancestor {
    pub module: &'static Module,
    pub name: &'static str,
    pub list: bool,
}

/// A type that implements `Document`.
pub struct RootTable {
    pub(crate) schema: Option<&'static Schema>,
    /// A struct's own table, or those of an enum's variants.
    pub(crate) bodies: &'static [Link<Table>],
    /// It has a variant for unknown messages.
    pub(crate) open: bool,
    blank: fn() -> Box<dyn Root>,
    /// Set for a type that serves any loaded schema. Without a `schema`, this is its placeholder.
    pub(crate) loaded: Option<LoadedKind>,
    /// Its one top-level node is an inner node of some tree, of which nothing else is known.
    pub(crate) is_excerpt: bool,
    top: Lazy<Level>,
}

/// The document types of a loaded schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadedKind {
    Datastore,
    Notification,
    Rpc,
    Output,
    Structure,
}

/// The names that can stand at the top of a document, or inside one of its ancestors.
#[derive(Default)]
pub(crate) struct Level {
    pub(crate) labels: Labels,
    /// What each label leads to, at the same index.
    pub(crate) targets: Vec<Target>,
    pub(crate) key_count: usize,
    lone: Option<Lone>,
}

/// The body of a document that is always this one node, with no ancestors.
pub(crate) struct Lone {
    pub(crate) layout: &'static Layout,
    pub(crate) placement: &'static Placement,
}

pub(crate) enum Target {
    /// A key of this ancestor, as the first message below it types it.
    Key(&'static Member),
    Ancestor {
        list: bool,
        inside: Level,
    },
    /// The message, by its index in `bodies`.
    Body(usize),
}

impl RootTable {
    pub const fn new(
        schema: Option<&'static Schema>,
        bodies: &'static [Link<Table>],
        open: bool,
        blank: fn() -> Box<dyn Root>,
    ) -> Self {
        Self {
            schema,
            bodies,
            open,
            blank,
            loaded: None,
            is_excerpt: false,
            top: Lazy::new(),
        }
    }

    /// The table of one document type in a loaded `schema`. With `None` it is what the type itself
    /// says, until a read or [`Root::adopt`] gives a value its schema.
    pub const fn loaded(
        kind: LoadedKind,
        schema: Option<&'static Schema>,
        bodies: &'static [Link<Table>],
        blank: fn() -> Box<dyn Root>,
    ) -> Self {
        Self {
            schema,
            bodies,
            open: matches!(kind, LoadedKind::Notification | LoadedKind::Rpc),
            blank,
            loaded: Some(kind),
            is_excerpt: false,
            top: Lazy::new(),
        }
    }

    /// A document to read into.
    pub(crate) fn blank(&'static self) -> Box<dyn Root> {
        let mut document = (self.blank)();
        document.adopt(self);
        document
    }

    #[inline]
    pub(crate) fn is_placeholder(&self) -> bool {
        self.loaded.is_some() && self.schema.is_none()
    }

    /// This table, or for a placeholder that of its type in the first loaded one of `schemas`.
    pub fn among(&'static self, schemas: &[&'static Schema]) -> Result<&'static Self> {
        if !self.is_placeholder() {
            return Ok(self);
        }
        let types = schemas
            .iter()
            .flat_map(|schema| schema.datastore.iter().chain(schema.messages));
        let found = types
            .map(|ty| ty.root())
            .find(|root| root.loaded == self.loaded);
        found.ok_or_else(|| {
            let reason = "this type takes its nodes from a loaded schema, and the call has none: \
                give it with `ReadOptions::schema`, or use the call that takes a schema";
            Error::new(ErrorKind::UnknownNode, reason).with_tag("operation-failed")
        })
    }

    /// The table of the top-level nodes, if this is a datastore.
    pub(crate) fn datastore(&self) -> Option<&'static Table> {
        match self.bodies {
            [only] if self.loaded.is_none_or(|kind| kind == LoadedKind::Datastore) => {
                Some(only.get()).filter(|table| table.def.placement.is_none())
            }
            _ => None,
        }
    }

    /// The struct of a document that is stored data: a datastore, or one top-level container.
    pub(crate) fn stored_body(&'static self) -> Option<&'static Table> {
        let is_container = self.lone().is_some() && self.kind() == Some(DocumentKind::Container);
        self.datastore()
            .or_else(|| is_container.then(|| self.bodies[0].get()))
    }

    /// The kind of its first body. `None` for a datastore, and for an enum without messages.
    pub(crate) fn kind(&self) -> Option<DocumentKind> {
        Some(self.bodies.first()?.get().def.placement?.kind)
    }

    pub(crate) fn top(&'static self) -> &'static Level {
        self.top.get_or_init(|| {
            let mut top = Level::default();
            for (index, body) in self.bodies.iter().enumerate() {
                top.add(body.get(), index, 0);
            }
            if let ([body], [Target::Body(_)], false) = (self.bodies, &top.targets[..], self.open) {
                let table = body.get();
                top.lone = table.def.placement.map(|placement| Lone {
                    layout: table.layout(),
                    placement,
                });
            }
            top
        })
    }

    /// The top level and the body, if the document is just one named node.
    #[inline]
    pub(crate) fn lone(&'static self) -> Option<(&'static Level, &'static Lone)> {
        let top = self.top();
        Some((top, top.lone.as_ref()?))
    }
}

impl Level {
    pub(crate) fn has_key(&self, key: &Member) -> bool {
        let is_it = |target: &Target| matches!(target, Target::Key(own) if std::ptr::eq(*own, key));
        self.targets[..self.key_count].iter().any(is_it)
    }

    /// Adds the body `table`, whose ancestors before `depth` are around this level.
    fn add(&mut self, table: &'static Table, index: usize, depth: usize) {
        let (Some(placement), Some(module)) = (table.def.placement, table.def.module) else {
            return;
        };
        let Some(ancestor) = placement.ancestors.get(depth) else {
            self.labels.push(module, placement.name);
            self.targets.push(Target::Body(index));
            return;
        };
        let known = self.labels.find(Some(ancestor.module.name), ancestor.name);
        let at = known.unwrap_or_else(|| {
            self.labels.push(ancestor.module, ancestor.name);
            self.targets.push(Target::Ancestor {
                list: ancestor.list,
                inside: Level::with_keys(ancestor, table, depth),
            });
            self.targets.len() - 1
        });
        if let Target::Ancestor { inside, .. } = &mut self.targets[at] {
            inside.add(table, index, depth + 1);
        }
    }

    fn with_keys(ancestor: &Ancestor, table: &'static Table, depth: usize) -> Self {
        let mut level = Level {
            labels: Labels::new(Some(ancestor.module)),
            ..Level::default()
        };
        let keys = table.layout().ancestor_keys.iter();
        for key in keys.filter(|key| key.field.rules.ancestor == Some(depth)) {
            level.labels.push(ancestor.module, key.field.name);
            level.targets.push(Target::Key(key));
            level.key_count += 1;
        }
        level
    }
}
