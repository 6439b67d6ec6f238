//! Comparing and changing documents.

use std::any::Any;

use super::Document;
use crate::edit::{Rules, apply, diff_roots};
use crate::model::path::Locator;
use crate::model::tree::Data;
use crate::validate::{check_node, holds_only_defaults, with_defaults};
use crate::{
    Change, Changes, Decoded, Defaults, DocumentType, NodeValue, Path, ReadOptions, Result,
};

/// The changes that turn `old` into `new`, in time that is linear in their size.
///
/// A change names the topmost node that was created or deleted, or the leaf that was replaced.
/// Entries of a user-ordered list or leaf-list are inserted, and as few as possible are moved.
/// What has no path of its own goes with the node around it, which is replaced as a whole: the
/// entries of a list without keys, repeated or annotated values of a leaf-list, and the
/// annotations and raw nodes of a struct.
///
/// ```
/// use yang_runtime::{Change, diff};
///
/// let (old, mut new) = (acme::rack(), acme::rack());
/// new.name = Some("r2".into());
/// new.fan.remove(2);
/// let changes = Vec::from_iter(diff(&old, &new).iter().map(Change::to_string));
/// assert_eq!(changes, ["replace /acme:rack/name", "delete /acme:rack/fan[id='2']"]);
/// ```
pub fn diff<T: Document>(old: &T, new: &T) -> Changes {
    diff_roots(old, new)
}

impl Changes {
    /// Applies the changes in order: all of them, or none. The result is not validated.
    ///
    /// Absent ancestors of a new node are created, and the other cases of its choices are removed.
    /// The time depends on the changes, not on the tree, except that the entries after one that is
    /// deleted or moved, and each leaf-list that changes, are gone through once.
    ///
    /// ```
    /// use yang_runtime::{Change, Changes};
    ///
    /// let mut rack = acme::rack();
    /// let delete = Change::delete("/acme:rack/name".parse()?);
    /// let error = Changes::from([delete.clone(), delete]).apply(&mut rack).unwrap_err();
    /// assert_eq!((error.failed_change(), rack), (Some(1), acme::rack()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a path names no node of the schema, a value does not fit, a node to create exists, or a
    /// node to delete or move is absent. [`Error::failed_change`](crate::Error::failed_change) says
    /// which, and `tree` is as it was.
    pub fn apply<T: Document>(&self, tree: &mut T) -> Result<()> {
        apply(self, tree, Rules::Plain).map(drop)
    }

    /// Like [`apply`](Self::apply), and gives the changes that undo it.
    ///
    /// ```
    /// use yang_runtime::{Change, Changes};
    ///
    /// let mut rack = acme::rack();
    /// let changes = Changes::from([Change::delete("/acme:rack/fan=1".parse()?)]);
    /// let undo = changes.apply_with_undo(&mut rack)?;
    /// undo.apply(&mut rack)?;
    /// assert_eq!(rack, acme::rack());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// ```
    /// use yang_runtime::{Change, Changes};
    ///
    /// let changes = Changes::from([Change::delete("/acme:rack/fan=9".parse()?)]);
    /// assert!(changes.apply(&mut acme::rack()).is_err());
    /// assert!(changes.apply_as_update(&mut acme::rack()).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`apply`](Self::apply), except in those two cases.
    pub fn apply_as_update<T: Document>(&self, tree: &mut T) -> Result<()> {
        apply(self, tree, Rules::Update).map(drop)
    }

    /// Like [`apply`](Self::apply), as a server applies a YANG Patch or an edit (RFC 7950 section
    /// 8.2): a node whose `when` the changes turn false is deleted.
    ///
    /// ```
    /// use acme::{Fan, Mode, Rack};
    /// use yang_runtime::{Change, Changes};
    ///
    /// let mut rack = Rack::default();
    /// rack.fan.push(Fan { mode: Some(Mode::Auto), boost: Some(true), ..Fan::new(1) })?;
    /// // `boost` has `when "../mode = 'auto'"`.
    /// Changes::from([Change::delete("/acme:rack/fan=1/mode".parse()?)])
    ///     .apply_as_edit(&mut rack)?;
    /// assert_eq!(rack.fan[0].boost, None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`apply`](Self::apply), and with `unknown-element` if the changes give data to a node
    /// whose `when` is false in the end.
    pub fn apply_as_edit<T: Document>(&self, tree: &mut T) -> Result<()> {
        apply(self, tree, Rules::Edit).map(drop)
    }

