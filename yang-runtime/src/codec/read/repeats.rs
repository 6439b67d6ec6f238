//! Checks that no value is twice in a leaf-list of configuration (RFC 7950 section 7.7).

use foldhash::HashSet;

use super::Reader;
use crate::codec::Source;
use crate::model::schema::{DocumentKind, Labels, Placement, RootTable};
use crate::model::tree::{Node, Ref, push_predicate};
use crate::{Error, ErrorKind, Result, WarningKind};

impl<'a, S: Source<'a>> Reader<'_, S> {
    /// Checks the leaf-list at `index`. XML may scatter its values, so `node` must be complete.
    pub(super) fn require_distinct(
        &mut self,
        node: &dyn Node,
        labels: &Labels,
        index: usize,
    ) -> Result<()> {
        let member = &node.table().layout().members[index];
        let values = match member.get(node) {
            Some(Ref::LeafList(values)) if values.len() > 1 => values,
            _ => return Ok(()),
        };
        let mut earlier = HashSet::default();
        for (position, scalar) in values.iter().enumerate() {
            if !earlier.insert(scalar.value) {
                let mut step = format!("/{}", labels.list[index].text);
                push_predicate(&mut step, ".", &values.get(position).value);
                let error = Error::new(ErrorKind::Duplicate, "this value is there twice");
                self.tolerate(WarningKind::Duplicate, error.under(&step))?;
            }
        }
        Ok(())
    }
}

/// Whether `body` is known to be configuration. Only the datastore's field for it can tell.
#[inline]
pub(super) fn is_configuration(root: &RootTable, body: &dyn Node, placement: &Placement) -> bool {
    let member = || {
        let layout = root.schema?.datastore_table()?.layout();
        let module = body.table().def.module.map(|module| module.name);
        Some(&layout.members[layout.labels.find(module, placement.name)?])
    };
    placement.kind == DocumentKind::Container && member().is_some_and(|own| !own.starts_state())
}
