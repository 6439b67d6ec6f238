//! `<rpc>`.

use yang_runtime::Extra;

/// An `<rpc>`. `T` is the `Rpc` of any set, or one operation's input.
///
/// An action stands in `<action>` with its ancestors, as RFC 7950 section 7.15.2 has it.
///
/// ```
/// use yang_models::Rpc;
/// use yang_models::netconf::Request;
/// use yang_runtime::Document;
///
/// let request: Request = Request::from_xml(
///     r#"<rpc xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="101">
///          <delete-subscription xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications">
///            <id>7</id></delete-subscription></rpc>"#,
/// )?;
/// assert_eq!(request.message_id.as_deref(), Some("101"));
/// assert!(matches!(request.operation, Rpc::DeleteSubscription(input) if input.id == 7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request<T = crate::Rpc> {
    /// The `message-id`. Only a lenient read leaves it absent.
    pub message_id: Option<String>,
    /// The other attributes, and the declarations of prefixes, by their names as written:
    /// `xmlns:ex`, `ex:user-id`. A reply returns them.
    pub attributes: Vec<(String, String)>,
    /// The operation with its input.
    pub operation: T,
    /// What a lenient read found beside the operation.
    pub extra: Extra,
    /// The operation came in `<action>`, and has no type that says so.
    pub(super) is_unknown_action: bool,
}

impl<T> Request<T> {
    /// A request without further attributes.
    ///
    /// ```
    /// use yang_models::netconf::Request;
    /// use yang_models::netconf::operations::Commit;
    /// use yang_runtime::Document;
    ///
    /// let xml = Request::new("101", Commit::default()).to_xml()?;
    /// assert!(xml.starts_with("<rpc ") && xml.contains(r#"message-id="101"><commit"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(message_id: impl Into<String>, operation: T) -> Self {
        Self {
            message_id: Some(message_id.into()),
            attributes: Vec::new(),
            operation,
            extra: Extra::default(),
            is_unknown_action: false,
        }
    }
}
