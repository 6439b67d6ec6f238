//! What the command `yang` shares with `yang-collector`: how modules are chosen for documents, and
//! how the data in a message is typed. This is no promised API.

#![doc(hidden)]

pub mod console;
pub mod mode;
pub mod modules;
pub mod payloads;
pub mod progress;
