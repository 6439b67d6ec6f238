//! Finds, parses and compiles YANG modules to one resolved schema.
//!
//! This is the compiler behind `yang-codegen` and `yang-dynamic`. Use it through those crates,
//! which re-export the [`Error`] that a faulty module gives. The schema itself is shared only among
//! the crates of this project, which depend on one exact version of this one.

#![deny(missing_docs)]

mod compile;
mod error;
mod excerpt;
mod graph;
mod library;
mod limits;
mod load;
#[doc(hidden)]
pub mod mapping;
mod parse;
mod progress;
mod reading;
mod report;
#[doc(hidden)]
pub mod schema;
mod setters;
mod settings;
mod sids;
mod source;
mod stack;
mod subtrees;
mod tree;

pub use error::{Diagnostic, Error, Location};
#[doc(hidden)]
pub use {
    compile::{Compiled, compile},
    library::listed_files,
    load::{Catalog, Outline},
    parse::is_identifier,
    progress::Progress,
    settings::{Root, Settings},
    source::SourceFile,
    stack::with_large_stack,
    subtrees::Subtrees,
    tree::tree,
    yang_syntax::nearest::{edit_distance, likely_meant},
};