    /// As [`Document::validate_values`], for the values that these would bring into a document of
    /// the type `ty`. [`apply`](Self::apply) checks only a leaf's value that was made by hand.
    ///
    /// ```
    /// use yang_runtime::{Document, diff};
    ///
    /// let mut new = acme::rack();
    /// new.fan.entry(1).or_default().duty = Some(140);
    /// let error = diff(&acme::rack(), &new).validate_values(new.document_type()).unwrap_err();
    /// assert_eq!(error.path(), "/acme:rack/fan[id='1']/duty");
    /// ```
    ///
    /// # Errors
    ///
    /// With the first value that breaks a restriction.
    pub fn validate_values(&self, ty: DocumentType) -> Result<()> {
        self.iter().enumerate().try_for_each(|(index, change)| {
            let locator = change.locator_in(ty.root());
            let leaf_type = locator.and_then(|locator| locator.member()?.leaf_type());
            let checked = match (change.value().map(|value| &value.data), leaf_type) {
                (Some(Data::Values(_, items)), Some(leaf_type)) => items
                    .iter()
                    .try_for_each(|item| leaf_type.check(&item.scalar)),
                (Some(Data::Node(node)), _) => check_node(&**node),
                (Some(Data::Entries(all)), _) => {
                    all.iter().try_for_each(|entry| check_node(&**entry))
                }
                _ => Ok(()),
            };
            checked.map_err(|error| {
                let error = error.under(change.path().to_string().trim_end_matches('/'));
                error.in_change(index, change.id()).in_set(ty.schema())
            })
        })
    }
}

impl NodeValue {
    /// Reads the value of the node at `path` in a `T` from RFC 7951 JSON without a member name
    /// around it: an object for a container or list entry, an array for a whole list or leaf-list.
    ///
    /// The value may also stand under its node's name, as in a body of RESTCONF. A lenient read
    /// takes the keys of an entry from `path` if the value lacks them.
    ///
    /// ```
    /// use acme::{Fan, Rack};
    /// use yang_runtime::{NodeValue, ReadOptions};
    ///
    /// let path = "/acme:rack/fan=1".parse()?;
    /// let read = NodeValue::from_json::<Rack>(&path, r#"{"id": 1}"#, &ReadOptions::strict())?;
    /// assert_eq!(read.value.as_node(), Some(&Fan::new(1)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `path` names no node of `T`, or the text is no value of that node.
    pub fn from_json<T: Document>(
        path: &Path,
        text: impl AsRef<[u8]>,
        options: &ReadOptions,
    ) -> Result<Decoded<Self>> {
        let ty = DocumentType::of::<T>().resolve(options)?;
        let read = Locator::with_options(ty, path, options)?.read_json(text.as_ref(), options);
        read.map_err(|error| error.in_set(ty.schema()))
    }
}

impl Locator {
    /// As [`new`](Self::new) for the path of `change`, which [`diff`] has bound already.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{Change, DocumentType, Locator};
    ///
    /// let change = Change::delete("/acme:rack/fan=1".parse()?);
    /// assert!(Locator::of_change(DocumentType::of::<Rack>(), &change)?.is_entry());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn of_change(ty: DocumentType, change: &Change) -> Result<Self> {
        let known = change.locator_in(ty.root()).cloned();
        known.map_or_else(|| Self::new(ty, change.path()), Ok)
    }

    /// A copy of what `document` has here. `None` if that is absent, or `document` of another type.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// let name = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/name".parse()?)?;
    /// assert_eq!(name.get(&acme::rack()).unwrap().to_leaf::<String>()?, "r1");
    /// assert_eq!(name.get(&Rack::default()), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn get(&self, document: &impl Document) -> Option<NodeValue> {
        Some(self.value_in(document)?.of_set(self.set()))
    }

    /// Whether what `document` has here says no more than its defaults. `None` if it is absent.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::{DocumentType, Locator};
    ///
    /// let duty = Locator::new(DocumentType::of::<Rack>(), &"/acme:rack/fan=1/duty".parse()?)?;
    /// let mut rack = acme::rack();
    /// assert_eq!(duty.is_default_in(&rack), Some(false));
    /// rack.fan.entry(1).or_default().duty = Some(50);
    /// assert_eq!(duty.is_default_in(&rack), Some(true));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_default_in(&self, document: &impl Document) -> Option<bool> {
        let (parent, step) = (self.parent_in(document)?, self.steps.last()?);
        step.member.content(parent)?;
        Some(holds_only_defaults(parent, step.index))
    }
}

impl Defaults {
    /// A copy of `document` with its defaults filled in or trimmed, as
    /// [`WriteOptions::defaults`](crate::WriteOptions::defaults) would write it.
    ///
    /// ```
    /// use acme::{Fan, Rack};
    /// use yang_runtime::Defaults;
    ///
    /// let mut rack = Rack::default();
    /// rack.fan.push(Fan::new(1))?;
    /// let filled = Defaults::ReportAll.applied_to(&rack)?;
    /// assert_eq!(filled.fan[0].duty, Some(50));
    /// assert_eq!(Defaults::Trim.applied_to(&filled)?, rack);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the nodes that the conditions of the defaults need cannot be found.
    pub fn applied_to<T: Document>(self, document: &T) -> Result<T> {
        let adjusted = with_defaults(document, self)?;
        let typed = adjusted.and_then(|copy| (copy as Box<dyn Any>).downcast().ok());
        Ok(typed.map_or_else(|| document.clone(), |copy| *copy))
    }
}
