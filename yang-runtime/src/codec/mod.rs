//! XML, JSON and CBOR.
//!
//! One reader and one writer walk the tables. Each encoding gives the first a `Source` and the
//! second a `Sink`, and knows only its own syntax.
//!
//! Inlining is forced only in optimised builds. Elsewhere it would add each callee's locals to the
//! frames that recurse, and the deepest document would not fit a thread's stack.

pub(crate) mod anydata;
mod atom;
mod buffer;
pub(crate) mod cbor;
mod escape;
#[allow(missing_docs, reason = "only yang-models sees these")]
pub(crate) mod frame;
pub(crate) mod instance_id;
pub(crate) mod json;
mod node_value;
pub(crate) mod options;
pub(crate) mod read;
mod remount;
pub(crate) mod rename;
pub(crate) mod sid_cursor;
mod sid_file;
mod sink;
mod snippet;
mod source;
pub(crate) mod text;
mod token;
pub(crate) mod write;
pub(crate) mod xml;

pub(crate) use atom::{Atom, Tagged};
pub(crate) use buffer::Buffer;
pub(crate) use node_value::{equal_by_target, typed_by_target};
pub(crate) use sid_cursor::SidCursor;
pub(crate) use sink::{Beside, Content, Leaf, Sink, Start, unknown_module};
pub(crate) use snippet::Snippet;
pub(crate) use source::{Captured, Extent, Key, PlainKey, Source};
pub(crate) use token::Token;

pub(crate) use remount::{children_of, remount};
