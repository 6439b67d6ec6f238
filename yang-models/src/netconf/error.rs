//! `<rpc-error>`, which RESTCONF's errors share.

use std::fmt;
use std::sync::Arc;

use yang_runtime::{AnyData, Document, Extra, Path, RawNode, Schema, XPath, Yang};

/// Why an operation failed (RFC 6241 section 4.3).
///
/// Any [`Error`](yang_runtime::Error) converts to one.
///
/// ```
/// use yang_models::ietf_yang_push::EstablishSubscriptionDatastoreErrorInfo as Info;
/// use yang_models::netconf::{ErrorTag, RpcError};
///
/// let hints = Info { period_hint: Some(500), ..Default::default() };
/// let error = RpcError::new(ErrorTag::InvalidValue)
///     .with_app_tag("ietf-yang-push:period-unsupported")
///     .with_info(hints.clone());
/// assert_eq!(error.info::<Info>(), Some(hints));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RpcError {
    /// The layer at which it arose.
    pub error_type: ErrorType,
    /// The class of the error.
    pub error_tag: ErrorTag,
    /// The tag as it was sent, if RFC 6241 does not have it. It is one pointer wide, so that a
    /// `Result` with this error stays small.
    pub(crate) sent_tag: Option<Arc<String>>,
    /// Whether the operation failed.
    pub error_severity: ErrorSeverity,
    /// The condition as a data model or an implementation names it.
    pub error_app_tag: Option<String>,
    /// The node that the error is about. XML needs the namespace of each module, so the path is
    /// written only up to the first module that no known schema has.
    pub error_path: Option<XPath>,
    /// Text for people.
    pub error_message: Option<String>,
    /// The `xml:lang` of that text.
    pub language: Option<String>,
    /// The details. They are boxed, so that a `Result` with this error stays small.
    pub error_info: Box<ErrorInfo>,
    /// What a lenient read could not type.
    pub extra: Extra,
    pub(super) schema: PathSchema,
    /// Which of type, tag and severity a lenient read found absent or kept raw.
    pub(super) unread: [bool; 3],
}

/// The set whose nodes an `error-path` names, if that is known. It is no part of the error's content.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PathSchema(pub(super) Option<&'static Schema>);

impl PartialEq for PathSchema {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for PathSchema {}

/// The `error-info` of an [`RpcError`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorInfo {
    /// The name of the attribute at fault.
    pub bad_attribute: Option<String>,
    /// The name of the element at fault.
    pub bad_element: Option<String>,
    /// The namespace at fault.
    pub bad_namespace: Option<String>,
    /// The session that holds the lock.
    pub session_id: Option<u32>,
    /// The leaves that break a `unique` (RFC 7950 section 15.1).
    pub non_unique: Vec<Path>,
    /// The mandatory choice that has no case (RFC 7950 section 15.6).
    pub missing_choice: Option<String>,
    /// The other nodes. Each is typed if a known schema describes it.
    pub other: Vec<AnyData>,
}

/// The layer at which an error arose.
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
pub enum ErrorType {
    /// The secure transport.
    #[yang(name = "transport")]
    Transport,
    /// The `<rpc>` around the operation.
    #[yang(name = "rpc")]
    Rpc,
    /// The operation.
    #[yang(name = "protocol")]
    Protocol,
    /// The content.
    #[yang(name = "application")]
    Application,
}

/// Whether an operation failed.
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
pub enum ErrorSeverity {
    /// The operation failed.
    #[yang(name = "error")]
    Error,
    /// The operation succeeded, and this is only a remark.
    #[yang(name = "warning")]
    Warning,
}

