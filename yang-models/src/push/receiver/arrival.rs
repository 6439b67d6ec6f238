//! What a sequence number says about a message.

/// What the sequence number of a message says, compared with those that came before it.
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
