//! What both sides of a session do: the hellos, and framing after them.

use yang_runtime::{Document, Error, ErrorKind, ReadOptions, Result, WriteOptions};

use super::options::SessionOptions;
use crate::netconf::framing::{Deframer, Framing};
use crate::netconf::hello::Hello;

const DECLARATION: &[u8] = br#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// One end of a session.
#[derive(Debug)]
pub(super) struct Connection {
    own: Hello,
    pub(super) peer: Option<Hello>,
    pub(super) deframer: Deframer,
    pub(super) output: Vec<u8>,
    pub(super) read: ReadOptions,
    pub(super) write: WriteOptions,
    /// What ended the session.
    failure: Option<Error>,
}

pub(super) enum Incoming {
    Hello(Hello),
    Message(Vec<u8>),
}

impl Connection {
    /// Starts with the own hello in the output. A server has a `session_id`.
    pub(super) fn new(
        options: &SessionOptions,
        session_id: Option<u32>,
        read: ReadOptions,
    ) -> Result<Self> {
        let mut own = Hello::new(&options.capabilities);
        own.session_id = session_id;
        if !own.supports(Hello::BASE_1_0) && !own.supports(Hello::BASE_1_1) {
            return Err(Error::new(
                ErrorKind::Missing,
                "a hello must offer a version of NETCONF",
            ));
        }
        let mut connection = Self {
            own,
            peer: None,
            deframer: Deframer::new(Framing::EndOfMessage, options.max_message_size),
            output: Vec::new(),
            read: options.for_reading(read),
            write: options.for_writing(),
            failure: None,
        };
        connection.output = connection.framed(&connection.own, &connection.write)?;
        Ok(connection)
    }

    pub(super) fn receive(&mut self, bytes: &[u8]) {
        if self.failure.is_none() {
            self.deframer.receive(bytes);
        }
    }

    pub(super) fn next(&mut self) -> Result<Option<Incoming>> {
        self.check_alive()?;
        self.take_message().map_err(|error| self.fail(error))
    }

    /// Ends the session, so that each later call gives this error too.
    pub(super) fn fail(&mut self, error: Error) -> Error {
        self.failure.insert(error).clone()
    }

    pub(super) fn check_alive(&self) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Checks that messages can be sent: only the peer's hello settles their framing.
    pub(super) fn check_open(&self) -> Result<()> {
        self.check_alive()?;
        let too_early = || Error::new(ErrorKind::Unwritable, "the peer's hello has not come yet");
        self.peer.as_ref().map(drop).ok_or_else(too_early)
    }

    pub(super) fn check_end(&self) -> Result<()> {
        self.check_alive()?;
        let reason = match (self.deframer.is_between_messages(), &self.peer) {
            (true, Some(_)) => return Ok(()),
            (_, None) => "the stream ends before the peer's hello",
            (false, _) => "the stream ends in the middle of a message",
        };
        Err(Error::new(ErrorKind::Syntax, reason))
    }

    /// A message as it goes on the wire.
    pub(super) fn framed(
        &self,
        message: &impl Document,
        options: &WriteOptions,
    ) -> Result<Vec<u8>> {
        let (mut xml, mut framed) = (DECLARATION.to_vec(), Vec::new());
        message.encode(&mut xml, options)?;
        self.deframer.framing().write(&xml, &mut framed)?;
        Ok(framed)
    }

    fn take_message(&mut self) -> Result<Option<Incoming>> {
        let Some(message) = self.deframer.next_message()? else {
            return Ok(None);
        };
        if self.peer.is_some() {
            return Ok(Some(Incoming::Message(message)));
        }
        let hello = Hello::decode(&message, &self.read).map_err(|error| {
            Error::new(
                error.kind(),
                format!("the peer's first message is no valid <hello>: {error}"),
            )
        })?;
        self.deframer.set_framing(self.agree_with(&hello.value)?);
        Ok(Some(Incoming::Hello(self.peer.insert(hello.value).clone())))
    }

    /// RFC 6241 section 8.1.
    fn agree_with(&self, peer: &Hello) -> Result<Framing> {
        let both_have = |version| self.own.supports(version) && peer.supports(version);
        let (kind, reason) = match (self.own.session_id, peer.session_id) {
            (Some(_), Some(_)) => (
                ErrorKind::UnknownNode,
                "the client's hello has a session-id",
            ),
            (None, None) => (
                ErrorKind::Missing,
                "the server's hello has no valid session-id",
            ),
            _ if both_have(Hello::BASE_1_1) => return Ok(Framing::Chunked),
            _ if both_have(Hello::BASE_1_0) => return Ok(Framing::EndOfMessage),
            _ => (
                ErrorKind::Missing,
                "the hellos have no version of NETCONF in common",
            ),
        };
        Err(Error::new(kind, reason))
    }
}
