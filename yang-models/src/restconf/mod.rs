//! The bodies of RESTCONF's messages (RFC 8040): `input`, `output` and `errors`. HTTP is left to
//! another crate.
//!
//! # Call an operation, and serve it
//!
//! The URL names the operation, and has the keys of an action's ancestors. So an [`Input`] gives
//! both a resource and a body, and is read from both. An [`Output`] works likewise.
//!
//! ```
//! use yang_models::Rpc;
//! use yang_models::ietf_subscribed_notifications::delete_subscription;
//! use yang_models::restconf::Input;
//! use yang_runtime::{Document, ReadOptions};
//!
//! let input = Input(delete_subscription::Input::new(7));
//! let (resource, body) = (input.resource()?, input.to_json()?);
//! assert_eq!(resource, "/operations/ietf-subscribed-notifications:delete-subscription");
//! assert_eq!(body, r#"{"ietf-subscribed-notifications:input":{"id":7}}"#);
//!
//! let received = Input::<Rpc>::decode_at(&resource, body.as_bytes(), &ReadOptions::strict())?;
//! assert_eq!(received.value.0, Rpc::from(input.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Report a failure
//!
//! Any error of the runtime, and any [`RpcError`](crate::netconf::RpcError), converts to
//! [`Errors`].
//!
//! ```
//! use yang_models::Datastore;
//! use yang_models::restconf::Errors;
//! use yang_runtime::Document;
//!
//! let fault =
//!     Datastore::from_json(r#"{"ietf-interfaces:interfaces": {"port": 1}}"#).unwrap_err();
//! let errors = Errors::from(fault);
//! assert_eq!(errors.http_status(), 400);
//! assert!(errors.to_json()?.contains(r#""error-tag":"unknown-element""#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod errors;
mod operation;

pub use operation::{Input, Output};

pub use crate::ietf_restconf::Errors;
