//! NETCONF's own operations, ready to send and to serve.
//!
//! | | |
//! |---|---|
//! | reading | [`Get`], [`GetConfig`], [`GetData`], [`GetSchema`] |
//! | changing | [`EditConfig`], [`EditData`], [`CopyConfig`], [`DeleteConfig`] |
//! | transactions | [`Lock`], [`Unlock`], [`Validate`], [`Commit`], [`CancelCommit`], [`DiscardChanges`] |
//! | sessions | [`CreateSubscription`], [`CloseSession`], [`KillSession`] |
//!
//! They are those of RFC 6241, with what RFC 6243 and RFC 8526 add to them, and those of RFC 5277,
//! RFC 6022 and RFC 8526. Each is an [`Operation`](yang_runtime::Operation) whose reply holds the
//! type of the same name in [`output`]. The data in them is of any set, generated or loaded.
//!
//! ```
//! use yang_models::netconf::Request;
//! use yang_models::netconf::operations::{GetConfig, Rpc, Source};
//! use yang_runtime::{AnyData, Document, Filter};
//!
//! let filter = Filter::subtree(AnyData::from_xml(r#"<fans xmlns="urn:acme"/>"#)?)?;
//! let sent = Request::new("1", GetConfig::new(Source::Running).with_filter(&filter)).to_xml()?;
//!
//! let Rpc::GetConfig(received) = Request::from_xml(sent)?.operation else { unreachable!() };
//! assert_eq!(received.source(), Some(&Source::Running));
//! assert_eq!(received.filter()?, Some(filter));
//! # Ok::<(), yang_runtime::Error>(())
//! ```

mod changing;
mod datastores;
mod filters;
pub mod output;
mod reading;
mod schema;
mod sessions;
mod transactions;

pub use changing::{
    CopyConfig, DeleteConfig, EditConfig, EditContent, EditData, EditDataContent, ErrorOption,
    TestOption,
};
pub use datastores::{
    CopySource, CopyTarget, DeleteTarget, EditTarget, LockTarget, Source, ValidateSource,
};
pub use reading::{
    Get, GetConfig, GetData, GetSchema, MaxDepth, Origin, OriginFilter, SchemaFormat, Unbounded,
    WithDefaults,
};
pub use sessions::{CloseSession, CreateSubscription, KillSession};
pub use transactions::{CancelCommit, Commit, DiscardChanges, Lock, Unlock, Validate};
use yang_runtime::{AnyData, Yang};

use schema::SCHEMA;

/// Any of these operations, as a server reads it.
///
/// ```
/// use yang_models::netconf::Request;
/// use yang_models::netconf::operations::{LockTarget, Rpc};
/// use yang_runtime::Document;
///
/// let request: Request<Rpc> = Request::from_xml(
///     r#"<rpc xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
///          <lock><target><running/></target></lock></rpc>"#,
/// )?;
/// let Rpc::Lock(lock) = request.operation else { panic!("it is a lock") };
/// assert_eq!(lock.target(), Some(&LockTarget::Running));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Yang)]
#[yang(messages, schema = SCHEMA)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant is named for its type")]
pub enum Rpc {
    CancelCommit(CancelCommit),
    CloseSession(CloseSession),
    Commit(Commit),
    CopyConfig(CopyConfig),
    CreateSubscription(CreateSubscription),
    DeleteConfig(DeleteConfig),
    DiscardChanges(DiscardChanges),
    EditConfig(EditConfig),
    EditData(EditData),
    Get(Get),
    GetConfig(GetConfig),
    GetData(GetData),
    GetSchema(GetSchema),
    KillSession(KillSession),
    Lock(Lock),
    Unlock(Unlock),
    Validate(Validate),
    /// One of a schema that the read was given, or after a lenient read any other.
    #[yang(unknown)]
    Unknown(AnyData),
}
