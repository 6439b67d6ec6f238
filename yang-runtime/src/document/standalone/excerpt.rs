//! A datastore whose only node is an inner container or list of another tree.

use std::any::Any;
use std::fmt;

use crate::model::schema::{
    Field, Kind, Link, Member, Module, RootTable, Rules, Schema, Shape, Table, TableDef, leak,
};
use crate::model::tree::{
    Body, Boxed, Entries, Keyed, Mut, Node, NodeSlot, OCCUPIED, Occupied, Ref, Root, copy_into,
    debug_node,
};
use crate::{Error, ErrorKind, Extra, Result, Struct};

pub(super) struct Excerpt {
    /// `None` only until it is adopted.
    root: Option<&'static RootTable>,
    container: Boxed,
    entries: Keyed,
    extra: Extra,
}

impl Excerpt {
    /// The type of the excerpts that hold this node. It has none of the rules of the node's place,
    /// and a container is there even if it is empty.
    pub(super) fn describe(
        (module, name): (&'static Module, &'static str),
        kind: Kind,
        is_state: bool,
        schema: Option<&'static Schema>,
    ) -> &'static RootTable {
        let rules = leak(Rules {
            state: is_state,
            presence: matches!(kind, Kind::Container(_)),
            ..Rules::NONE
        });
        let fields = leak([Field {
            name,
            module,
            kind,
            rules,
        }]);
        let bodies = leak([Link::to(leak(Table::new(TableDef::top_level(
            name, fields,
        ))))]);
        let mut root = RootTable::new(schema, bodies, false, || Box::new(Self::blank(None)));
        root.is_excerpt = true;
        leak(root)
    }

    pub(super) fn blank(root: Option<&'static RootTable>) -> Self {
        Self {
            root,
            container: Boxed(None),
            entries: Keyed::default(),
            extra: Extra::default(),
        }
    }

    /// One with a copy of `node`.
    pub(super) fn of(root: &'static RootTable, node: &dyn Node) -> Self {
        let mut excerpt = Self::blank(Some(root));
        copy_into(node, excerpt.add());
        excerpt
    }

    /// Adds the container or an entry, with nothing in it.
    pub(super) fn add(&mut self) -> &mut dyn Node {
        match &self.member().shape {
            Shape::List(of) => self.entries.push_blank(of),
            Shape::Container(table) => self.container.get_or_insert(table),
            _ => unreachable!("an excerpt holds a struct"),
        }
    }

    /// How many containers or entries it holds.
    pub(super) fn count(&self) -> usize {
        self.entries.len() + usize::from(self.container.0.is_some())
    }

    /// The container, or the only entry.
    pub(super) fn take<T: Struct>(mut self) -> Result<T> {
        let node: &mut dyn Any = self.only()?;
        let node = node.downcast_mut().expect("it was described for this type");
        Ok(std::mem::replace(node, T::blank()))
    }

    /// The step of a path to its node.
    pub(super) fn step(&self) -> String {
        self.table().layout().labels.list[0].step()
    }

    fn only(&mut self) -> Result<&mut dyn Node> {
        let count = self.count();
        if count != 1 {
            let reason = format!("expected this node once, found it {count} times");
            return Err(Error::new(ErrorKind::Shape, reason).under(&self.step()));
        }
        Ok(match &mut self.container.0 {
            Some(container) => &mut **container,
            None => self.entries.entry_mut(0),
        })
    }

    fn table(&self) -> &'static Table {
        self.root_table().bodies[0].get()
    }

    fn member(&self) -> &'static Member {
        &self.table().layout().members[0]
    }
}

impl Node for Excerpt {
    fn field(&self, index: usize) -> Ref<'_> {
        match index {
            0 if self.member().repeats() => Ref::List(&self.entries),
            0 => Ref::Node(self.container.0.as_deref()),
            OCCUPIED => Ref::Occupied(Occupied {
                fields: 1,
                has_exact_leaves: true,
                extra: &self.extra,
            }),
            _ => Ref::DynamicHead(self.table(), &self.extra),
        }
    }

    fn field_mut(&mut self, index: usize) -> Mut<'_> {
        match index {
            0 if self.member().repeats() => Mut::List(&mut self.entries),
            0 => self.container.write(),
            _ => Mut::Extra(&mut self.extra),
        }
    }
}

impl Root for Excerpt {
    fn root_table(&self) -> &'static RootTable {
        self.root.expect("a blank document is adopted at once")
    }

    fn root_body(&self) -> Body<'_> {
        Body::Node(self)
    }

    fn root_body_mut(&mut self) -> Option<&mut dyn Node> {
        Some(self)
    }

    fn adopt(&mut self, table: &'static RootTable) {
        self.root = Some(table);
    }
}

impl fmt::Debug for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_node(self, f)
    }
}
