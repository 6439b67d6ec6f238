//! Paths that go through mount points, and declaring what is mounted at one instance.

use super::Document;
use crate::codec::remount;
use crate::edit::apply_one;
use crate::model::path::{Locator, MountHints};
use crate::model::schema::Mount;
use crate::model::tree::{Data, Root, copy_node};
use crate::{Change, DocumentType, Error, ErrorKind, NodeValue, Path, ReadOptions, Result, Schema};

impl Locator {
    /// As [`new`](Self::new), where the path may go on in a set that `options` mount.
    ///
    /// ```
    /// use acme::{Rack, SCHEMA};
    /// use yang_runtime::{DocumentType, Locator, NodeKind, ReadOptions};
    ///
    /// let (path, options) = (
    ///     "/acme:rack/guest/acme:rack".parse()?,
    ///     ReadOptions::strict().mount("acme", "guest", &SCHEMA),
    /// );
    /// let locator = Locator::with_options(DocumentType::of::<Rack>(), &path, &options)?;
    /// assert_eq!(locator.kind(), NodeKind::Container);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_options(ty: DocumentType, path: &Path, options: &ReadOptions) -> Result<Self> {
        let hints = MountHints::of_declarations(&options.further.mounts);
        Self::bind_with(ty.root().among(&[])?, path, hints)
    }

    /// As [`new`](Self::new), where the path may go on in a set that is mounted in `document`.
    ///
    /// ```
    /// use acme::{Rack, SCHEMA};
    /// use yang_runtime::{Document, Locator, NodeKind};
    ///
    /// let mut rack = Rack::default();
    /// rack.mount_at(&"/acme:rack/guest".parse()?, &SCHEMA)?;
    /// let locator = Locator::in_document(&rack, &"/acme:rack/guest/acme:rack/name".parse()?)?;
    /// assert_eq!(locator.kind(), NodeKind::Leaf);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn in_document(document: &impl Document, path: &Path) -> Result<Self> {
        Self::bind_with(
            document.root_table(),
            path,
            MountHints::of_document(document),
        )
    }
}

pub(super) fn mount_at(
    document: &mut dyn Root,
    path: &Path,
    schema: &'static Schema,
) -> Result<()> {
    let place = Locator::bind_with(
        document.root_table(),
        path,
        MountHints::of_document(document),
    )?;
    let refusal = |reason: &str| place.under(Error::new(ErrorKind::Shape, reason));
    let is_single = place.is_entry() || place.member().is_none_or(|member| !member.repeats());
    let table = place
        .table()
        .filter(|table| is_single && table.def.mount_point.is_some());
    let table = table.ok_or_else(|| refusal("this is no mount point"))?;
    let mount = Mount::new(schema, true).ok_or_else(|| refusal("the set has no data to mount"))?;
    let mut point = match place.struct_in(document) {
        Some(point) => copy_node(point),
        None if !place.is_entry() && table.layout().plain.is_empty() => table.blank(),
        None => return Err(refusal("the mount point does not exist")),
    };
    remount(&mut *point, mount).map_err(|error| place.under(error))?;
    let value = NodeValue::new(place.kind(), Data::Node(point.into()));
    apply_one(&Change::replace(place.path(), value), document)
}
