//! The changes between trees, and applying them.
//!
//! Two words recur. A *place* is a `Locator`: a path that is bound to the schema. A *slot* is the
//! index at which a list stores an entry, which differs from the entry's position while removals
//! and moves are pending.

mod apply;
mod change;
mod check_value;
mod compose;
mod conditions;
mod diff;
mod editor;
mod elements;
mod entries;
mod merge;
mod order;
mod pending;
mod state;
mod to_element;

pub(crate) use apply::{Rules, apply, apply_one};
pub use change::{Change, ChangeKind, Changes, Position};
pub(crate) use compose::add_change;
pub(crate) use diff::diff_roots;
pub(crate) use elements::apply_elements;
pub(crate) use state::remove_state;
