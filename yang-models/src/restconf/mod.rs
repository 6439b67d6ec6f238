//! RESTCONF's `input`, `output` and `errors` (RFC 8040) around the typed operations of any set.
//!
//! These are the bodies of HTTP messages. The URL names the operation, and has the keys of an
//! action's ancestors.
//!
//! ```
//! use yang_models::ietf_subscribed_notifications::delete_subscription;
//! use yang_models::restconf::Input;
//! use yang_models::Rpc;
//! use yang_runtime::{Document, ReadOptions};
//!
//! let input = Input(delete_subscription::Input::new(7));
//! let (resource, body) = (input.resource()?, input.to_json()?);
//! assert_eq!(resource, "/operations/ietf-subscribed-notifications:delete-subscription");
//! assert_eq!(body, r#"{"ietf-subscribed-notifications:input":{"id":7}}"#);
//!
//! let received = Input::<Rpc>::decode_at(&resource, body.as_bytes(), &ReadOptions::strict())?;
//! assert_eq!(received.value.0, Rpc::from(input.0));
//! # Ok::<(), yang_runtime::Error>(())
//! ```

mod errors;
mod operation;

pub use operation::{Input, Output};

pub use crate::ietf_restconf::Errors;
