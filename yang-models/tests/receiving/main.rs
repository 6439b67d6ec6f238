//! The subscriber's side: capabilities and the receiver.

mod acceptance;
mod habits;
mod lookup;
mod messages;
mod mirrors;
mod numbering;
mod numbers;
mod rounds;
mod stated;
mod subscriptions;
