//! The program `yang-collector`, as a library for its tests and benchmark. This is no promised API.
//!
//! An input thread joins datagrams and puts messages into the queue. Worker threads take them in
//! batches, read and type them, and write the batches to the output in the order that they came.

#![doc(hidden)]

mod args;
pub mod capture;
mod collector;
mod config;
#[cfg(fuzzing)]
pub mod fuzzing;
mod input;
#[cfg(feature = "kafka")]
mod kafka;
mod log;
mod metrics;
mod network;
mod output;
mod program;
mod queue;
mod read;
mod record;
mod route;
mod subscriptions;
mod workers;

pub use program::run;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// The stack of each thread. Loading modules and reading recurse.
const STACK: usize = 8 << 20;

/// Why the program cannot go on, in words for the user.
type Failure = String;

/// A thread that panics ends the program, so the others need not know of it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
