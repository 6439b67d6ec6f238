//! Whom a publisher serves.

/// Whom a [`Publisher`](super::Publisher) has messages for. RFC 8639 has just these two kinds.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Recipient {
    /// The session that established a dynamic subscription.
    Session(u32),
    /// A receiver of configured subscriptions, by its name, or by that of its `receiver-instance`
    /// if it refers to one. One name is one receiver in all of them.
    Configured(String),
}
