//! Comparing and changing documents.

use std::any::Any;

use super::Document;
use crate::edit::{Rules, apply, diff_roots};
use crate::model::path::Locator;
use crate::validate::with_defaults;
use crate::{Change, Changes, Decoded, Defaults, NodeValue, Path, ReadOptions, Result};

/// The changes that turn `old` into `new`, in time that is linear in their size.
///
/// A change names the topmost node that was created or deleted, or the leaf that was replaced.
/// Entries of a user-ordered list or leaf-list are inserted, and as few as possible are moved.
/// What has no path of its own goes with the node around it, which is replaced as a whole: the
/// entries of a list without keys, repeated or annotated values of a leaf-list, and the
/// annotations and raw nodes of a struct.
pub fn diff<T: Document>(old: &T, new: &T) -> Changes {
    diff_roots(old, new)
}

impl Changes {
    /// Applies the changes in order: all of them, or none. The result is not validated.
    ///
    /// Absent ancestors of a new node are created, and the other cases of its choices are removed.
    /// The time depends on the changes, not on the tree, except that each list that loses or moves
    /// entries and each leaf-list that changes is gone through once.
    ///
    /// # Errors
    ///
    /// If a path names no node of the schema, a value does not fit, or a node exists or is absent
    /// against what its change demands. [`Error::failed_change`](crate::Error::failed_change) says which, and `tree` is as it
    /// was.
    pub fn apply<T: Document>(&self, tree: &mut T) -> Result<()> {
        apply(self, tree, Rules::Plain).map(drop)
    }

    /// Like [`apply`](Self::apply), and gives the changes that undo it.
    ///
    /// # Errors
    ///
    /// As for [`apply`](Self::apply).
    pub fn apply_with_undo<T: Document>(&self, tree: &mut T) -> Result<Changes> {
        Ok(apply(self, tree, Rules::Plain)?.into_iter().rev().collect())
    }

    /// Like [`apply`](Self::apply), by the rule for a YANG-Push receiver (RFC 8641 section 3.5.2):
    /// to create or insert a node that exists replaces it, and to delete an absent one does nothing.
    ///
    /// # Errors
    ///
    /// As for [`apply`](Self::apply), but for those two.
    pub fn apply_as_update<T: Document>(&self, tree: &mut T) -> Result<()> {
        apply(self, tree, Rules::Update).map(drop)
    }

    /// Like [`apply`](Self::apply), as a server applies a YANG Patch or an edit (RFC 7950 section
    /// 8.2): a node whose `when` the changes turn false is deleted.
    ///
    /// # Errors
    ///
    /// As for [`apply`](Self::apply), and with `unknown-element` if the changes give data to a node
    /// whose `when` is false in the end.
    pub fn apply_as_edit<T: Document>(&self, tree: &mut T) -> Result<()> {
        apply(self, tree, Rules::Edit).map(drop)
    }
}

impl NodeValue {
    /// Reads the value of the node at `path` in a `T` from RFC 7951 JSON without a member name
    /// around it: an object for a container or list entry, an array for a whole list or leaf-list.
    ///
    /// A lenient read takes the keys of an entry from `path` if the value lacks them.
    ///
    /// # Errors
    ///
    /// If `path` names no node of `T`, or the text is no value of that node.
    pub fn from_json<T: Document>(
        path: &Path,
        text: impl AsRef<[u8]>,
        options: &ReadOptions,
    ) -> Result<Decoded<Self>> {
        let read = Locator::new::<T>(path)?.read_json(text.as_ref(), options);
        read.map_err(|error| error.in_set(T::describe_root().schema))
    }
}

impl Locator {
    /// Binds `path` in the document type `T`.
    ///
    /// # Errors
    ///
    /// If a step names no node or has the wrong keys. The error's path ends at that step.
    pub fn new<T: Document>(path: &Path) -> Result<Self> {
        Self::bind(T::describe_root(), path)
    }

    /// The place of the path of `change` in a `T`.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn of_change<T: Document>(change: &Change) -> Result<Self> {
        let known = change.locator_in(T::describe_root()).cloned();
        known.map_or_else(|| Self::new::<T>(change.path()), Ok)
    }

    /// Whether `path` leads to a notification or operation in the set of `T`.
    pub fn is_message<T: Document>(path: &Path) -> bool {
        let mut messages = T::describe_root()
            .schema
            .iter()
            .flat_map(|schema| schema.messages);
        messages
            .any(|message| Self::bind(message.root(), path).is_ok_and(|place| place.body.is_some()))
    }
}

/// A copy of `document` with each default that is in use.
///
/// # Errors
///
/// If the nodes that the conditions need cannot be found.
pub fn with_all_defaults<T: Document>(document: &T) -> Result<T> {
    let filled = with_defaults(document, Defaults::ReportAll)?;
    let typed = filled.and_then(|copy| (copy as Box<dyn Any>).downcast().ok());
    Ok(typed.map_or_else(|| document.clone(), |copy| *copy))
}
