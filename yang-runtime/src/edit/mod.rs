//! The changes between trees, and applying them.

mod apply;
mod change;
mod check_value;
mod diff;
mod editor;
mod entries;
mod merge;
mod order;
mod pending;
mod recut;

pub(crate) use apply::{apply, apply_one};
pub use change::{Change, ChangeKind, Changes, Position};
pub(crate) use diff::diff_roots;
pub use recut::{apply_unnamed, check_restrictions_of_changes, in_any_list};
