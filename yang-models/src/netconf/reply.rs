//! `<rpc-reply>`.

use yang_runtime::view::SchemaKind;
use yang_runtime::{Document, Error, Extra, Result};

use super::error::RpcError;
use super::request::Request;

/// An `<rpc-reply>`. `T` is an operation's output, or else what `<data>` holds: the `Datastore`
/// of any set, or a top-level container.
///
/// Without content and errors it is `<ok/>`.
///
/// ```
/// use yang_models::ietf_interfaces::Interfaces;
/// use yang_models::netconf::Reply;
/// use yang_runtime::Document;
///
/// let reply: Reply<Interfaces> = Reply::from_xml(
///     r#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1"><data>
///          <interfaces xmlns="urn:ietf:params:xml:ns:yang:ietf-interfaces">
///            <interface><name>eth0</name></interface></interfaces></data></rpc-reply>"#,
/// )?;
/// assert!(reply.content.unwrap().interface.contains_key("eth0"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply<T = crate::Datastore> {
    /// The `message-id` of the request, unless that had none.
    pub message_id: Option<String>,
    /// The other attributes of the request, as in [`Request::attributes`].
    pub attributes: Vec<(String, String)>,
    /// The output or data.
    pub content: Option<T>,
    /// Each `<rpc-error>`, warnings too. Those that a device put inside other elements come last.
    /// They stay in those elements too, and are written only there.
    pub errors: Vec<RpcError>,
    /// What a lenient read could not type.
    pub extra: Extra,
    pub(super) odd_ok: Option<OddOk>,
    /// `<data>` is in the namespace of `get-data`.
    pub(super) is_nmda: bool,
}

/// An `<ok/>` that was read beside something else, such as warnings, or that an empty reply lacked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct OddOk {
    pub(super) is_there: bool,
    /// Whether the reply was a failure when it was read. If the program changes that, `<ok/>`
    /// follows the usual rule again.
    pub(super) in_failure: bool,
}

impl<T: Document> Reply<T> {
    /// `<ok/>`.
    ///
    /// ```
    /// use yang_models::netconf::Reply;
    /// use yang_runtime::Document;
    ///
    /// let reply: Reply = Reply::ok();
    /// assert!(reply.to_xml()?.ends_with("<ok/></rpc-reply>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ok() -> Self {
        Self {
            message_id: None,
            attributes: Vec::new(),
            content: None,
            errors: Vec::new(),
            extra: Extra::default(),
            odd_ok: None,
            is_nmda: false,
        }
    }

    /// A reply with an output or data. An output that has nothing in it is `<ok/>`.
    ///
    /// ```
    /// use yang_models::netconf::Reply;
    /// use yang_runtime::Document;
    ///
    /// # let mut data = yang_doc_setup::interfaces();
    /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
    /// assert!(Reply::new(data).to_xml()?.contains("<data><interfaces"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(content: T) -> Self {
        Self {
            content: Some(content).filter(|content| !is_empty_output(content)),
            ..Self::ok()
        }
    }

    /// A reply with one error.
    ///
    /// ```
    /// use yang_models::netconf::{ErrorTag, Reply, RpcError};
    /// use yang_runtime::Document;
    ///
    /// let reply: Reply = Reply::error(RpcError::new(ErrorTag::AccessDenied));
    /// assert!(reply.to_xml()?.contains("<error-tag>access-denied</error-tag>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn error(error: impl Into<RpcError>) -> Self {
        Self {
            errors: vec![error.into()],
            ..Self::ok()
        }
    }

    /// A reply with an error for each of the [`faults`](Error::faults).
    ///
    /// ```
    /// use yang_models::netconf::Reply;
    /// use yang_runtime::Document;
    ///
    /// # let mut data = yang_doc_setup::interfaces();
    /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
    /// // Both lack their mandatory `type`.
    /// let reply: Reply = Reply::faults(&data.validate_config().unwrap_err());
    /// assert_eq!(reply.errors.len(), 2);
    /// ```
    pub fn faults(error: &Error) -> Self {
        Self {
            errors: error.faults().map(RpcError::from).collect(),
            ..Self::ok()
        }
    }

    /// Takes the `message-id` and the other attributes of `request`.
    ///
    /// ```
    /// use yang_models::netconf::operations::Commit;
    /// use yang_models::netconf::{Reply, Request};
    /// use yang_runtime::Document;
    ///
    /// let request = Request::new("101", Commit::default());
    /// let reply = <Reply>::ok().answering(&request);
    /// assert!(reply.to_xml()?.contains(r#"message-id="101""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn answering<R>(mut self, request: &Request<R>) -> Self {
        self.message_id.clone_from(&request.message_id);
        self.attributes.clone_from(&request.attributes);
        self
    }

    /// The content, or else all errors if one of them is more than a warning.
    ///
    /// # Errors
    ///
    /// If the operation failed.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::netconf::{ErrorTag, Reply, RpcError};
    ///
    /// assert_eq!(<Reply>::ok().into_result(), Ok(None));
    ///
    /// let errors = <Reply>::error(RpcError::new(ErrorTag::InUse)).into_result().unwrap_err();
    /// assert_eq!(errors[0].error_tag, ErrorTag::InUse);
    /// ```
    pub fn into_result(self) -> Result<Option<T>, Vec<RpcError>> {
        match self.is_failure() {
            true => Err(self.errors),
            false => Ok(self.content),
        }
    }

    pub(super) fn is_failure(&self) -> bool {
        self.errors.iter().any(RpcError::is_error)
    }

    pub(super) fn holds_nothing(&self) -> bool {
        self.content.iter().all(is_empty_output)
            && self.errors.is_empty()
            && self.extra.nodes().is_empty()
    }
}

pub(super) fn is_output(content: &impl Document) -> bool {
    content.view().schema().kind() == SchemaKind::Output
}

pub(super) fn is_empty_output(content: &impl Document) -> bool {
    let top = content.view();
    is_output(content)
        && top.children().next().is_none()
        && top.raw_children().is_empty()
        && top.annotations().is_empty()
}
