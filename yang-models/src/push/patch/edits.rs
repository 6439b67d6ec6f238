//! A patch of any set, as the rules see it.

use yang_runtime::{AnyData, ChangeKind, Extra, Result};

/// What the generated types of a patch have in common.
pub trait Edits: Sized {
    fn empty(patch_id: &str) -> Self;
    fn append(&mut self, edit: Edit<'_>) -> Result<()>;
    fn edits(&self) -> impl Iterator<Item = (Edit<'_>, &Extra)>;
    fn unread(&self) -> &Extra;
}

pub struct Edit<'a> {
    pub id: &'a str,
    pub kind: ChangeKind,
    pub target: String,
    pub point: Option<String>,
    pub position: Option<Where>,
    pub value: Option<AnyData>,
}

#[derive(Clone, Copy)]
pub enum Where {
    Before,
    After,
    First,
    Last,
}
