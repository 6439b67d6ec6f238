//! A client that blocks on the stream that it is given.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::time::Duration;
use std::{fmt, thread};

use yang_runtime::{
    ConfigEdit, Decoded, Document, Error, ErrorKind, Filter, Operation, ReadOptions, Warning,
};

use super::error::RpcError;
use super::hello::Hello;
use super::operations::{
    CloseSession, Commit, EditConfig, EditTarget, Get, GetConfig, GetSchema, SchemaFormat, Source,
};
use super::reply::Reply;
use super::request::Request;
use super::session::{ClientEvent, ClientSession, SessionOptions};
use super::wire::schema_of_type;
use crate::MessageOf;
use crate::framed::missing;

/// netconfd does not answer a request that it reads together with the client's hello.
const PAUSE_AFTER_HELLO: Duration = Duration::from_millis(50);

/// How many bytes of notifications may wait to be taken.
const MAX_WAITING: usize = 64 << 20;

type Result<T, E = ClientError> = std::result::Result<T, E>;

/// A NETCONF client on any blocking stream, such as the pipes of `ssh -s host netconf`.
///
/// It sends one request at a time. Notifications that come meanwhile wait for
/// [`notification`](Self::notification). It has no clock: to give up on a silent device, give it a
/// reader that times out. The client can be used again after such an error of the reader.
///
/// ```
/// use yang_models::Datastore;
/// use yang_models::netconf::Client;
/// use yang_models::netconf::operations::{EditTarget, Source};
/// use yang_runtime::ConfigEdit;
///
/// # let (reader, writer) = yang_doc_setup::netconf::streams();
/// // `reader` and `writer` lead to a device with the interfaces eth0 and eth1.
/// let mut client = Client::connect(reader, writer)?;
/// let old: Datastore = client.get_config(Source::Running, None)?;
/// let mut new = old.clone();
/// new.interfaces.interface.remove("eth1");
///
/// client.edit_config(EditTarget::Candidate, &ConfigEdit::between(&old, &new)?)?;
/// client.commit()?;
/// assert_eq!(client.get_config::<Datastore>(Source::Running, None)?, new);
/// client.close()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Client<R, W> {
    reader: R,
    writer: W,
    session: ClientSession,
    hello: Hello,
    buffer: Box<[u8]>,
    notifications: VecDeque<Vec<u8>>,
    waiting_bytes: usize,
    /// A write failed, so the server may have only a part of a message.
    is_cut_off: bool,
    warnings: Vec<Warning>,
    device_warnings: Vec<RpcError>,
}

/// Why a call of a [`Client`] failed.
///
/// ```
/// use yang_models::netconf::operations::KillSession;
/// use yang_models::netconf::{ClientError, ErrorTag};
///
/// # let mut client = yang_doc_setup::netconf::client();
/// // `client` is connected to a device with the interfaces eth0 and eth1.
/// // This device does not offer kill-session.
/// match client.call(KillSession::new(9)) {
///     Err(ClientError::Refused(errors)) => {
///         assert_eq!(errors[0].error_tag, ErrorTag::OperationNotSupported);
///     }
///     other => panic!("expected a refusal, got {other:?}"),
/// }
/// ```
#[non_exhaustive]
pub enum ClientError {
    /// The stream failed, timed out or ended.
    Io(io::Error),
    /// A message could not be written or read, or the server broke the protocol.
    Message(Error),
    /// The server refused the operation. These are all errors of its reply, warnings too.
    Refused(Vec<RpcError>),
}

