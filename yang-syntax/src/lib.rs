//! The small languages that both the YANG compiler and the runtime read. They need no schema and
//! no data tree, so a build script can check them without compiling the runtime.
//!
//! This crate serves the other `yang-*` crates, which pin its exact version. Its items may change
//! in any release.

pub mod nearest;
pub mod number;
mod order;
pub mod pattern;
mod quoted;
pub mod sid;
pub mod time;
pub mod xpath;

pub use order::Order;
pub use quoted::Quoted;
