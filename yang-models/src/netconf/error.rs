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
///
/// ```
/// use yang_models::netconf::Reply;
/// use yang_runtime::Document;
///
/// let xml = r#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
///     <rpc-error><error-type>protocol</error-type><error-tag>lock-denied</error-tag>
///     <error-severity>error</error-severity>
///     <error-info><session-id>9</session-id></error-info></rpc-error></rpc-reply>"#;
/// let reply: Reply = Reply::from_xml(xml)?;
/// assert_eq!(reply.errors[0].error_info.session_id, Some(9)); // who holds the lock
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
///
/// ```
/// use yang_models::netconf::{ErrorTag, ErrorType, RpcError};
///
/// assert_eq!(RpcError::new(ErrorTag::DataMissing).error_type, ErrorType::Application);
/// assert_eq!(RpcError::new(ErrorTag::MalformedMessage).error_type, ErrorType::Rpc);
/// ```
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
///
/// ```
/// use yang_models::netconf::{ErrorSeverity, ErrorTag, Reply, RpcError};
///
/// let mut warning = RpcError::new(ErrorTag::OperationFailed).with_message("no change");
/// warning.error_severity = ErrorSeverity::Warning;
/// assert!(<Reply>::error(warning).into_result().is_ok());
/// ```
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
        ///
        /// ```
        /// use yang_models::Datastore;
        /// use yang_models::netconf::{ErrorTag, RpcError};
        /// use yang_runtime::Document;
        ///
        /// let fault =
        ///     Datastore::from_json(r#"{"ietf-interfaces:interfaces": {"port": 1}}"#).unwrap_err();
        /// assert_eq!(RpcError::from(fault).error_tag, ErrorTag::UnknownElement);
        /// assert_eq!(ErrorTag::UnknownElement.to_string(), "unknown-element");
        /// ```
        #[derive(Clone, Copy, Yang)]
        #[yang(enumeration)]
        #[non_exhaustive]
        pub enum ErrorTag {
            $(#[doc = $doc] #[yang(name = $name)] $variant,)+
        }

        impl ErrorTag {
            /// The HTTP status of RFC 8040 section 7, or the most general where that has several.
            ///
            /// ```
            /// use yang_models::netconf::ErrorTag;
            ///
            /// assert_eq!(ErrorTag::AccessDenied.http_status(), 403);
            /// assert_eq!(ErrorTag::DataExists.http_status(), 409);
            /// ```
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
    ///
    /// ```
    /// use yang_models::netconf::{ErrorTag, ErrorType, RpcError};
    ///
    /// let error = RpcError::new(ErrorTag::LockDenied);
    /// assert_eq!(error.error_type, ErrorType::Protocol);
    /// assert_eq!(error.to_string(), "lock-denied");
    /// ```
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
    ///
    /// ```
    /// use yang_models::netconf::{ErrorTag, RpcError};
    ///
    /// let error = RpcError::new(ErrorTag::OperationFailed).with_app_tag("too-many-elements");
    /// assert_eq!(error.to_string(), "operation-failed (too-many-elements)");
    /// ```
    #[must_use]
    pub fn with_app_tag(mut self, app_tag: impl Into<String>) -> Self {
        self.error_app_tag = Some(app_tag.into());
        self
    }

    /// Sets the `error-path`.
    ///
    /// ```
    /// use yang_models::netconf::{ErrorTag, RpcError};
    ///
    /// let error =
    ///     RpcError::new(ErrorTag::InUse).with_path("/ietf-interfaces:interfaces".parse()?);
    /// assert_eq!(error.to_string(), "in-use at /ietf-interfaces:interfaces");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_path(mut self, path: XPath) -> Self {
        self.error_path = Some(path);
        self
    }

    /// Sets the `error-message`.
    ///
    /// ```
    /// use yang_models::netconf::{ErrorTag, RpcError};
    ///
    /// let error = RpcError::new(ErrorTag::ResourceDenied).with_message("the disk is full");
    /// assert_eq!(error.to_string(), "resource-denied: the disk is full");
    /// ```
    #[must_use]
    pub fn with_message(mut self, message: impl Into<String>) -> Self {
        self.error_message = Some(message.into());
        self
    }

    /// Adds a document, such as an `rc:yang-data`, to the `error-info`.
    ///
    /// ```
    /// use yang_models::ietf_yang_push::EstablishSubscriptionDatastoreErrorInfo as Hints;
    /// use yang_models::netconf::{ErrorTag, Reply, RpcError};
    /// use yang_runtime::Document;
    ///
    /// let hints = Hints { period_hint: Some(500), ..Default::default() };
    /// let reply: Reply = Reply::error(RpcError::new(ErrorTag::InvalidValue).with_info(hints));
    /// assert!(reply.to_xml()?.contains("<period-hint>500</period-hint>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_info(mut self, info: impl Document) -> Self {
        self.error_info.other.push(AnyData::new(info));
        self
    }

    /// The first node of the `error-info` that is a `T`.
    ///
    /// ```
    /// use yang_models::ietf_yang_push::EstablishSubscriptionDatastoreErrorInfo as Hints;
    ///
    /// # let hints = Hints { period_hint: Some(500), ..Default::default() };
    /// # let error = yang_models::netconf::RpcError::new(yang_models::netconf::ErrorTag::InvalidValue).with_info(hints);
    /// // `error` refuses a subscription whose period is too short.
    /// let hints: Hints = error.info().unwrap();
    /// assert_eq!(hints.period_hint, Some(500));
    /// ```
    pub fn info<T: Document>(&self) -> Option<T> {
        self.error_info
            .other
            .iter()
            .find_map(|node| node.decode().ok())
    }

    /// Whether it is more than a warning.
    ///
    /// ```
    /// use yang_models::netconf::{ErrorSeverity, ErrorTag, RpcError};
    ///
    /// let mut error = RpcError::new(ErrorTag::OperationFailed);
    /// assert!(error.is_error());
    /// error.error_severity = ErrorSeverity::Warning;
    /// assert!(!error.is_error());
    /// ```
    pub fn is_error(&self) -> bool {
        // A second severity, which a lenient read keeps, leaves room for doubt.
        let is_severity = |node: &RawNode| node.name().name() == "error-severity";
        self.error_severity == ErrorSeverity::Error || self.extra.nodes().iter().any(is_severity)
    }

    /// The `error-tag` as it was sent, if it is none of RFC 6241 and `operation-failed` stands in.
    ///
    /// ```
    /// use yang_models::netconf::{ErrorTag, Reply};
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let xml = br#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
    ///     <rpc-error><error-type>application</error-type><error-tag>busy</error-tag>
    ///     <error-severity>error</error-severity></rpc-error></rpc-reply>"#;
    /// let reply: Reply = Reply::decode(xml, &ReadOptions::lenient())?.value;
    /// assert_eq!(reply.errors[0].error_tag, ErrorTag::OperationFailed);
    /// assert_eq!(reply.errors[0].other_tag(), Some("busy"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
