//! The client's side of a session.

use std::collections::VecDeque;

use yang_runtime::{Document, Error, ErrorKind, ReadOptions, Result, Schema};

use super::connection::{Connection, Incoming};
use super::options::SessionOptions;
use crate::netconf::hello::Hello;
use crate::netconf::request::Request;
use crate::netconf::wire::Head;

/// The client's side of a session, without I/O.
///
/// Send what [`take_output`](Self::take_output) gives, pass what comes to
/// [`receive`](Self::receive), and call [`next_event`](Self::next_event) until it gives `None`.
/// Any number of requests may be under way. [`Client`](crate::netconf::Client) does all this on a
/// blocking stream.
///
/// ```
/// use yang_models::netconf::operations::CloseSession;
/// use yang_models::netconf::{ClientEvent, ClientSession, ServerSession, SessionOptions};
///
/// let mut client = ClientSession::new(&SessionOptions::new())?;
/// let mut server = <ServerSession>::new(4, &SessionOptions::new())?;
///
/// client.receive(&server.take_output());
/// assert!(matches!(client.next_event()?, Some(ClientEvent::Hello(_))));
/// client.send(CloseSession::default())?;
///
/// server.receive(&client.take_output());
/// while server.next_event()?.is_some() {}
///
/// client.receive(&server.take_output());
/// assert!(matches!(client.next_event()?, Some(ClientEvent::Reply { .. })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct ClientSession {
    connection: Connection,
    last_id: u64,
    /// The ids of the requests without a reply, oldest first.
    unanswered: VecDeque<String>,
}

/// What came from the server.
///
/// ```
/// use yang_models::netconf::ClientEvent;
/// use yang_models::netconf::operations::CloseSession;
///
/// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
/// // The sessions `client` and `server` have exchanged their hellos.
/// let request = client.send(CloseSession::default())?;
/// server.receive(&client.take_output());
/// server.next_event()?;
/// client.receive(&server.take_output());
///
/// let Some(ClientEvent::Reply { xml, .. }) = client.next_event()? else {
///     panic!("it is a reply")
/// };
/// let reply = request.decode_reply(&xml, client.read_options())?.value;
/// assert!(reply.errors.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ClientEvent {
    /// Its hello. Requests can be sent from now on.
    Hello(Hello),
    /// A reply, which [`Request::decode_reply`] reads.
    Reply {
        /// The id of its request. A reply that names none answers the oldest request.
        message_id: String,
        /// The message.
        xml: Vec<u8>,
    },
    /// A notification, which [`MessageOf`](crate::MessageOf) reads.
    Notification(Vec<u8>),
}

