//! NETCONF sessions, and a device in memory.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Cursor, Read, Write};
use std::rc::Rc;

use yang_models::ietf_yang_library::YangLibraryUpdate;
use yang_models::netconf::operations::{EditTarget, Rpc, Source, output};
use yang_models::netconf::{
    Client, ClientSession, ErrorTag, Reply, Request, RpcError, ServerEvent, ServerSession,
    SessionOptions,
};
use yang_models::{Datastore, Header, Message, SCHEMA, Style};
use yang_runtime::{Filter, Result};

/// A client and a server that have exchanged their hellos.
pub fn sessions() -> (ClientSession, ServerSession) {
    let mut client = ClientSession::new(&SessionOptions::new()).unwrap();
    let mut server = ServerSession::new(4, &SessionOptions::new()).unwrap();
    client.receive(&server.take_output());
    server.receive(&client.take_output());
    client.next_event().unwrap();
    server.next_event().unwrap();
    (client, server)
}

/// A client of a new [`Device`].
pub fn client() -> Client<Stream, Stream> {
    let (reader, writer) = streams();
    Client::connect(reader, writer).unwrap()
}

/// A client whose first request gets an `<rpc-reply>` with this content.
pub fn client_answered_with(content: &str) -> Client<impl Read, impl Write> {
    let namespace = r#"xmlns="urn:ietf:params:xml:ns:netconf:base:1.0""#;
    let recording = format!(
        r#"<hello {namespace}><capabilities>
             <capability>urn:ietf:params:netconf:base:1.0</capability>
           </capabilities><session-id>4</session-id></hello>]]>]]>
           <rpc-reply {namespace} message-id="1">{content}</rpc-reply>]]>]]>"#
    );
    Client::connect(Cursor::new(recording), io::sink()).unwrap()
}

/// The reader and the writer of a connection to a new [`Device`].
pub fn streams() -> (Stream, Stream) {
    let options = SessionOptions::new()
        .capability("urn:ietf:params:netconf:capability:candidate:1.0")
        .schema(&SCHEMA);
    let device = Rc::new(RefCell::new(Device {
        session: ServerSession::new(4, &options).unwrap(),
        running: crate::interfaces(),
        candidate: crate::interfaces(),
        unread: VecDeque::new(),
    }));
    (Stream(device.clone()), Stream(device))
}

/// Has the interfaces eth0 and eth1, and serves the operations that the examples call.
struct Device {
    session: ServerSession,
    running: Datastore,
    candidate: Datastore,
    unread: VecDeque<u8>,
}

impl Device {
    fn receive(&mut self, bytes: &[u8]) -> Result<()> {
        self.session.receive(bytes);
        while let Some(event) = self.session.next_event()? {
            if let ServerEvent::Standard(request) = event {
                self.answer(&request.value)?;
            }
        }
        Ok(())
    }

    fn answer(&mut self, request: &Request<Rpc>) -> Result<()> {
        let select = |filter: Option<Filter>, data: &Datastore| {
            let selected = filter.unwrap_or_else(Filter::all).select(data);
            selected.map(Reply::new)
        };
        let reply = match &request.operation {
            Rpc::Get(get) => select(get.filter()?, &self.running)?,
            Rpc::GetConfig(get) => match get.source() {
                Some(Source::Candidate) => select(get.filter()?, &self.candidate)?,
                _ => select(get.filter()?, &self.running)?,
            },
            Rpc::GetSchema(get) => {
                let text = format!("module {} {{ }}", get.identifier);
                let reply = Reply::new(output::GetSchema::new(text));
                return self.session.reply(request, reply);
            }
            Rpc::EditConfig(operation) => {
                let target = match operation.target() {
                    Some(EditTarget::Candidate) => &mut self.candidate,
                    _ => &mut self.running,
                };
                let edit = operation.edit(&SCHEMA, self.session.read_options())?.value;
                edit.apply(target)
                    .map_or_else(Reply::error, |_| Reply::ok())
            }
            Rpc::Commit(_) => {
                self.running = self.candidate.clone();
                Reply::ok()
            }
            Rpc::DiscardChanges(_) => {
                self.candidate = self.running.clone();
                Reply::ok()
            }
            Rpc::Lock(_) | Rpc::Unlock(_) => Reply::ok(),
            Rpc::CreateSubscription(_) => {
                self.session.reply(request, <Reply>::ok())?;
                let header = Header::new(Style::Netconf, "2026-01-01T00:00:00Z".parse()?);
                let event = YangLibraryUpdate::new("c1".into());
                return self.session.notify(&Message::new(header, event));
            }
            _ => Reply::error(RpcError::new(ErrorTag::OperationNotSupported)),
        };
        self.session.reply(request, reply)
    }
}

/// One direction of a connection.
pub struct Stream(Rc<RefCell<Device>>);

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let device = &mut *self.0.borrow_mut();
        device.unread.extend(device.session.take_output());
        device.unread.read(buffer)
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = self.0.borrow_mut().receive(bytes);
        outcome.map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
