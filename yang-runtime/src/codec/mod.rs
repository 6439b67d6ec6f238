//! XML, JSON and CBOR.
//!
//! One reader and one writer walk the tables. Each encoding gives the first a `Source` and the
//! second a `Sink`, and knows only its own syntax.
//!
//! Inlining is forced only in optimised builds. Elsewhere it would add each callee's locals to the
//! frames that recurse, and the deepest document would not fit a thread's stack.

mod buffer;
pub(crate) mod cbor;
pub(crate) mod instance_id;
pub(crate) mod json;
mod raw;
pub(crate) mod read;
pub(crate) mod scan;
mod sid_file;
mod sink;
mod source;
pub(crate) mod text;
mod token;
pub(crate) mod write;
pub(crate) mod xml;

pub(crate) use buffer::Buffer;
pub(crate) use raw::Raw;
pub(crate) use sink::{Beside, Leaf, Sink, unknown_module};
pub(crate) use source::{Captured, Extent, Key, PlainKey, Source};
pub(crate) use token::Token;
