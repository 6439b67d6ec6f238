//! `<rpc>`.

use yang_runtime::Extra;

/// An `<rpc>`. `T` is the `Rpc` of any set, or one operation's input.
///
/// An action stands in `<action>` with its ancestors, as RFC 7950 section 7.15.2 has it.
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
