//! Types the data at a mount point by another set.

use super::read::{Goal, Job};
use super::write::{Subject, to_bytes};
use crate::model::schema::{Mount, Scope};
use crate::model::tree::{Node, Raw};
use crate::{Encoding, Error, ReadOptions, Result, WriteOptions};

/// Makes `mount` the set of the mount point `node`. What does not fit it stays raw.
pub(crate) fn remount(node: &mut dyn Node, mount: Mount) -> Result<()> {
    let old = (node.extra().stored_mounted()).filter(|old| !old.mount.has_schema_of(mount));
    let scope = Scope::of(Some(mount.schema));
    let bytes = old.map(|old| children_of(&*old.top, &Scope::of(Some(old.mount.schema))));
    let bytes = bytes.transpose()?;
    let top = &mut *node.extra_mut().mounted_mut(mount).top;
    let Some(raw) = bytes else {
        return Ok(());
    };
    let job = Job {
        options: &ReadOptions::lenient(),
        scope: &scope.joined(&raw.scope),
        partial: false,
    };
    let read = job.read_raw(&raw, Goal::Node(top, &mount.top().layout().labels));
    read.map(drop).map_err(Error::without_position)
}

/// The children of `node` in JSON, unless it keeps something raw that only its own encoding can carry.
pub(crate) fn children_of(node: &dyn Node, scope: &Scope) -> Result<Raw> {
    let write = |encoding| {
        let subject = Subject::Node(node, &node.table().layout().labels);
        let bytes = to_bytes(subject, &WriteOptions::new(encoding), scope)?;
        Ok(Raw::standalone(encoding, bytes, scope.clone()))
    };
    write(Encoding::Json).or_else(|error: Error| {
        let others = [Encoding::Xml, Encoding::Cbor].into_iter();
        others.flat_map(write).next().ok_or(error)
    })
}
