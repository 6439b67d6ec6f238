//! The syntax of JSON (RFC 8259), and RFC 7951's form of each value.

mod indent;
mod sink;
mod source;
mod string;

pub(crate) use sink::JsonSink;
pub(super) use sink::text_of;
pub(crate) use source::JsonSource;
