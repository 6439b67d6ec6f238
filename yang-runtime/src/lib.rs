//! Typed YANG data in XML, JSON and CBOR.
//!
//! `yang-codegen` generates types from YANG modules in a build script, and [`include_modules!`]
//! brings them in. This crate reads, writes and validates them. Types can also be written by
//! hand, with the derive that the generator uses:
//!
//! ```
//! use yang_runtime::{Document, Extra, Module, Yang, diff};
//!
//! static ACME: Module = Module::new("acme", "urn:acme");
//!
//! #[derive(Clone, Yang)]
//! #[yang(module = ACME, container = "fan")]
//! struct Fan {
//!     #[yang(leaf = "duty", range = "0..100")]
//!     duty: Option<u8>,
//!     extra: Extra,
//! }
//!
//! let fan = Fan::from_json(r#"{"acme:fan": {"duty": 40}}"#)?;
//! assert_eq!(fan.to_xml()?, r#"<fan xmlns="urn:acme"><duty>40</duty></fan>"#);
//!
//! let faster = Fan { duty: Some(140), ..fan.clone() };
//! assert_eq!(diff(&fan, &faster)[0].to_string(), "replace /acme:fan/duty");
//! assert_eq!(faster.validate().unwrap_err().path(), "/acme:fan/duty");
//! # Ok::<(), yang_runtime::Error>(())
//! ```
//!
//! | for | see |
//! |---|---|
//! | reading, writing and validating | [`Document`], [`ReadOptions`], [`WriteOptions`], [`Error`], [`Warning`] |
//! | the fields of a struct | [`Container`], [`List`], [`AnyData`], [`Extra`] |
//! | the values of leaves | [`DateAndTime`], [`Decimal64`], [`Bits`], [`Binary`], [`Path`], [`XPath`] |
//! | any tree as paths and values, and its schema | [`view`] |
//! | the names in a document, without a schema | [`Outline`] |
//! | edits and filters | [`diff`], [`Changes`], [`ConfigEdit`], [`NodeValue`], [`Resource`], [`Locator`], [`Filter`] |
//! | what a set of modules knows | [`Schema`], [`Module`], [`SidTable`] |
//!
//! The feature `jiff`, which is on by default, converts between [`DateAndTime`] and jiff's
//! `Timestamp`.

#![warn(missing_docs)]

// The layers, from the top down. A module uses only those below it: tests/layers.rs checks that.

#[allow(missing_docs, reason = "only the derive sees these")]
mod derived;

mod document;

mod edit;
mod filter;
mod validate;

mod xpath;

mod codec;

mod model;

pub use codec::options::{Defaults, ReadOptions, WriteOptions};
pub use codec::read::Outline;
pub use codec::rename::Rename;
pub use document::{
    ConfigEdit, DefaultOperation, Document, Operation, Resource, SchemaSource, Standalone, diff,
};
pub use edit::{Change, ChangeKind, Changes, Position};
pub use filter::{Filter, Grain, Reach};
pub use model::error::{Error, ErrorKind, Result};
pub use model::path::{InstanceIdentifier, KeyValue, Locator, Path, PathStep, Selector};
pub use model::schema::{AnnotationType, DocumentType, Module, Schema, SidTable};
pub use model::tree::{
    Annotation, AnyData, Container, EditOperation, Encoding, Entry, Extra, Key, List, ListEntry,
    NodeKind, NodeValue, RawNode, Struct, VacantEntry,
};
pub use model::value::{
    Binary, Bit, Bits, DateAndTime, Decimal64, LeafValue, Name, SortKey, Text, XPath,
};
pub use model::value::{Enumeration, Identityref, IpValue};
pub use model::view;
pub use model::warning::{Decoded, Warning, WarningKind};
pub use yang_derive::Yang;

/// Includes what `yang_codegen::Builder` generated: the unnamed set, or the one with this name.
#[macro_export]
macro_rules! include_modules {
    () => {
        $crate::include_modules!("yang_modules");
    };
    ($name:literal) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

/// Shared with the derive, the generator and yang-models, which pin this crate's exact version.
/// Not part of the public API: it changes in any release.
#[doc(hidden)]
pub mod __private {
    pub use serde;

    pub use crate::derived::*;
    pub use crate::document::deserialize::*;
    pub use crate::document::serialize::*;
    pub use crate::document::{Document, Operation};
    pub use crate::model::path::ErrorSchema;
    pub use crate::model::schema::*;
    pub use crate::model::tree::*;
    pub use crate::model::value::*;

    pub mod frame {
        pub use crate::codec::frame::*;
    }
}
