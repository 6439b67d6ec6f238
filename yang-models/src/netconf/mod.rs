//! NETCONF (RFC 6241): its messages around the typed operations of any set, and its sessions.
//!
//! | for | see |
//! |---|---|
//! | talking to a device over a blocking stream | [`Client`] |
//! | either side of a session, without I/O | [`ClientSession`], [`ServerSession`] |
//! | `get-config`, `edit-config` and the other standard operations | [`operations`] |
//! | single messages, which exist in XML alone | [`Request`], [`Reply`], [`RpcError`], [`Hello`] |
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
//! # Ok::<(), yang_runtime::Error>(())
//! ```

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
