//! A read-only view of any tree and of its schema, whatever their Rust types.
//!
//! [`Document::view`](crate::Document::view) gives the top [`Node`] of a document, and
//! [`Document::walk`](crate::Document::walk) every node in it. [`SchemaNode`] is what the modules
//! say of a node, and [`Schema::datastore`](crate::Schema::datastore) gives it without any data.
//!
//! ```
//! use yang_runtime::{Document, Extra, Module, Yang};
//! # static ACME: Module = Module::new("acme", "urn:acme");
//! # #[derive(Clone, Yang)]
//! # #[yang(module = ACME, container = "fan")]
//! # struct Fan {
//! #     #[yang(leaf = "duty", units = "percent")]
//! #     duty: Option<u8>,
//! #     extra: Extra,
//! # }
//!
//! let fan = Fan::from_json(r#"{"acme:fan": {"duty": 40}}"#)?;
//! for node in fan.walk() {
//!     if let Some(value) = node.value() {
//!         assert_eq!(format!("{} = {value}", node.path()), "/acme:fan/duty = 40");
//!         assert_eq!(node.schema().units(), Some("percent"));
//!     }
//! }
//! # Ok::<(), yang_runtime::Error>(())
//! ```

mod node;
mod schema_node;
mod value;
mod value_type;
mod walk;

pub use node::Node;
pub use schema_node::{SchemaKind, SchemaNode};
pub use value::{BitNames, Identity, Value};
pub use value_type::{BuiltinType, ValueType};
pub use walk::{Children, Walk};