impl<R: Read, W: Write> Client<R, W> {
    /// Exchanges the hellos, with the default [`SessionOptions`].
    ///
    /// # Errors
    ///
    /// As for [`connect_with`](Self::connect_with).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::Client;
    ///
    /// # let (reader, writer) = yang_doc_setup::netconf::streams();
    /// // `reader` and `writer` lead to a device with the interfaces eth0 and eth1.
    /// let client = Client::connect(reader, writer)?;
    /// assert_eq!(client.hello().session_id, Some(4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn connect(reader: R, writer: W) -> Result<Self> {
        Self::connect_with(reader, writer, &SessionOptions::new())
    }

    /// Exchanges the hellos. It then sleeps for 50 ms, since some servers miss a request that
    /// follows the hello at once.
    ///
    /// # Errors
    ///
    /// If the stream fails, or the server's hello is faulty or has no version in common.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::{Client, SessionOptions};
    ///
    /// # let (reader, writer) = yang_doc_setup::netconf::streams();
    /// // `reader` and `writer` lead to a device with the interfaces eth0 and eth1.
    /// let options = SessionOptions::new().schema(&yang_models::SCHEMA).max_message_size(1 << 20);
    /// let client = Client::connect_with(reader, writer, &options)?;
    /// assert!(client.hello().supports(":base:1.1"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn connect_with(reader: R, writer: W, options: &SessionOptions) -> Result<Self> {
        let mut client = Self {
            reader,
            writer,
            session: ClientSession::new(options)?,
            hello: Hello::default(),
            buffer: vec![0; 64 << 10].into(),
            notifications: VecDeque::new(),
            waiting_bytes: 0,
            is_cut_off: false,
            warnings: Vec::new(),
            device_warnings: Vec::new(),
        };
        client.flush()?;
        if let ClientEvent::Hello(hello) = client.next_event()? {
            client.hello = hello;
        }
        thread::sleep(PAUSE_AFTER_HELLO);
        Ok(client)
    }

    /// The server's hello.
    ///
    /// ```
    /// use yang_models::netconf::operations::EditTarget;
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let target = match client.hello().supports(":candidate") {
    ///     true => EditTarget::Candidate,
    ///     false => EditTarget::Running,
    /// };
    /// assert_eq!(target, EditTarget::Candidate);
    /// ```
    pub fn hello(&self) -> &Hello {
        &self.hello
    }

    /// What a lenient read found wrong with the last reply.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_runtime::WarningKind;
    ///
    /// # let mut client = yang_doc_setup::netconf::client_answered_with(r#"<data><fan xmlns="urn:acme"/></data>"#);
    /// // The device answers with a <fan>, which `Datastore` does not have.
    /// let data: Datastore = client.get(None)?;
    /// assert_eq!(client.warnings()[0].kind(), WarningKind::UnknownNode);
    /// assert_eq!(data.extra.nodes()[0].name().name(), "fan");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The errors of the severity `warning` in the last reply, if that was a success.
    ///
    /// ```
    /// # let mut client = yang_doc_setup::netconf::client_answered_with("<rpc-error><error-type>application</error-type><error-tag>operation-failed</error-tag><error-severity>warning</error-severity><error-message>no change</error-message></rpc-error>");
    /// // The device answers with an <rpc-error> that is only a warning.
    /// client.commit()?;
    /// assert_eq!(client.device_warnings()[0].error_message.as_deref(), Some("no change"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn device_warnings(&self) -> &[RpcError] {
        &self.device_warnings
    }

    /// Calls one of the standard [`operations`](super::operations), or an RPC or action of any set.
    /// Gives its output, or `None` for `<ok/>`.
    ///
    /// # Errors
    ///
    /// If the server refuses it, the stream fails, or a message cannot be written or read.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::{GetSchema, Lock, LockTarget};
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// assert!(client.call(Lock::new(LockTarget::Candidate))?.is_none()); // <ok/>
    ///
    /// let output = client.call(GetSchema::new("acme".into()))?;
    /// assert!(output.unwrap().text()?.starts_with("module acme"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn call<T: Operation>(&mut self, operation: T) -> Result<Option<T::Output>> {
        let request = self.session.send(operation)?;
        let xml = self.await_reply(&request)?;
        self.outcome(request.decode_reply(&xml, self.session.read_options())?)
    }

    /// Reads configuration and state, or what `filter` selects. `T` is the `Datastore` of any set,
    /// or a top-level container if the filter selects that alone.
    ///
    /// # Errors
    ///
    /// As for [`call`](Self::call).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_interfaces::Interfaces;
    /// use yang_runtime::Filter;
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let filter = Filter::xpath("/ietf-interfaces:interfaces/interface[name='eth1']".parse()?);
    /// let interfaces: Interfaces = client.get(Some(&filter))?;
    /// assert_eq!(interfaces.interface.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn get<T: Document>(&mut self, filter: Option<&Filter>) -> Result<T> {
        self.read(filter.into_iter().fold(Get::default(), Get::with_filter))
    }

    /// Reads a configuration, as [`get`](Self::get) does.
    ///
    /// # Errors
    ///
    /// As for [`call`](Self::call).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::netconf::operations::Source;
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let config: Datastore = client.get_config(Source::Running, None)?;
    /// assert!(config.interfaces.interface.contains_key("eth0"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn get_config<T: Document>(
        &mut self,
        source: Source,
        filter: Option<&Filter>,
    ) -> Result<T> {
        self.read(
            filter
                .into_iter()
                .fold(GetConfig::new(source), GetConfig::with_filter),
        )
    }

    /// Calls a [`Get`], [`GetConfig`] or [`GetData`](super::operations::GetData) with any parameters, and reads its `<data>` as
    /// [`get`](Self::get) does.
    ///
    /// # Errors
    ///
    /// As for [`call`](Self::call), and if the reply has no `<data>`.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::netconf::operations::{GetConfig, Source, WithDefaults};
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let mut operation = GetConfig::new(Source::Running);
    /// operation.with_defaults = Some(WithDefaults::Explicit);
    /// let config: Datastore = client.read(operation)?;
    /// assert_eq!(config.interfaces.interface.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read<T: Document>(&mut self, operation: impl Operation) -> Result<T> {
        let request = self.session.send_with(operation, schema_of_type::<T>())?;
        let xml = self.await_reply(&request)?;
        let data = self.outcome(Reply::<T>::decode(&xml, self.session.read_options())?)?;
        Ok(data.ok_or_else(|| missing("the reply's <data>"))?)
    }

    /// The YANG text of a module or submodule, with any white space that the server put around it.
    ///
    /// # Errors
    ///
    /// As for [`call`](Self::call), and if the reply holds no text.
    ///
    /// # Example
    ///
    /// ```
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let text = client.get_schema("acme", Some("2026-01-01"))?;
    /// assert!(text.starts_with("module acme"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn get_schema(&mut self, name: &str, revision: Option<&str>) -> Result<String> {
        let mut operation = GetSchema::new(name.into());
        operation.version = revision.map(String::from);
        // Servers differ in how they want the format written, so it is named only where needed.
        let is_ambiguous =
            |error: &RpcError| error.error_app_tag.as_deref() == Some("data-not-unique");
        let output = match self.call(operation.clone()) {
            Err(ClientError::Refused(errors)) if errors.iter().any(is_ambiguous) => {
                operation.format = Some(SchemaFormat::Yang);
                self.call(operation)?
            }
            outcome => outcome?,
        };
        Ok(output.unwrap_or_default().text()?)
    }

    /// Makes an edit. [`ConfigEdit::between`] gives the one from one configuration to another.
    ///
    /// # Errors
    ///
    /// As for [`call`](Self::call).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::EditTarget;
    /// use yang_runtime::{Change, ConfigEdit};
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let mut edit = ConfigEdit::new(&yang_models::SCHEMA)?;
    /// edit.push(&Change::delete("/ietf-interfaces:interfaces/interface=eth1".parse()?))?;
    /// client.edit_config(EditTarget::Running, &edit)?;
    ///
    /// // The second time there is nothing to delete.
    /// let refusal = client.edit_config(EditTarget::Running, &edit).unwrap_err();
    /// assert!(refusal.to_string().contains("data-missing"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn edit_config(&mut self, target: EditTarget, edit: &ConfigEdit) -> Result<()> {
        self.call(EditConfig::new(target, edit)?).map(drop)
    }

    /// Makes the candidate the running configuration.
    ///
    /// # Errors
    ///
    /// As for [`call`](Self::call).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::netconf::operations::{EditTarget, Source};
    /// use yang_runtime::{Change, ConfigEdit};
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let mut edit = ConfigEdit::new(&yang_models::SCHEMA)?;
    /// edit.push(&Change::delete("/ietf-interfaces:interfaces/interface=eth1".parse()?))?;
    /// client.edit_config(EditTarget::Candidate, &edit)?;
    /// client.commit()?;
    ///
    /// let running: Datastore = client.get_config(Source::Running, None)?;
    /// assert!(!running.interfaces.interface.contains_key("eth1"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn commit(&mut self) -> Result<()> {
        self.call(Commit::default()).map(drop)
    }

    /// The next notification, for which it waits if none has come. `N` is the `Notification` of any
    /// set.
    ///
    /// # Errors
    ///
    /// If the stream fails, or the message cannot be read. That message is then passed over.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::CreateSubscription;
    /// use yang_models::{Message, Notification};
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// client.call(CreateSubscription::default())?;
    /// let message: Message = client.notification()?.value;
    /// assert!(matches!(message.notification, Notification::YangLibraryUpdate(_)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn notification<N: Document>(&mut self) -> Result<Decoded<MessageOf<N>>> {
        loop {
            if let Some(xml) = self.notifications.pop_front() {
                self.waiting_bytes -= xml.len();
                return Ok(MessageOf::decode(&xml, self.session.read_options())?);
            }
            self.next_reply()?;
        }
    }

    /// How many notifications have come during other calls. [`notification`](Self::notification)
    /// gives that many without blocking.
    ///
    /// ```
    /// use yang_models::netconf::operations::CreateSubscription;
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// client.call(CreateSubscription::default())?;
    /// client.commit()?; // a notification comes before this reply
    /// assert_eq!(client.waiting_notifications(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn waiting_notifications(&self) -> usize {
        self.notifications.len()
    }

    /// The options that replies are read with, for the anydata in them.
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::netconf::operations::Get;
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// let output = client.call(Get::default())?.unwrap();
    /// let data: Datastore = output.data.unwrap().decode_with(client.read_options())?.value;
    /// assert_eq!(data.interfaces.interface.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_options(&self) -> &ReadOptions {
        self.session.read_options()
    }

    /// Sends `close-session` and waits for the reply. To drop a client only drops its streams.
    ///
    /// # Errors
    ///
    /// As for [`call`](Self::call).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::{LockTarget, Unlock};
    ///
    /// # let mut client = yang_doc_setup::netconf::client();
    /// // `client` is connected to a device with the interfaces eth0 and eth1.
    /// client.call(Unlock::new(LockTarget::Candidate))?;
    /// assert!(client.close().is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn close(mut self) -> Result<()> {
        self.call(CloseSession::default()).map(drop)
    }

    fn outcome<T: Document>(&mut self, reply: Decoded<Reply<T>>) -> Result<Option<T>> {
        self.warnings = reply.warnings;
        if !reply.value.is_failure() {
            self.device_warnings.clone_from(&reply.value.errors);
        }
        reply.value.into_result().map_err(ClientError::Refused)
    }

    fn await_reply<T>(&mut self, request: &Request<T>) -> Result<Vec<u8>> {
        self.warnings.clear();
        self.device_warnings.clear();
        self.flush()?;
        loop {
            if self.waiting_bytes > MAX_WAITING {
                let reason =
                    format!("more than {MAX_WAITING} bytes of notifications wait to be taken");
                return Err(Error::new(ErrorKind::Limit, reason).into());
            }
            // Any other reply is late: its call has failed already.
            match self.next_reply()? {
                Some((id, xml)) if Some(&id) == request.message_id.as_ref() => return Ok(xml),
                _ => {}
            }
        }
    }

    /// Waits for one message. Gives a reply with its id, and keeps a notification.
    fn next_reply(&mut self) -> Result<Option<(String, Vec<u8>)>> {
        match self.next_event()? {
            ClientEvent::Reply { message_id, xml } => return Ok(Some((message_id, xml))),
            ClientEvent::Notification(xml) => {
                self.waiting_bytes += xml.len();
                self.notifications.push_back(xml);
            }
            ClientEvent::Hello(_) => {}
        }
        Ok(None)
    }

    fn next_event(&mut self) -> Result<ClientEvent> {
        loop {
            if let Some(event) = self.session.next_event()? {
                return Ok(event);
            }
            match self.reader.read(&mut self.buffer) {
                Ok(0) => {
                    let cause = self.session.end_of_input().err();
                    let reason = cause
                        .map_or("the server has closed the session".into(), |error| {
                            error.to_string()
                        });
                    return Err(io::Error::new(io::ErrorKind::UnexpectedEof, reason).into());
                }
                Ok(count) => self.session.receive(&self.buffer[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        let output = self.session.take_output();
        if std::mem::replace(&mut self.is_cut_off, true) {
            let reason = "an earlier request was not sent whole";
            return Err(io::Error::new(io::ErrorKind::BrokenPipe, reason));
        }
        self.writer.write_all(&output)?;
        self.writer.flush()?;
        self.is_cut_off = false;
        Ok(())
    }
}

impl<R, W> fmt::Debug for Client<R, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("Client");
        out.field("session_id", &self.hello.session_id)
            .finish_non_exhaustive()
    }
}

impl From<io::Error> for ClientError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<Error> for ClientError {
    fn from(error: Error) -> Self {
        Self::Message(error)
    }
}

impl fmt::Display for ClientError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Message(error) => error.fmt(f),
            Self::Refused(errors) => {
                let each: Vec<_> = errors.iter().map(RpcError::to_string).collect();
                write!(f, "the server refused: {}", each.join("; "))
            }
        }
    }
}

/// The same as `Display`, so that an error returned from `main` is readable.
impl fmt::Debug for ClientError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ClientError {}
