//! What a sequence number says about a message.

/// What the sequence number of a message says, compared with those that came before it.
///
/// ```
/// use yang_models::push::receiver::Arrival;
///
/// # use yang_doc_setup::receiver::*;
/// # let mut receiver = yang_doc_setup::receiver::receiver();
/// // `receiver` has taken `push_update(7, 1)`.
/// let mut arrival = |number| receiver.receive(&push_update(7, number)).arrival;
/// assert_eq!(arrival(2), Arrival::InOrder);
/// assert_eq!(arrival(5), Arrival::AfterGap(2));
/// assert_eq!(arrival(4), Arrival::Reordered);
/// assert_eq!(arrival(5), Arrival::Duplicate);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arrival {
    /// It has no sequence number, or none that can be followed.
    Unnumbered,
    /// It is the next one, or the first.
    InOrder,
    /// It is the newest, and this many before it are missing.
    AfterGap(u32),
    /// A later one overtook it.
    Reordered,
    /// It is a copy of one that has been here before.
    Duplicate,
    /// It is from before a restart, or older than the gaps that are remembered.
    Stale,
    /// The publisher has begun to count again.
    Restarted,
}
