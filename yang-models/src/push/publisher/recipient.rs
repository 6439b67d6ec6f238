//! Whom a publisher serves.

/// Whom a [`Publisher`](super::Publisher) has messages for. RFC 8639 has just these two kinds.
///
/// ```
/// use yang_models::ietf_datastores::Datastore::Operational;
/// use yang_models::push::publisher::{Origin, Recipient};
///
/// # use yang_doc_setup::publisher::*;
/// # let (mut publisher, now) = yang_doc_setup::publisher::configured();
/// // The receiver `collector` has the configured on-change subscription 7.
/// # let changes = yang_doc_setup::changes();
/// // `changes` deletes the interface eth1.
/// publisher.establish(4, &on_change(), now)?;
/// publisher.edit(&Operational, &changes, Origin::system(now), now)?;
/// assert_eq!(
///     publisher.ready(),
///     [Recipient::Session(4), Recipient::Configured("collector".into())]
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Recipient {
    /// The session that established a dynamic subscription.
    Session(u32),
    /// A receiver of configured subscriptions, by its name, or by that of its `receiver-instance`
    /// if it refers to one. One name is one receiver in all of them.
    Configured(String),
}
