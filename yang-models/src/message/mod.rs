//! A notification with its header, whichever header it came in.

mod header;
mod names;
mod wire;

pub use header::{Header, Message, MessageOf, Style};
pub(crate) use names::{RFC_5277, is_header_member};
