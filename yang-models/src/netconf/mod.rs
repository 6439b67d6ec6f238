//! NETCONF's `<rpc>` and `<rpc-reply>` (RFC 6241) around the typed operations of any set.
//!
//! These are documents in XML alone. Sessions and their chunking are the transport's business.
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

mod error;
mod error_wire;
mod from_error;
mod modules;
mod reply;
mod request;
mod wire;

pub use error::{ErrorInfo, ErrorSeverity, ErrorTag, ErrorType, RpcError};
pub(crate) use error_wire::InfoContent;
pub use reply::Reply;
pub use request::Request;