macro_rules! tags {
    ($($variant:ident $name:tt $status:literal $doc:literal)+) => {
        /// The class of an error (RFC 6241 appendix A).
        #[derive(Clone, Copy, Yang)]
        #[yang(enumeration)]
        #[non_exhaustive]
        pub enum ErrorTag {
            $(#[doc = $doc] #[yang(name = $name)] $variant,)+
        }

        impl ErrorTag {
            /// The HTTP status of RFC 8040 section 7, or the most general where that has several.
            pub fn http_status(self) -> u16 {
                match self {
                    $(Self::$variant => $status,)+
                }
            }
        }
    };
}

tags! {
    InUse "in-use" 409 "Something that is needed is taken."
    InvalidValue "invalid-value" 400 "A parameter has a value that is not accepted."
    TooBig "too-big" 413 "The request or its reply is too large."
    MissingAttribute "missing-attribute" 400 "An attribute is absent."
    BadAttribute "bad-attribute" 400 "An attribute has a wrong value."
    UnknownAttribute "unknown-attribute" 400 "An attribute does not belong here."
    MissingElement "missing-element" 400 "An element is absent."
    BadElement "bad-element" 400 "An element has a wrong value."
    UnknownElement "unknown-element" 400 "An element does not belong here."
    UnknownNamespace "unknown-namespace" 400 "A namespace is not known."
    AccessDenied "access-denied" 403 "The user lacks the right."
    LockDenied "lock-denied" 409 "Someone else holds the lock."
    ResourceDenied "resource-denied" 409 "The server is short of resources."
    RollbackFailed "rollback-failed" 500 "A change could not be undone."
    DataExists "data-exists" 409 "What was to be created is there."
    DataMissing "data-missing" 409 "What was to be changed is not there."
    OperationNotSupported "operation-not-supported" 501 "The server does not offer this."
    OperationFailed "operation-failed" 500 "No other class fits."
    PartialOperation "partial-operation" 500 "Only a part was done. Obsolete."
    MalformedMessage "malformed-message" 400 "The message could not be parsed."
}

impl RpcError {
    /// An error of the application layer, unless the tag belongs to another.
    pub fn new(error_tag: ErrorTag) -> Self {
        Self {
            error_type: match error_tag {
                ErrorTag::MalformedMessage => ErrorType::Rpc,
                ErrorTag::LockDenied => ErrorType::Protocol,
                _ => ErrorType::Application,
            },
            error_tag,
            sent_tag: None,
            error_severity: ErrorSeverity::Error,
            error_app_tag: None,
            error_path: None,
            error_message: None,
            language: None,
            error_info: Box::default(),
            extra: Extra::default(),
            schema: PathSchema::default(),
            unread: [false; 3],
        }
    }

    /// Sets the `error-app-tag`.
    #[must_use]
    pub fn with_app_tag(mut self, app_tag: impl Into<String>) -> Self {
        self.error_app_tag = Some(app_tag.into());
        self
    }

    /// Sets the `error-path`.
    #[must_use]
    pub fn with_path(mut self, path: XPath) -> Self {
        self.error_path = Some(path);
        self
    }

    /// Sets the `error-message`.
    #[must_use]
    pub fn with_message(mut self, message: impl Into<String>) -> Self {
        self.error_message = Some(message.into());
        self
    }

    /// Adds a document, such as an `rc:yang-data`, to the `error-info`.
    #[must_use]
    pub fn with_info(mut self, info: impl Document) -> Self {
        self.error_info.other.push(AnyData::new(info));
        self
    }

    /// The first node of the `error-info` that is a `T`.
    pub fn info<T: Document>(&self) -> Option<T> {
        self.error_info
            .other
            .iter()
            .find_map(|node| node.decode().ok())
    }

    /// Whether it is more than a warning.
    pub fn is_error(&self) -> bool {
        // A second severity, which a lenient read keeps, leaves room for doubt.
        let is_severity = |node: &RawNode| node.name().name() == "error-severity";
        self.error_severity == ErrorSeverity::Error || self.extra.nodes().iter().any(is_severity)
    }

    /// The `error-tag` as it was sent, if it is none of RFC 6241 and `operation-failed` stands in.
    pub fn other_tag(&self) -> Option<&str> {
        (self.sent_tag.as_deref().map(String::as_str))
            .filter(|_| self.error_tag == ErrorTag::OperationFailed)
    }
}

impl fmt::Display for RpcError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.other_tag().unwrap_or(self.error_tag.name()))?;
        if let Some(app_tag) = &self.error_app_tag {
            write!(f, " ({app_tag})")?;
        }
        if let Some(path) = &self.error_path {
            write!(f, " at {path}")?;
        }
        match &self.error_message {
            Some(message) => write!(f, ": {}", message.trim()),
            None => Ok(()),
        }
    }
}

impl std::error::Error for RpcError {}
