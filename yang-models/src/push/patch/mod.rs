//! Changes to and from YANG Patch (RFC 8072).

mod edits;
mod reader;
mod target;
mod trail;

use yang_runtime::{
    Change, ChangeKind, Changes, Decoded, Document, DocumentType, Error, ErrorKind, Extra, Locator,
    NodeKind, Path, Position, ReadOptions, Result, SchemaSource,
};

use edits::{Edit, Edits, Where};

pub(super) use reader::Reader;
pub(super) use target::Mirrored;

/// A YANG Patch: the `yang-patch` of a `push-change-update`, or the document of RFC 8072, in either
/// module set. `T` is the type of the tree that it changes.
///
/// The value of an edit is typed by its target, so a patch can be written in any encoding.
/// Only this crate implements the trait.
///
/// ```
/// use yang_models::Datastore;
/// use yang_models::ietf_yang_patch::YangPatch;
/// use yang_models::push::Patch;
/// use yang_runtime::{Document, ReadOptions, diff};
///
/// # let mut data = yang_doc_setup::interfaces();
/// // `data` is a `Datastore` with the interfaces eth0 and eth1.
/// let mut new = data.clone();
/// new.interfaces.interface.remove("eth1");
/// let json = YangPatch::from_changes::<Datastore>("p1", &diff(&data, &new))?.to_json()?;
///
/// // The other side:
/// let changes =
///     YangPatch::from_json(json)?.to_changes::<Datastore>(&ReadOptions::strict())?.value;
/// changes.apply(&mut data)?;
/// assert_eq!(data, new);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Patch: Edits {
    /// The patch that makes `changes` in a datastore. An edit's id is that of its change, or else
    /// its number from 1.
    ///
    /// # Errors
    ///
    /// If a change does not fit the schema of `T`, has a position in its path, replaces the whole
    /// datastore, or has the id of an earlier one.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_yang_patch::YangPatch;
    /// use yang_models::push::Patch;
    ///
    /// # let changes = yang_doc_setup::changes();
    /// // `changes` deletes the interface eth1.
    /// let patch = YangPatch::from_changes::<Datastore>("p1", &changes)?;
    /// assert_eq!(patch.edit[0].edit_id, "1");
    /// assert_eq!(patch.edit[0].target, "/ietf-interfaces:interfaces/interface=eth1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn from_changes<T: Document>(patch_id: &str, changes: &Changes) -> Result<Self> {
        Self::from_changes_at::<T>(patch_id, &Path::root(), changes)
    }

    /// The patch that makes `changes` when it is sent to the resource `base`.
    ///
    /// # Errors
    ///
    /// As for [`from_changes`](Self::from_changes), and if a change is outside `base`.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_yang_patch::YangPatch;
    /// use yang_models::push::Patch;
    ///
    /// # let changes = yang_doc_setup::changes();
    /// // `changes` deletes the interface eth1.
    /// let base = "/ietf-interfaces:interfaces".parse()?;
    /// let patch = YangPatch::from_changes_at::<Datastore>("p1", &base, &changes)?;
    /// assert_eq!(patch.edit[0].target, "/interface=eth1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn from_changes_at<T: Document>(
        patch_id: &str,
        base: &Path,
        changes: &Changes,
    ) -> Result<Self> {
        Self::from_changes_in(DocumentType::of::<T>(), patch_id, base, changes)
    }

    /// As [`from_changes_at`](Self::from_changes_at), for the nodes of `source`: a tree or a
    /// `&Schema`. A loaded schema needs this, since its Rust type does not tell its nodes.
    ///
    /// # Errors
    ///
    /// As for [`from_changes_at`](Self::from_changes_at).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_dynamic::Loader;
    /// use yang_models::ietf_yang_patch::YangPatch;
    /// use yang_models::push::Patch;
    /// use yang_runtime::Path;
    ///
    /// # let changes = yang_doc_setup::changes();
    /// // `changes` deletes the interface eth1.
    /// let schema = Loader::new().sources(yang_modules::BASE).module("ietf-interfaces").load()?;
    /// let patch = YangPatch::from_changes_in(schema, "p1", &Path::root(), &changes)?;
    /// assert_eq!(patch.edit[0].target, "/ietf-interfaces:interfaces/interface=eth1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn from_changes_in(
        source: impl SchemaSource,
        patch_id: &str,
        base: &Path,
        changes: &Changes,
    ) -> Result<Self> {
        let ty = DocumentType::new(source)?;
        let base = Locator::new(ty, base)?.path();
        let mut patch = Self::empty(patch_id);
        for (index, change) in changes.iter().enumerate() {
            let id = change
                .id()
                .map_or_else(|| (index + 1).to_string(), String::from);
            let place = Locator::of_change(ty, change);
            place
                .and_then(|place| edit_of(change, &place, &base, &id))
                .and_then(|edit| patch.append(edit))
                .map_err(|error| error.in_change(index, change.id()))?;
        }
        Ok(patch)
    }

    /// The changes that this makes in a datastore, each with the id of its edit. For the
    /// datastore of a loaded schema, `options` must have that schema.
    ///
    /// A lenient read also takes, each with a warning: a target in the syntax of XPath, a value
    /// whose name lacks its module, a list entry outside an array, and all that a lenient read of
    /// a document takes. An edit that holds a notification changes nothing, so it is left out with
    /// a warning; its `value` decodes as a `Notification`. Where an edit targets a container and
    /// its value leads down to the list entries that are meant, as Cisco IOS XR has it, the changes
    /// are those of the entries.
    ///
    /// # Errors
    ///
    /// If an edit names no node of `T`, or its value is not that node's.
    /// [`Error::failed_change`] is the index of the edit.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_yang_patch::YangPatch;
    /// use yang_models::push::Patch;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// # let mut data = yang_doc_setup::interfaces();
    /// // `data` is a `Datastore` with the interfaces eth0 and eth1.
    /// let patch = YangPatch::from_json(
    ///     r#"{"ietf-yang-patch:yang-patch": {"patch-id": "p1", "edit": [{"edit-id": "1",
    ///         "operation": "delete", "target": "/ietf-interfaces:interfaces/interface=eth1"}]}}"#,
    /// )?;
    /// patch.to_changes::<Datastore>(&ReadOptions::strict())?.value.apply(&mut data)?;
    /// assert!(!data.interfaces.interface.contains_key("eth1"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn to_changes<T: Document>(&self, options: &ReadOptions) -> Result<Decoded<Changes>> {
        self.to_changes_at::<T>(&Path::root(), options)
    }

    /// The changes that this makes when it is sent to the resource `base`.
    ///
    /// # Errors
    ///
    /// As for [`to_changes`](Self::to_changes).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_yang_patch::YangPatch;
    /// use yang_models::push::Patch;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let patch = YangPatch::from_json(
    ///     r#"{"ietf-yang-patch:yang-patch": {"patch-id": "p1", "edit": [
    ///         {"edit-id": "1", "operation": "delete", "target": "/interface=eth1"}]}}"#,
    /// )?;
    /// let base = "/ietf-interfaces:interfaces".parse()?;
    /// let changes = patch.to_changes_at::<Datastore>(&base, &ReadOptions::strict())?.value;
    /// assert_eq!(
    ///     changes[0].path().to_string(),
    ///     "/ietf-interfaces:interfaces/interface[name='eth1']"
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn to_changes_at<T: Document>(
        &self,
        base: &Path,
        options: &ReadOptions,
    ) -> Result<Decoded<Changes>> {
        let ty = DocumentType::of::<T>().resolve(options)?;
        Reader::new(ty, base, options).read(self)
    }
}

