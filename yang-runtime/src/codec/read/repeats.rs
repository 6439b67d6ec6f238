//! Checks that no value is twice in a leaf-list of configuration (RFC 7950 section 7.7).

use foldhash::{HashSet, HashSetExt};

use super::Reader;
use crate::codec::Source;
use crate::model::schema::{DocumentKind, Label, Member, Placement, RootTable};
use crate::model::tree::{Node, Ref, may_repeat, push_predicate};
use crate::{Error, ErrorKind, Result, WarningKind};

impl<'a, S: Source<'a>> Reader<'_, S> {
    /// Checks the leaf-list `member`. XML may scatter its values, so `node` must be complete.
    pub(super) fn require_distinct(
        &mut self,
        node: &dyn Node,
        member: &Member,
        label: &Label,
    ) -> Result<()> {
        let values = match member.get(node) {
            Some(Ref::LeafList(values)) if may_repeat(values) => values,
            _ => return Ok(()),
        };
        let mut earlier = HashSet::with_capacity(values.len());
        for (position, scalar) in values.iter().enumerate() {
            if !earlier.insert(scalar.value) {
                let mut step = label.step();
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
