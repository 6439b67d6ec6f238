//! Typed YANG data in XML, JSON and CBOR.
//!
//! `yang-codegen` generates Rust types from YANG modules in a build script, and [`include_modules!`]
//! brings them in. This crate reads, writes, validates, compares and filters them. It does the same
//! for the schemas that `yang-dynamic` loads while the program runs.
//!
//! # The model of the examples
//!
//! The examples take their types from `acme`, which stands for your own generated code.
//! `acme::rack()` gives a rack named `r1`, with fan 1 at a duty of 40 and fan 2 at 60.
//!
//! ```text
//! container rack                    struct Rack
//!   leaf name                         Option<String>
//!   leaf cooling                      Option<Cooling>       an identityref
//!   leaf-list tag                     Vec<String>
//!   container power                   Container<Power>
//!     leaf limit                        Option<u32>
//!     leaf voltage                      Option<Decimal64<2>>  state data
//!   list fan                          List<Fan>             ordered by the user
//!     leaf id                           u32                   the key
//!     leaf duty                         Option<u8>            0..100, default 50
//!     leaf mode                         Option<Mode>          auto or quiet; quiet allows a duty of 50
//!     leaf slot                         Option<u8>            unique
//!     leaf spare                        Option<u32>           a leafref to the id of a fan
//!     leaf boost                        Option<bool>          only when the mode is auto
//!     leaf alarms                       Option<Bits<Alarm>>   state data
//!   list server                       List<Server>          the key is an IP address
//!   container alert                   Option<Alert>         has presence, and a mandatory choice
//!   anydata notes                     Option<AnyData>
//!   container guest                   Container<Guest>      a mount point
//! notification overheated           struct Overheated
//! rpc reset                         struct Reset, struct ResetOutput
//! ```
//!
//! # Read and write
//!
//! A type that can be a whole message implements [`Document`]: a top-level container, a
//! notification, the input or output of an operation, or a `Datastore` with all top-level nodes.
//!
//! ```
//! use acme::Rack;
//! use yang_runtime::Document;
//!
//! let rack = Rack::from_json(r#"{"acme:rack": {"fan": [{"id": 1, "duty": 40}]}}"#)?;
//! assert_eq!(rack.fan[0].duty, Some(40));
//!
//! let xml = rack.to_xml()?;
//! assert_eq!(xml, r#"<rack xmlns="urn:acme"><fan><id>1</id><duty>40</duty></fan></rack>"#);
//! assert_eq!(Rack::from_cbor(rack.to_cbor()?)?, rack);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Read what a device really sends
//!
//! Those reads are strict. A lenient one takes each deviation that has only one meaning, keeps what
//! it cannot type in the struct's [`Extra`], and gives a [`Warning`] for each.
//!
//! ```
//! use acme::Rack;
//! use yang_runtime::{Document, ReadOptions};
//!
//! let sent = br#"{"acme:rack": {"power": {"limit": "800"}, "colour": "red"}}"#;
//! let read = Rack::decode(sent, &ReadOptions::lenient())?;
//! assert_eq!(read.value.power.limit, Some(800));
//! assert_eq!(read.warnings[1].path(), "/acme:rack/colour");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Build and validate
//!
//! Fields are public. A [`Container`] comes into being when something is written to it, and a
//! [`List`] is an ordered map. Validation reports every broken rule at once, each as an [`Error`]
//! with its path.
//!
//! ```
//! use acme::{Mode, Rack};
//! use yang_runtime::Document;
//!
//! let mut rack = Rack::default();
//! rack.power.limit = Some(800);
//! let fan = rack.fan.entry(1).or_default();
//! fan.mode = Some(Mode::Quiet);
//! fan.duty = Some(90);
//!
//! let error = rack.validate().unwrap_err();
//! assert_eq!(error.path(), "/acme:rack/fan[id='1']");
//! assert_eq!(error.error_message(), Some("too loud"));
//! ```
//!
//! # Compare and edit
//!
//! [`diff`] gives the [`Changes`] between two trees. A [`ConfigEdit`] is the same as the content of
//! NETCONF's `<edit-config>`.
//!
//! ```
//! use yang_runtime::{ConfigEdit, diff};
//!
//! let (mut running, mut wanted) = (acme::rack(), acme::rack());
//! wanted.fan.remove(2);
//! let request = ConfigEdit::between(&running, &wanted)?.to_xml()?;
//! assert!(request.contains(r#"<fan nc:operation="delete""#));
//!
//! let changes = diff(&running, &wanted);
//! assert_eq!(changes[0].to_string(), "delete /acme:rack/fan[id='2']");
//! changes.apply(&mut running)?;
//! assert_eq!(running, wanted);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Work with a part of a tree
//!
//! [`Standalone`] handles one list entry or inner container. A [`Filter`] selects by XPath or as a
//! subtree filter, and a [`Path`] names one node.
//!
//! ```
//! use yang_runtime::{Document, Filter, Standalone};
//!
//! let rack = acme::rack();
//! assert_eq!(rack.fan[0].to_json_alone()?, r#"{"acme:fan":[{"id":1,"duty":40}]}"#);
//!
//! let busy = Filter::xpath("/acme:rack/fan[duty > 50]".parse()?).select(&rack)?;
//! assert!(busy.fan.keys().eq([2]));
//!
//! let duty = rack.get_at(&"/acme:rack/fan=2/duty".parse()?)?;
//! assert_eq!(duty.unwrap().to_leaf::<u8>()?, 60);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Handle any model
//!
//! The [`view`] shows any tree as paths and values, with what the modules say of each node. It
//! serves programs that turn data into metrics or rows.
//!
//! ```
//! use yang_runtime::Document;
//!
//! let mut metrics = Vec::new();
//! for node in acme::rack().walk() {
//!     if let (Some(value), Some(units)) = (node.value(), node.schema().units()) {
//!         metrics.push(format!("{} = {value} {units}", node.path()));
//!     }
//! }
//! assert_eq!(metrics[0], "/acme:rack/fan[id='1']/duty = 40 percent");
//! ```
//!
//! # Write types by hand
//!
//! Generated code is plain structs with the derive [`Yang`], which you can use yourself.
//!
//! ```
//! use yang_runtime::{Document, Extra, Module, Yang};
//!
//! static PUMP: Module = Module::new("pump", "urn:pump");
//!
//! #[derive(Clone, Yang)]
//! #[yang(module = PUMP, container = "pump")]
//! struct Pump {
//!     #[yang(leaf = "flow", range = "0..100")]
//!     flow: Option<u8>,
//!     extra: Extra,
//! }
//!
//! assert_eq!(Pump::from_json(r#"{"pump:pump": {"flow": 40}}"#)?.flow, Some(40));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look
//!
//! | for | see |
//! |---|---|
//! | reading, writing and validating | [`Document`], [`Standalone`], [`ReadOptions`], [`WriteOptions`], [`Error`], [`Warning`] |
//! | the fields of a struct | [`Container`], [`List`], [`AnyData`], [`Extra`] |
//! | the values of leaves | [`DateAndTime`], [`Decimal64`], [`Bits`], [`Binary`], [`Path`], [`XPath`] |
//! | enumerations, identities, addresses and sorting | [`Enumeration`], [`Identityref`], [`IpValue`], [`SortKey`] |
//! | any tree as paths and values, and its schema | [`view`] |
//! | the names in a document, without a schema | [`Outline`] |
//! | edits and filters | [`diff`], [`Changes`], [`ConfigEdit`], [`NodeValue`], [`Resource`], [`Locator`], [`Filter`] |
//! | a *set*: the modules that were generated or loaded together | [`Schema`], [`Module`], [`SidTable`] |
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
    Binary, Bit, Bits, DateAndTime, Decimal64, Enumeration, Identityref, IpValue, LeafValue, Name,
    SortKey, Text, XPath,
};
pub use model::view;
pub use model::warning::{Decoded, Warning, WarningKind};
pub use yang_derive::Yang;

/// Includes what `yang_codegen::Builder` generated: the unnamed set, or the one with this name.
///
/// It is a compile error if the crate's build script has generated no such set. The example cannot
/// run here for that reason.
///
/// ```text
/// mod model {
///     yang_runtime::include_modules!();
/// }
///
/// use model::ietf_interfaces::Interfaces;
/// ```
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
