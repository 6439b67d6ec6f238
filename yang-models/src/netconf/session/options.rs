//! The settings of a session.

use yang_runtime::{Encoding, ReadOptions, Schema, WriteOptions};

use crate::netconf::hello::Hello;

/// The settings of one side of a session.
#[derive(Clone, Debug)]
#[must_use]
pub struct SessionOptions {
    pub(super) capabilities: Vec<String>,
    pub(super) max_message_size: usize,
    read: Option<ReadOptions>,
    schemas: Vec<&'static Schema>,
}

impl SessionOptions {
    /// Offers NETCONF 1.0 and 1.1, and takes messages of up to 64 MiB.
    pub fn new() -> Self {
        Self {
            capabilities: vec![Hello::BASE_1_0.into(), Hello::BASE_1_1.into()],
            max_message_size: 64 << 20,
            read: None,
            schemas: Vec::new(),
        }
    }

    /// Adds a capability to the hello.
    pub fn capability(mut self, uri: impl Into<String>) -> Self {
        self.capabilities.push(uri.into());
        self
    }

    /// Takes a capability out of the hello. Without [`Hello::BASE_1_1`], there are no chunks.
    pub fn without_capability(mut self, uri: &str) -> Self {
        self.capabilities.retain(|own| own != uri);
        self
    }

    /// Sets the size of the largest message from the peer, without its framing. A larger one ends
    /// the session.
    pub fn max_message_size(mut self, bytes: usize) -> Self {
        self.max_message_size = bytes;
        self
    }

    /// Adds a set whose modules may appear in filters, edits, errors and notifications. The types
    /// of a loaded schema take their nodes from here.
    pub fn schema(mut self, schema: &'static Schema) -> Self {
        self.schemas.push(schema);
        self
    }

    /// Sets how messages are read. Otherwise a client reads leniently, since few devices keep to
    /// the standards, and a server strictly. The limit on size is the session's.
    pub fn read_options(mut self, options: ReadOptions) -> Self {
        self.read = Some(options);
        self
    }

    pub(super) fn for_reading(&self, otherwise: ReadOptions) -> ReadOptions {
        let options = self.read.clone().unwrap_or(otherwise);
        let options = options
            .encoding(Encoding::Xml)
            .max_size(self.max_message_size);
        self.schemas
            .iter()
            .copied()
            .fold(options, ReadOptions::schema)
    }

    pub(super) fn for_writing(&self) -> WriteOptions {
        self.schemas
            .iter()
            .copied()
            .fold(WriteOptions::xml(), WriteOptions::schema)
    }
}

impl Default for SessionOptions {
    fn default() -> Self {
        Self::new()
    }
}
