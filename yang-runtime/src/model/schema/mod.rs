//! The static description of a schema, which the derive fills in, and the indexes built from it.

mod guess;
mod labels;
mod layout;
mod link;
mod member;
mod mount;
pub(crate) mod namespaces;
mod node;
mod root;
mod scope;
mod set;
pub(crate) mod sids;
mod types;

pub(crate) use guess::Guess;
pub(crate) use labels::{Label, Labels};
pub(crate) use layout::Layout;
pub(crate) use link::leak;
pub use link::{Link, Provide};
pub(crate) use member::{Branch, Content, Member, Shape};
pub(crate) use mount::{Declaration, Extension, Mount};
pub use node::*;
pub use root::{Ancestor, DocumentKind, LoadedKind, Placement, RootTable};
pub(crate) use root::{Level, Lone, Target};
pub(crate) use scope::{Further, Scope};
pub use set::{AnnotationType, DocumentType, Module, Schema, loaded_annotation, loaded_document};
pub use sids::SidTable;
pub use types::*;
