//! The reasons not to trust a mirror.

use std::fmt;

use yang_runtime::Error;

/// Why a mirror may differ from the publisher's data. Unless it says otherwise, the next complete
/// `push-update` ends it.
///
/// ```
/// use yang_models::push::receiver::Distrust;
///
/// # use yang_doc_setup::receiver::*;
/// # let mut receiver = yang_doc_setup::receiver::receiver();
/// // `receiver` has taken `push_update(7, 1)`.
/// receiver.receive(&push_change_update(7, 3)); // message 2 is missing
/// let reason = receiver.subscription("pe1", 7).unwrap().mirror().data().unwrap_err();
/// assert_eq!(reason, Distrust::Gap);
/// assert_eq!(reason.to_string(), "a message is missing or came out of order");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distrust {
    /// No `push-update` has come since the start, or mirrors are off.
    NoCopy,
    /// A message is missing, or came out of order.
    Gap,
    /// The publisher has restarted.
    Restarted,
    /// An update had `incomplete-update`.
    Incomplete,
    /// The filter may have changed, or a module has in a way that may not be compatible.
    Modified,
    /// The subscription was suspended. Any update ends this.
    Suspended,
    /// The subscription has ended.
    Ended,
    /// The subscription leaves out some changes. This lasts as long as those terms.
    Excluding,
    /// The publisher sends a full copy in several updates, and nothing marks the last. This ends
    /// when all updates of one copy are known to have come.
    Split,
    /// The updates of a periodic subscription have stopped coming.
    Silent,
    /// An update or state change did not say which subscription it was about.
    Unattributed,
    /// The data outgrew [`max_mirror_nodes`](super::ReceiverOptions::max_mirror_nodes), and was dropped.
    TooLarge,
    /// An update could not be read or applied.
    Failed(Error),
}

impl fmt::Display for Distrust {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoCopy => "no full copy has come",
            Self::Gap => "a message is missing or came out of order",
            Self::Restarted => "the publisher has restarted",
            Self::Incomplete => "the publisher marked an update as incomplete",
            Self::Modified => "the filter or a module may have changed",
            Self::Suspended => "the subscription was suspended",
            Self::Ended => "the subscription has ended",
            Self::Excluding => "the subscription leaves out some changes",
            Self::Split => "the publisher splits its updates, and a part may be missing",
            Self::Silent => "the periodic updates have stopped",
            Self::Unattributed => "a message did not say which subscription it was about",
            Self::TooLarge => "the data is larger than a mirror may be",
            Self::Failed(error) => return write!(f, "an update failed: {error}"),
        })
    }
}

impl std::error::Error for Distrust {}
