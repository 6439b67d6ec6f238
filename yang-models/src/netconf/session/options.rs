//! The settings of a session.

use yang_runtime::{Encoding, ReadOptions, Schema, WriteOptions};

use crate::netconf::hello::Hello;

/// The settings of one side of a session.
///
/// ```
/// use yang_models::netconf::{ServerSession, SessionOptions};
///
/// let options = SessionOptions::new()
///     .capability("urn:ietf:params:netconf:capability:candidate:1.0")
///     .schema(&yang_models::SCHEMA)
///     .max_message_size(1 << 20);
/// let hello = <ServerSession>::new(4, &options)?.take_output();
/// assert!(String::from_utf8(hello)?.contains(":candidate:1.0"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    ///
    /// ```
    /// use yang_models::netconf::{ClientSession, Hello, SessionOptions};
    ///
    /// let hello = String::from_utf8(ClientSession::new(&SessionOptions::new())?.take_output())?;
    /// assert!(hello.contains(Hello::BASE_1_0) && hello.contains(Hello::BASE_1_1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new() -> Self {
        Self {
            capabilities: vec![Hello::BASE_1_0.into(), Hello::BASE_1_1.into()],
            max_message_size: 64 << 20,
            read: None,
            schemas: Vec::new(),
        }
    }

    /// Adds a capability to the hello.
    ///
    /// ```
    /// use yang_models::netconf::{ServerSession, SessionOptions};
    ///
    /// let options = SessionOptions::new().capability("urn:acme?module=acme");
    /// let hello = String::from_utf8(<ServerSession>::new(4, &options)?.take_output())?;
    /// assert!(hello.contains("<capability>urn:acme?module=acme</capability>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn capability(mut self, uri: impl Into<String>) -> Self {
        self.capabilities.push(uri.into());
        self
    }

    /// Takes a capability out of the hello. Without [`Hello::BASE_1_1`], there are no chunks.
    ///
    /// ```
    /// use yang_models::netconf::{ClientSession, Hello, SessionOptions};
    ///
    /// let options = SessionOptions::new().without_capability(Hello::BASE_1_1);
    /// let hello = String::from_utf8(ClientSession::new(&options)?.take_output())?;
    /// assert!(!hello.contains(Hello::BASE_1_1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn without_capability(mut self, uri: &str) -> Self {
        self.capabilities.retain(|own| own != uri);
        self
    }

    /// Sets the size of the largest message from the peer, without its framing. A larger one ends
    /// the session.
    ///
    /// ```
    /// use yang_models::netconf::{ClientSession, SessionOptions};
    /// use yang_runtime::ErrorKind;
    ///
    /// let mut client = ClientSession::new(&SessionOptions::new().max_message_size(1000))?;
    /// client.receive(&[b'x'; 2000]);
    /// assert_eq!(client.next_event().unwrap_err().kind(), ErrorKind::Limit);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_message_size(mut self, bytes: usize) -> Self {
        self.max_message_size = bytes;
        self
    }

    /// Adds a set whose modules may appear in filters, edits, errors and notifications. The types
    /// of a loaded schema take their nodes from here.
    ///
    /// ```
    /// use yang_dynamic::Loader;
    /// use yang_models::netconf::{Client, SessionOptions};
    /// use yang_runtime::Document;
    ///
    /// # let (reader, writer) = yang_doc_setup::netconf::streams();
    /// // `reader` and `writer` lead to a device with the interfaces eth0 and eth1.
    /// let schema = Loader::new().sources(yang_modules::BASE).module("ietf-interfaces").load()?;
    /// let mut client =
    ///     Client::connect_with(reader, writer, &SessionOptions::new().schema(schema))?;
    /// let data: yang_dynamic::Datastore = client.get(None)?;
    /// assert!(data.to_json()?.contains(r#"{"name":"eth0"}"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn schema(mut self, schema: &'static Schema) -> Self {
        self.schemas.push(schema);
        self
    }

    /// Sets how messages are read. Otherwise a client reads leniently, since few devices keep to
    /// the standards, and a server strictly. The limit on size is the session's.
    ///
    /// ```
    /// use yang_models::netconf::{ClientSession, SessionOptions};
    /// use yang_runtime::ReadOptions;
    ///
    /// let options = SessionOptions::new().read_options(ReadOptions::strict());
    /// assert!(!ClientSession::new(&options)?.read_options().is_lenient());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
