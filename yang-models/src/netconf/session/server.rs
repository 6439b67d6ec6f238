//! The server's side of a session.

use std::collections::VecDeque;
use std::marker::PhantomData;

use yang_runtime::{Decoded, Document, Error, ErrorKind, ReadOptions, Result};

use super::connection::{Connection, Incoming};
use super::options::SessionOptions;
use crate::MessageOf;
use crate::netconf::error::{ErrorTag, RpcError};
use crate::netconf::framing::Framing;
use crate::netconf::hello::Hello;
use crate::netconf::operations;
use crate::netconf::reply::Reply;
use crate::netconf::request::Request;

/// The server's side of a session, without I/O. `T` is the `Rpc` of the server's own modules.
///
/// Send what [`take_output`](Self::take_output) gives, pass what comes to
/// [`receive`](Self::receive), and call [`next_event`](Self::next_event) until it gives `None`.
///
/// The session itself answers `close-session` and the requests that it cannot read. The others may
/// be answered in any order: the replies go out in that of the requests (RFC 6241 section 4.5).
///
/// ```
/// use yang_models::netconf::operations::Get;
/// use yang_models::netconf::{ErrorTag, Reply, RpcError, ServerEvent, operations};
/// use yang_runtime::Decoded;
///
/// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
/// // The sessions `client` and `server` have exchanged their hellos.
/// # let mut data = yang_doc_setup::interfaces();
/// // `data` is a `Datastore` with the interfaces eth0 and eth1.
/// client.send(Get::default())?;
///
/// server.receive(&client.take_output());
/// while let Some(event) = server.next_event()? {
///     let ServerEvent::Standard(Decoded { value: request, .. }) = event else { continue };
///     let reply = match request.operation {
///         operations::Rpc::Get(_) => Reply::new(data.clone()),
///         _ => Reply::error(RpcError::new(ErrorTag::OperationNotSupported)),
///     };
///     server.reply(&request, reply)?;
/// }
/// assert!(String::from_utf8(server.take_output())?.contains("<name>eth0</name>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct ServerSession<T = crate::Rpc> {
    connection: Connection,
    /// What cannot go out yet, since an earlier request has no reply.
    held: VecDeque<Held>,
    is_closed: bool,
    operations: PhantomData<fn() -> T>,
}

#[derive(Debug)]
enum Held {
    /// The place of the reply to a request.
    Unanswered {
        message_id: Option<String>,
        is_get_data: bool,
    },
    Ready(Vec<u8>),
}

/// What came from the client.
///
/// ```
/// use yang_models::ietf_subscribed_notifications::delete_subscription;
/// use yang_models::netconf::ServerEvent;
/// use yang_models::netconf::operations::Commit;
///
/// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
/// // The sessions `client` and `server` have exchanged their hellos.
/// client.send(Commit::default())?;
/// client.send(delete_subscription::Input::new(7))?;
/// server.receive(&client.take_output());
/// assert!(matches!(server.next_event()?, Some(ServerEvent::Standard(_))));
/// assert!(matches!(server.next_event()?, Some(ServerEvent::Request(_))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ServerEvent<T = crate::Rpc> {
    /// Its hello.
    Hello(Hello),
    /// One of NETCONF's own [`operations`], which needs a [`reply`](ServerSession::reply).
    Standard(Decoded<Request<operations::Rpc>>),
    /// Any other RPC or action, which needs a [`reply`](ServerSession::reply).
    Request(Decoded<Request<T>>),
    /// A request that could not be read. It has been answered with this error.
    Refused(Error),
    /// `close-session`, which has been answered. Send the rest of the output and close the stream.
    Closed,
}

