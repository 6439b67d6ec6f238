//! What a publisher can do, and whether it would accept a subscription.

mod check;
mod limits;
mod overlap;
mod proposal;
mod read;
mod selector;

pub use check::{Acceptance, Refusal, RefusalReason};
pub use limits::{Capabilities, Features, Limits, Periods, Support};
pub use overlap::Overlap;
pub use proposal::Proposal;
