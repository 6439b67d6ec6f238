//! The small languages that both the YANG compiler and the runtime read. They need no schema and
//! no data tree, so a build script can check them without compiling the runtime.
//!
//! This crate serves the other `yang-*` crates, which pin its exact version. Its items may change
//! in any release, so they are left out of the documentation.

#[doc(hidden)]
pub mod nearest;
#[doc(hidden)]
pub mod number;
mod order;
#[doc(hidden)]
pub mod pattern;
mod quoted;
#[doc(hidden)]
pub mod sid;
#[doc(hidden)]
pub mod time;
#[doc(hidden)]
pub mod xpath;

#[doc(hidden)]
pub use order::Order;
#[doc(hidden)]
pub use quoted::Quoted;