impl<T: Document> ServerSession<T> {
    /// Starts a session. The server's hello is the first output.
    ///
    /// # Errors
    ///
    /// If `session_id` is 0, or the options offer no version of NETCONF or a capability that XML
    /// cannot hold.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::{ServerSession, SessionOptions};
    ///
    /// let mut server: ServerSession = ServerSession::new(4, &SessionOptions::new())?;
    /// assert!(String::from_utf8(server.take_output())?.contains("<session-id>4</session-id>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(session_id: u32, options: &SessionOptions) -> Result<Self> {
        Ok(Self {
            connection: Connection::new(options, Some(session_id), ReadOptions::strict())?,
            held: VecDeque::new(),
            is_closed: false,
            operations: PhantomData,
        })
    }

    /// The client's hello, once it has come.
    ///
    /// ```
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// assert!(server.hello().unwrap().supports(":base:1.1"));
    /// ```
    pub fn hello(&self) -> Option<&Hello> {
        self.connection.peer.as_ref()
    }

    /// The options that requests are read with, to read their edits likewise.
    ///
    /// ```
    /// use yang_models::netconf::{ServerSession, SessionOptions};
    ///
    /// let server: ServerSession = ServerSession::new(4, &SessionOptions::new())?;
    /// assert!(!server.read_options().is_lenient());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_options(&self) -> &ReadOptions {
        &self.connection.read
    }

    /// Takes the bytes that are to be sent.
    ///
    /// ```
    /// use yang_models::netconf::Reply;
    /// use yang_models::netconf::operations::{Commit, Get};
    ///
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// let first = client.send(Get::default())?;
    /// let second = client.send(Commit::default())?;
    /// server.receive(&client.take_output());
    /// while server.next_event()?.is_some() {}
    ///
    /// server.reply(&second, <Reply>::ok())?;
    /// assert!(server.take_output().is_empty()); // it waits for the reply to the first
    /// server.reply(&first, <Reply>::ok())?;
    /// assert!(!server.take_output().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn take_output(&mut self) -> Vec<u8> {
        while let Some(Held::Ready(bytes)) = self.held.front_mut() {
            self.connection.output.append(bytes);
            self.held.pop_front();
        }
        std::mem::take(&mut self.connection.output)
    }

    /// Takes bytes from the client, split anywhere. Those after `close-session` are ignored.
    ///
    /// ```
    /// use yang_models::netconf::ServerEvent;
    /// use yang_models::netconf::operations::Commit;
    ///
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// client.send(Commit::default())?;
    /// for bytes in client.take_output().chunks(7) {
    ///     server.receive(bytes);
    /// }
    /// assert!(matches!(server.next_event()?, Some(ServerEvent::Standard(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn receive(&mut self, bytes: &[u8]) {
        if !self.is_closed {
            self.connection.receive(bytes);
        }
    }

    /// The next event, or `None` if that needs more bytes.
    ///
    /// # Errors
    ///
    /// If the framing is broken, a message is too large, or the hellos do not agree. The session
    /// has then ended: send the rest of the output, which may say `too-big`, and close the stream.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::ServerEvent;
    ///
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// server.receive(b"\n#4\n<rpc\n##\n");
    /// assert!(matches!(server.next_event()?, Some(ServerEvent::Refused(_))));
    /// assert!(String::from_utf8(server.take_output())?.contains("malformed-message"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn next_event(&mut self) -> Result<Option<ServerEvent<T>>> {
        if self.is_closed {
            return Ok(None);
        }
        self.connection.check_alive()?;
        let xml = match self.connection.next() {
            Ok(None) => return Ok(None),
            Ok(Some(Incoming::Hello(hello))) => return Ok(Some(ServerEvent::Hello(hello))),
            Ok(Some(Incoming::Message(xml))) => xml,
            Err(error) => {
                if error.kind() == ErrorKind::Limit && self.hello().is_some() {
                    self.refuse(&error, b"")?;
                }
                return Err(error);
            }
        };
        let event = self.read(&xml).unwrap_or_else(ServerEvent::Refused);
        let message_id = match &event {
            ServerEvent::Standard(Decoded { value: request, .. }) => {
                if matches!(request.operation, operations::Rpc::CloseSession(_)) {
                    self.is_closed = true;
                    self.answer_now(&<Reply>::ok().answering(request))?;
                    return Ok(Some(ServerEvent::Closed));
                }
                request.message_id.clone()
            }
            ServerEvent::Request(request) => request.value.message_id.clone(),
            ServerEvent::Refused(error) => return self.refuse(error, &xml).map(|()| Some(event)),
            ServerEvent::Hello(_) | ServerEvent::Closed => return Ok(Some(event)),
        };
        let is_get_data = matches!(&event, ServerEvent::Standard(request) if matches!(request.value.operation, operations::Rpc::GetData(_)));
        self.held.push_back(Held::Unanswered {
            message_id,
            is_get_data,
        });
        Ok(Some(event))
    }

    /// Says that the stream has ended, after the last event was taken.
    ///
    /// # Errors
    ///
    /// If that cuts a message short.
    ///
    /// # Example
    ///
    /// ```
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// server.receive(b"\n#100\n<rpc");
    /// assert_eq!(server.next_event()?, None);
    /// assert!(server.end_of_input().is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn end_of_input(&self) -> Result<()> {
        match self.is_closed {
            true => Ok(()),
            false => self.connection.check_end(),
        }
    }

    /// Answers a request. The reply gets its `message-id` and its other attributes. For `get`,
    /// `get-config` and `get-data`, its content can be the data itself.
    ///
    /// # Errors
    ///
    /// If the request has been answered, or the reply cannot be written. In that case it still
    /// waits for one.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::operations::Commit;
    /// use yang_models::netconf::{Reply, ServerEvent};
    ///
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// client.send(Commit::default())?;
    /// server.receive(&client.take_output());
    /// let Some(ServerEvent::Standard(request)) = server.next_event()? else {
    ///     panic!("it is a commit")
    /// };
    ///
    /// server.reply(&request.value, <Reply>::ok())?;
    /// assert!(server.reply(&request.value, <Reply>::ok()).is_err()); // it has been answered
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reply<R, C: Document>(&mut self, request: &Request<R>, reply: Reply<C>) -> Result<()> {
        let mut reply = reply.answering(request);
        let place = self.held.iter_mut().find_map(|held| match held {
            Held::Unanswered {
                message_id,
                is_get_data,
            } if *message_id == request.message_id => {
                reply.is_nmda = *is_get_data;
                Some(held)
            }
            _ => None,
        });
        let unasked = || Error::new(ErrorKind::Unwritable, "this request waits for no reply");
        let place = place.ok_or_else(unasked)?;
        *place = Held::Ready(self.connection.framed(&reply, &self.connection.write)?);
        Ok(())
    }

    /// Sends a notification, after all replies that were given before it.
    ///
    /// # Errors
    ///
    /// If the session is not open, or the message cannot be written.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_yang_library::YangLibraryUpdate;
    /// use yang_models::netconf::ClientEvent;
    /// use yang_models::{Header, Message, Style};
    /// use yang_runtime::DateAndTime;
    ///
    /// # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
    /// // The sessions `client` and `server` have exchanged their hellos.
    /// let header = Header::new(Style::Netconf, DateAndTime::now());
    /// server.notify(&Message::new(header, YangLibraryUpdate::new("c1".into())))?;
    ///
    /// client.receive(&server.take_output());
    /// assert!(matches!(client.next_event()?, Some(ClientEvent::Notification(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn notify<N: Document>(&mut self, message: &MessageOf<N>) -> Result<()> {
        self.connection.check_open()?;
        if self.is_closed {
            return Err(Error::new(
                ErrorKind::Unwritable,
                "the client has closed the session",
            ));
        }
        let framed = self.connection.framed(message, &self.connection.write)?;
        let last_ready = self
            .held
            .iter()
            .rposition(|held| matches!(held, Held::Ready(_)));
        self.held
            .insert(last_ready.map_or(0, |at| at + 1), Held::Ready(framed));
        Ok(())
    }

    fn read(&self, xml: &[u8]) -> Result<ServerEvent<T>> {
        let options = &self.connection.read;
        let is_unknown = |error: &Error| error.error_tag() == "operation-not-supported";
        let own = || Request::<T>::decode(xml, options).map(ServerEvent::Request);
        match Request::<operations::Rpc>::decode(xml, options) {
            Ok(request) if matches!(request.value.operation, operations::Rpc::Unknown(_)) => own(),
            Ok(request) => Ok(ServerEvent::Standard(request)),
            // The server's own modules may augment a standard operation.
            Err(error) if error.kind() == ErrorKind::UnknownNode => {
                own().map_err(|other| if is_unknown(&other) { error } else { other })
            }
            Err(error) => Err(error),
        }
    }

    fn refuse(&mut self, error: &Error, request: &[u8]) -> Result<()> {
        let mut reply = <Reply>::faults(error).answering_bytes(request);
        // RFC 6241 appendix A: a client of NETCONF 1.0 does not know this tag.
        if self.connection.deframer.framing() == Framing::EndOfMessage {
            let is_new = |error: &&mut RpcError| error.error_tag == ErrorTag::MalformedMessage;
            (reply.errors.iter_mut().filter(is_new))
                .for_each(|error| error.error_tag = ErrorTag::OperationFailed);
        }
        self.answer_now(&reply)
    }

    fn answer_now(&mut self, reply: &Reply) -> Result<()> {
        let framed = self.connection.framed(reply, &self.connection.write);
        let framed = framed.map_err(|error| self.connection.fail(error))?;
        self.held.push_back(Held::Ready(framed));
        Ok(())
    }
}
