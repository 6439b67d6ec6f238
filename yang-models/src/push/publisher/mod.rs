//! The publisher's side of subscriptions.

mod configured;
mod delta;
mod edits;
mod events;
mod feed;
mod index;
mod lifecycle;
mod offer;
mod operational;
mod options;
mod outbox;
mod parameter;
mod pending;
mod plan;
mod planning;
mod refusal;
mod requests;
mod selection;
mod state;
mod subscription;
mod terms;
mod time;
mod update;
mod versions;

pub use edits::Origin;
pub use options::PublisherOptions;
pub use outbox::{Outgoing, Recipient};
pub use state::Publisher;
