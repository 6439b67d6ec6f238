//! A read-only view of any tree and of its schema, whatever their Rust types.
//!
//! [`Document::view`](crate::Document::view) gives the top [`Node`] of a document, and
//! [`Document::walk`](crate::Document::walk) every node in it. [`SchemaNode`] is what the modules
//! say of a node, and [`Schema::datastore`](crate::Schema::datastore) gives it without any data.
//!
//! ```
//! use yang_runtime::Document;
//!
//! let rack = acme::rack();
//! let duty = rack.walk().last().unwrap();
//! assert_eq!(duty.path().to_string(), "/acme:rack/fan[id='2']/duty");
//! assert_eq!(duty.value().unwrap().to_string(), "60");
//! assert_eq!(duty.schema().units(), Some("percent"));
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
