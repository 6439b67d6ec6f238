//! Generates Rust types from YANG modules.
//!
//! A build script names the modules to a [`Builder`]. The types that it writes read, write and
//! validate XML, JSON and CBOR through the crate `yang-runtime`, of the same version.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), yang_codegen::Error> {
//!     yang_codegen::Builder::new()
//!         .search_path("yang")
//!         .module("acme-sensors")
//!         .generate()
//! }
//! ```
//!
//! The program then has them wherever it writes `yang_runtime::include_modules!();`.
//!
//! A faulty module gives an [`Error`], which prints as a compiler's does and can be taken apart:
//!
//! ```
//! let text = r#"module lamp { namespace "urn:lamp"; prefix l; leaf on { type bool; } }"#;
//! let builder = yang_codegen::Builder::new().sources([("lamp.yang", text)]).module("lamp");
//! let error = builder.generate().unwrap_err();
//!
//! let fault = &error.diagnostics()[0];
//! assert_eq!(fault.message(), "no type `bool` in `lamp`");
//! assert_eq!(fault.location().unwrap().to_string(), "lamp.yang:1:57");
//! ```
//!
//! The feature `cli` builds the command `yang-codegen`, which checks modules, prints their trees
//! and writes their types to a folder.

#![deny(missing_docs)]

mod builder;
#[cfg(feature = "cli")]
mod command;
mod emit;
mod lower;
mod markdown;

use yang_schema::schema;

pub use builder::Builder;
#[doc(inline)]
pub use yang_schema::{Diagnostic, Error, Location};

/// The stages on their own, for this project's command and tests. Not a stable interface.
#[doc(hidden)]
pub mod internal {
    pub use yang_schema::{Compiled, Root, Settings, compile, schema, tree};

    pub use crate::builder::{check_set_name, write_code};

    /// What the commands `yang-codegen` and `yang` share.
    #[cfg(feature = "cli")]
    pub mod command {
        pub use crate::command::{ModuleCommand, SchemaFlags, print};
    }
}
