//! YANG schemas that are loaded at run time, and trees without generated types.
//!
//! Use it when you learn the modules from a device, or need more of them than is worth compiling to
//! Rust. A [`Loader`] compiles modules to a [`Schema`](yang_runtime::Schema), the same kind that
//! generated code exports as `SCHEMA`. The documents of such a schema are [`Datastore`],
//! [`Notification`], [`Rpc`], [`Output`] and [`Structure`]. They implement
//! [`Document`](yang_runtime::Document), so all of `yang-runtime` and `yang-models` works on them.
//!
//! # Load modules, and convert data
//!
//! ```
//! use yang_dynamic::{Datastore, Loader};
//! use yang_runtime::{Document, ReadOptions};
//!
//! let text = r#"module lamp { namespace "urn:lamp"; prefix l; leaf watts { type uint8; } }"#;
//! let schema = Loader::new().sources([("lamp.yang", text)]).module("lamp").load()?;
//!
//! let options = ReadOptions::strict().schema(schema);
//! let data = Datastore::decode(br#"{"lamp:watts": 40}"#, &options)?.value;
//! data.validate()?;
//! assert_eq!(data.to_xml()?, r#"<watts xmlns="urn:lamp">40</watts>"#);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! One Rust type serves every loaded schema, so a read takes the schema from its options: the first
//! loaded one that [`ReadOptions::schema`](yang_runtime::ReadOptions::schema) was given. Calls
//! without options, such as `from_json`, fail and say so. A value knows its schema from then on.
//!
//! # Set and read nodes
//!
//! There are no fields, so nodes are named by their paths. A walk visits all that are set.
//!
//! ```
//! use yang_dynamic::{Datastore, Loader};
//! use yang_runtime::{Document, NodeValue};
//!
//! let schema = Loader::new().sources(yang_modules::BASE).module("ietf-interfaces").load()?;
//! let mut data = Datastore::new(schema)?;
//! let path = "/ietf-interfaces:interfaces/interface=eth0/enabled".parse()?;
//! data.set_at(&path, NodeValue::leaf(false))?;
//!
//! let leaves: Vec<_> = data
//!     .walk()
//!     .filter_map(|node| Some(format!("{} {}", node.schema().name(), node.value()?)))
//!     .collect();
//! assert_eq!(leaves, ["name eth0", "enabled false"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Find the fault in a module
//!
//! An [`Error`] prints each fault with its source line, as a compiler does. For modules as vendors
//! ship them, see [`Loader::lenient_modules`].
//!
//! ```
//! use yang_dynamic::Loader;
//!
//! let text = r#"module lamp { namespace "urn:lamp"; prefix l; leaf watts { type unit8; } }"#;
//! let error = Loader::new().sources([("lamp.yang", text)]).module("lamp").load().unwrap_err();
//! assert!(error.to_string().contains("lamp.yang:1:60"));
//! ```

#![deny(missing_docs)]

mod documents;
mod loader;
mod seed;
mod tables;

pub use documents::{Datastore, Notification, Output, Rpc, Structure};
pub use loader::Loader;
pub use seed::Seed;
pub use yang_schema::{Diagnostic, Error, Location};
