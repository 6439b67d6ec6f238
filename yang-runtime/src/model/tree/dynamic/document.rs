//! What each document type of a loaded schema holds.

use std::fmt;

use super::Dynamic;
use crate::AnyData;
use crate::model::schema::RootTable;
use crate::model::tree::{Body, Node, Root, copy_into, debug_node};

/// A datastore or message, with the table that its Rust type does not give.
pub struct LoadedDocument {
    table: &'static RootTable,
    /// A message that is unknown, or not chosen yet, is the error.
    body: Result<Dynamic, AnyData>,
}

impl LoadedDocument {
    /// An empty datastore, or no message yet.
    pub fn new(table: &'static RootTable) -> Self {
        let body = table
            .datastore()
            .map(Dynamic::new)
            .ok_or_else(AnyData::default);
        Self { table, body }
    }
}

impl Root for LoadedDocument {
    fn root_table(&self) -> &'static RootTable {
        self.table
    }

    fn root_body(&self) -> Body<'_> {
        self.body
            .as_ref()
            .map_or_else(Body::Unknown, |node| Body::Node(node))
    }

    fn root_body_mut(&mut self) -> Option<&mut dyn Node> {
        Some(self.body.as_mut().ok()?)
    }

    fn select_body(&mut self, index: usize) {
        if let (None, Some(body)) = (self.table.datastore(), self.table.bodies.get(index)) {
            self.body = Ok(Dynamic::new(body.get()));
        }
    }

    fn select_unknown(&mut self, message: AnyData) {
        if self.table.open {
            self.body = Err(message);
        }
    }

    fn adopt(&mut self, table: &'static RootTable) {
        *self = Self::new(table);
    }
}

impl Clone for LoadedDocument {
    fn clone(&self) -> Self {
        let copy = |node: &Dynamic| {
            let mut copy = Dynamic::new(node.table);
            copy_into(node, &mut copy);
            copy
        };
        let body = self.body.as_ref().map(copy).map_err(AnyData::clone);
        Self { body, ..*self }
    }
}

impl fmt::Debug for LoadedDocument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.body {
            Ok(node) => debug_node(node, f),
            Err(message) => f.debug_tuple("Unknown").field(message).finish(),
        }
    }
}