fn edit_of<'a>(change: &Change, place: &Locator, base: &Path, id: &'a str) -> Result<Edit<'a>> {
    let path = place.path();
    if place.kind() == NodeKind::Document {
        let reason = "the target of an edit cannot be the whole datastore";
        return Err(Error::new(ErrorKind::Unwritable, reason).under("/"));
    }
    // The change that undoes a delete is an insert with a position, in any list. YANG Patch allows
    // a position only in a list that is ordered by the user, so elsewhere it becomes a create.
    let is_plain = change.kind() == ChangeKind::Insert && !place.is_user_ordered();
    let offset_of = |point: &Path| offset(&place.sibling(point)?.path(), base).map(Some);
    let (position, point) = match change.position().filter(|_| !is_plain) {
        None => (None, None),
        Some(Position::First) => (Some(Where::First), None),
        Some(Position::Last) => (Some(Where::Last), None),
        Some(Position::Before(point)) => (Some(Where::Before), offset_of(point)?),
        Some(Position::After(point)) => (Some(Where::After), offset_of(point)?),
    };
    Ok(Edit {
        id,
        kind: if is_plain {
            ChangeKind::Create
        } else {
            change.kind()
        },
        target: offset(&path, base)?,
        point,
        position,
        value: change
            .value()
            .map(|value| place.to_anydata(value))
            .transpose()?,
    })
}

