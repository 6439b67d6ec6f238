//! NETCONF (RFC 6241): a client, both sides of a session, and single messages.
//!
//! # Talk to a device
//!
//! A [`Client`] takes any blocking stream. SSH is left to another crate, or to the `ssh` command:
//!
//! ```no_run
//! use std::process::{Command, Stdio};
//!
//! use yang_models::Datastore;
//! use yang_models::netconf::Client;
//! use yang_models::netconf::operations::Source;
//! use yang_runtime::Document;
//!
//! let mut ssh = Command::new("ssh")
//!     .args(["-s", "pe1", "netconf"])
//!     .stdin(Stdio::piped())
//!     .stdout(Stdio::piped())
//!     .spawn()?;
//! let mut client = Client::connect(ssh.stdout.take().unwrap(), ssh.stdin.take().unwrap())?;
//! let config: Datastore = client.get_config(Source::Running, None)?;
//! println!("{}", config.to_json()?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Bring your own I/O
//!
//! [`ClientSession`] and [`ServerSession`] take bytes, and give events and the bytes to send. Use
//! them for a server, with an async runtime, or to have several requests under way.
//!
//! ```
//! use yang_models::netconf::operations::Commit;
//! use yang_models::netconf::{ClientEvent, Reply, ServerEvent};
//!
//! # let (mut client, mut server) = yang_doc_setup::netconf::sessions();
//! // The sessions `client` and `server` have exchanged their hellos.
//! client.send(Commit::default())?;
//! server.receive(&client.take_output());
//! if let Some(ServerEvent::Standard(request)) = server.next_event()? {
//!     server.reply(&request.value, <Reply>::ok())?;
//! }
//! client.receive(&server.take_output());
//! assert!(matches!(client.next_event()?, Some(ClientEvent::Reply { .. })));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Read and write single messages
//!
//! [`Request`], [`Reply`] and [`Hello`] are documents that exist in XML alone. A request holds one
//! of the standard [`operations`], or an RPC or action of your own modules. A failure is an
//! [`RpcError`] in the reply.
//!
//! ```
//! use yang_models::ietf_subscribed_notifications::delete_subscription;
//! use yang_models::netconf::{Reply, Request};
//! use yang_runtime::{Document, ReadOptions};
//!
//! let request = Request::new("101", delete_subscription::Input::new(7));
//! let sent = request.to_xml()?;
//!
//! let received: Request = Request::from_xml(&sent)?;
//! let answer = <Reply>::ok().answering(&received).to_xml()?;
//!
//! let reply = request.decode_reply(answer.as_bytes(), &ReadOptions::strict())?.value;
//! assert!(reply.errors.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Where the type of a reply's content does not matter, `<Reply>::ok()` with its angle brackets
//! takes the default type. A name such as `:candidate` is a capability, which [`Hello::supports`]
//! asks for.

mod client;
mod error;
mod error_wire;
mod framing;
mod from_error;
mod hello;
mod modules;
mod nested;
pub mod operations;
mod reply;
mod request;
mod session;
mod wire;

pub use client::{Client, ClientError};
pub use error::{ErrorInfo, ErrorSeverity, ErrorTag, ErrorType, RpcError};
pub(crate) use error_wire::InfoContent;
pub use framing::{Deframer, Framing};
pub use hello::Hello;
pub use reply::Reply;
pub use request::Request;
pub use session::{ClientEvent, ClientSession, ServerEvent, ServerSession, SessionOptions};
