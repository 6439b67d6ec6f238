//! Typed trees, seen through their tables.

mod access;
mod anydata;
mod compare;
mod container;
mod copy;
mod debug;
mod dynamic;
mod entries;
mod extra;
mod fields;
mod leaf;
mod list;
mod node_value;
mod raw;
mod step;

pub use access::*;
pub use anydata::AnyData;
pub(crate) use anydata::{Placed, Repr};
pub(crate) use compare::has_content;
pub use compare::{nodes_equal, roots_equal};
pub use container::{Boxed, Container};
pub(crate) use copy::{copy_into, copy_node};
pub use debug::debug_node;
pub(crate) use dynamic::{Dynamic, Storage};
pub use dynamic::{LoadedDocument, loaded_entries};
pub use entries::{Entries, Keyed, ListOf};
pub(crate) use entries::{key_values, new_entries};
pub use extra::{Annotation, Extra, RawNode};
pub use fields::*;
pub use leaf::{LeafMut, LeafRef, LeafSlot};
pub use list::{Entry, Key, List};
pub(crate) use node_value::{Data, Item};
pub use node_value::{NodeKind, NodeValue};
pub use raw::Encoding;
pub(crate) use raw::Raw;
pub(crate) use step::{entry_step, push_predicate};