impl ClientSession {
    /// Starts a session. The client's hello is the first output.
    ///
    /// # Errors
    ///
    /// If the options offer no version of NETCONF, or a capability that XML cannot hold.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::{ClientSession, SessionOptions};
    ///
    /// let mut client = ClientSession::new(&SessionOptions::new())?;
    /// assert!(client.take_output().ends_with(b"</hello>]]>]]>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(options: &SessionOptions) -> Result<Self> {
        Ok(Self {
            connection: Connection::new(options, None, ReadOptions::lenient())?,
            last_id: 0,
            unanswered: VecDeque::new(),
        })
    }

    /// The server's hello, once it has come.
    ///
    /// ```
    /// use yang_models::netconf::{ClientSession, SessionOptions};
    ///
    /// assert!(ClientSession::new(&SessionOptions::new())?.hello().is_none());
    ///
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// assert_eq!(client.hello().unwrap().session_id, Some(4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hello(&self) -> Option<&Hello> {
        self.connection.peer.as_ref()
    }

    /// The options to read replies and notifications with.
    ///
    /// ```
    /// use yang_models::netconf::{ClientSession, SessionOptions};
    ///
    /// let client = ClientSession::new(&SessionOptions::new())?;
    /// assert!(client.read_options().is_lenient());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_options(&self) -> &ReadOptions {
        &self.connection.read
    }

    /// Takes the bytes that are to be sent.
    ///
    /// ```
    /// use yang_models::netconf::operations::Commit;
    ///
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// client.send(Commit::default())?;
    /// assert!(client.take_output().ends_with(b"</rpc>\n##\n"));
    /// assert!(client.take_output().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.connection.output)
    }

    /// Takes bytes from the server, split anywhere.
    ///
    /// ```
    /// use yang_models::netconf::{ClientEvent, ClientSession, ServerSession, SessionOptions};
    ///
    /// let mut client = ClientSession::new(&SessionOptions::new())?;
    /// let hello = <ServerSession>::new(4, &SessionOptions::new())?.take_output();
    /// let (start, rest) = hello.split_at(10);
    /// client.receive(start);
    /// assert_eq!(client.next_event()?, None);
    /// client.receive(rest);
    /// assert!(matches!(client.next_event()?, Some(ClientEvent::Hello(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn receive(&mut self, bytes: &[u8]) {
        self.connection.receive(bytes);
    }

    /// The next event, or `None` if that needs more bytes.
    ///
    /// # Errors
    ///
    /// If the framing is broken, a message is too large, the hellos do not agree, or a message is
    /// neither a notification nor the reply to a request. The session has then ended: close the
    /// stream.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_runtime::ErrorKind;
    ///
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// assert_eq!(client.next_event()?, None);
    /// client.receive(b"Connection closed by remote host");
    /// assert_eq!(client.next_event().unwrap_err().kind(), ErrorKind::Syntax);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn next_event(&mut self) -> Result<Option<ClientEvent>> {
        match self.connection.next()? {
            None => Ok(None),
            Some(Incoming::Hello(hello)) => Ok(Some(ClientEvent::Hello(hello))),
            Some(Incoming::Message(xml)) => {
                let event = self.classify(xml);
                event.map(Some).map_err(|error| self.connection.fail(error))
            }
        }
    }

    /// Says that the stream has ended, after the last event was taken.
    ///
    /// # Errors
    ///
    /// If that cuts a message short, or leaves a request without its reply.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::Commit;
    ///
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// assert!(client.end_of_input().is_ok());
    /// client.send(Commit::default())?;
    /// assert!(client.end_of_input().is_err()); // it is not known whether the commit was made
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn end_of_input(&self) -> Result<()> {
        self.connection.check_end()?;
        self.unanswered.front().map_or(Ok(()), |id| {
            let reason = format!("the stream ends before the reply to request {id}");
            Err(Error::new(ErrorKind::Missing, reason))
        })
    }

    /// Puts an RPC or action into the output, under the next `message-id`. Keep the request to
    /// read its reply.
    ///
    /// # Errors
    ///
    /// If the server's hello has not come, or the operation cannot be written. Nothing is sent then.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::{Commit, Lock, LockTarget};
    ///
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// let lock = client.send(Lock::new(LockTarget::Candidate))?;
    /// let commit = client.send(Commit::default())?; // without waiting for the first reply
    /// assert_eq!(lock.message_id.as_deref(), Some("1"));
    /// assert_eq!(commit.message_id.as_deref(), Some("2"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn send<T: Document>(&mut self, operation: T) -> Result<Request<T>> {
        self.send_with(operation, None)
    }

    /// Like [`send`](Self::send), for an operation that may name the modules of one more set.
    pub(in crate::netconf) fn send_with<T: Document>(
        &mut self,
        operation: T,
        schema: Option<&'static Schema>,
    ) -> Result<Request<T>> {
        self.connection.check_open()?;
        let id = (self.last_id + 1).to_string();
        let request = Request::new(&id, operation);
        let options = schema
            .into_iter()
            .fold(self.connection.write.clone(), |options, schema| {
                options.schema(schema)
            });
        let framed = self.connection.framed(&request, &options)?;
        self.connection.output.extend(framed);
        self.last_id += 1;
        self.unanswered.push_back(id);
        Ok(request)
    }

    fn classify(&mut self, xml: Vec<u8>) -> Result<ClientEvent> {
        let head = Head::of(&xml)?;
        let unexpected = |reason| Error::new(ErrorKind::UnknownNode, reason);
        match head.name.name() {
            "notification" | "envelope" => return Ok(ClientEvent::Notification(xml)),
            "rpc-reply" => {}
            other => {
                let reason =
                    format!("the server sent <{other:.100}>, which is no reply or notification");
                return Err(unexpected(reason));
            }
        }
        let is_meant = |id: &String| head.message_id.as_ref().is_none_or(|named| named == id);
        let position = self.unanswered.iter().position(is_meant);
        match position.and_then(|position| self.unanswered.remove(position)) {
            Some(message_id) => Ok(ClientEvent::Reply { message_id, xml }),
            None => {
                let shown = String::from_utf8_lossy(&xml[..xml.len().min(500)]);
                Err(unexpected(format!(
                    "the server sent a reply that no request waits for: {shown:?}"
                )))
            }
        }
    }
}
