//! The program as an operator meets it. All traffic is on loopback.

#![cfg(unix)]

mod calling;
mod compatibility;
mod formats;
#[cfg(feature = "kafka")]
mod kafka;
mod listening;
mod messages;
mod routers;
mod running;
mod subscriptions;
mod support;
