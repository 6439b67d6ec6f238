//! Each side of a session, without I/O: bytes in, events and bytes out.

mod client;
mod connection;
mod options;
mod server;

pub use client::{ClientEvent, ClientSession};
pub use options::SessionOptions;
pub use server::{ServerEvent, ServerSession};