/// `path` as seen from `base`.
fn offset(path: &Path, base: &Path) -> Result<String> {
    let at_path = |error: Error| error.under(&path.to_string());
    if !path.steps().starts_with(base.steps()) {
        let reason = format!("the node is not inside {base}");
        return Err(at_path(Error::new(ErrorKind::Unwritable, reason)));
    }
    let whole = path.to_resource().map_err(at_path)?;
    Ok(match (base.steps().len(), path.steps().len()) {
        (0, _) => whole,
        (of_base, own) if of_base == own => "/".into(),
        _ => whole[base.to_resource()?.len()..].into(),
    })
}

/// Maps between two enums whose variants have the same names.
macro_rules! same_variant {
    ($value:expr, $from:ident => $to:ident: $($variant:ident)+ $(, else $other:expr)?) => {
        match $value {
            $($from::$variant => $to::$variant,)+
            $(_ => $other,)?
        }
    };
}

/// Implements [`Patch`] for the types of the module set at this path.
macro_rules! patches {
    ($($set:ident)::+) => {
        const _: () = {
            use $($set)::+::ietf_yang_patch::{self as rfc8072, yang_patch::edit};
            use $($set)::+::ietf_yang_push::push_change_update::datastore_changes as push;
            use edit::{Operation, Where as WireWhere};

            patches!(@one rfc8072, |id| rfc8072::YangPatch::new(id));
            patches!(@one push, |id| push::YangPatch { patch_id: Some(id), ..Default::default() });
        };
    };
    (@one $module:ident, |$id:ident| $empty:expr) => {
        impl Patch for $module::YangPatch {}

        impl Edits for $module::YangPatch {
            fn empty(patch_id: &str) -> Self {
                let $id = patch_id.to_owned();
                $empty
            }

            fn append(&mut self, edit: Edit<'_>) -> Result<()> {
                let operation = same_variant!(edit.kind, ChangeKind => Operation:
                    Create Delete Insert Merge Move Replace Remove,
                    else return Err(Error::new(ErrorKind::Unwritable, "YANG Patch lacks this kind of change")));
                let position = |position| same_variant!(position, Where => WireWhere: Before After First Last);
                let entry = $module::yang_patch::Edit {
                    point: edit.point,
                    r#where: edit.position.map(position),
                    value: edit.value,
                    ..$module::yang_patch::Edit::new(edit.id.to_owned(), operation, edit.target)
                };
                match self.edit.insert(entry) {
                    None => Ok(()),
                    Some(_) => Err(Error::new(ErrorKind::Duplicate, "an earlier edit has the same id")),
                }
            }

            fn edits(&self) -> impl Iterator<Item = (Edit<'_>, &Extra)> {
                self.edit.iter().map(|own| {
                    let position = |position| same_variant!(position, WireWhere => Where: Before After First Last);
                    let edit = Edit {
                        id: &own.edit_id,
                        kind: same_variant!(own.operation, Operation => ChangeKind:
                            Create Delete Insert Merge Move Replace Remove),
                        target: own.target.clone(),
                        point: own.point.clone(),
                        position: own.r#where.map(position),
                        value: own.value.clone(),
                    };
                    (edit, &own.extra)
                })
            }

            fn unread(&self) -> &Extra {
                &self.extra
            }
        }
    };
}

patches!(crate);
#[cfg(feature = "v2026")]
patches!(crate::v2026);
#[cfg(feature = "transports")]
patches!(crate::transports);
