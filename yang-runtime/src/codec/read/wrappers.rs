//! Reads what may stand at the top of stored data in place of its top-level nodes: a protocol's
//! wrapper around them, or in CBOR the SID of a node further down.

use super::node::Site;
use super::seen::Seen;
use super::{At, Reader};
use crate::codec::{Key, Source};
use crate::model::path::PathStep;
use crate::model::schema::{Labels, Layout, Module, Shape};
use crate::model::tree::attributes::NETCONF;
use crate::model::tree::{Mut, Node};
use crate::{Error, ErrorKind, Name, Path, Result};

pub(crate) static RESTCONF: Module =
    Module::new("ietf-restconf", "urn:ietf:params:xml:ns:yang:ietf-restconf");

static NMDA: Module = Module::new(
    "ietf-netconf-nmda",
    "urn:ietf:params:xml:ns:yang:ietf-netconf-nmda",
);

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    /// Whether `name` is the `data` or `config` of RFC 6241, 8040 or 8526 around a whole input.
    /// Scripts often leave its namespace out.
    pub(super) fn is_wrapper(name: &Name, at: &At<'j>) -> bool {
        let is_of = |module: &Module| {
            name.owner() == Some(module.name) || name.namespace() == Some(module.namespace)
        };
        let is_netconf =
            is_of(&NETCONF) || is_of(&NMDA) || (Self::IS_XML && name.owner().is_none());
        at.depth == 0
            && at.in_config
            && match name.name() {
                "data" => is_netconf || is_of(&RESTCONF),
                "config" => is_netconf,
                _ => false,
            }
    }

    /// Reads the inside of the wrapper that the source is at by `content`, and then the end of
    /// `top`, whose only child it must be.
    #[cold]
    pub(super) fn unwrapped(
        &mut self,
        name: &Name,
        is_first: bool,
        top: &mut S::Open,
        at: &At<'j>,
        content: impl FnOnce(&mut Self, &At<'j>) -> Result<()>,
    ) -> Result<()> {
        let mark = self.source.mark();
        let not_alone = |reader: &Self| {
            let reason = format!("the wrapper {name} must stand around all of the data");
            reader.locate(Error::new(ErrorKind::Shape, reason), mark)
        };
        if !is_first {
            return Err(not_alone(self));
        }
        // They are checked, and go with the wrapper.
        self.attribute_annotations(true)?;
        content(self, &At { depth: 1, ..*at })?;
        match self.source.next_key(top, &Labels::default())? {
            Key::End => Ok(()),
            _ => Err(not_alone(self)),
        }
    }

    /// Reads the value of a SID at the top whose node is further down (RFC 9254 section 4), into
    /// the containers on the way to it. False, with nothing read, if `top` has no such node.
    #[cold]
    pub(super) fn subtree(&mut self, top: &mut dyn Node, sid: u64, at: &At<'j>) -> Result<bool> {
        let item = self.scope.sid_tables().find_map(|table| table.item(sid));
        let path = item.and_then(|item| Path::from_resource(item).ok());
        let mut steps = path.as_ref().map_or(&[][..], Path::steps);
        if let (Some(placement), [own, below @ ..]) = (top.table().def.placement, steps) {
            let module = top.table().def.module.map(Module::name);
            let is_own = (own.module(), own.name()) == (module, placement.name);
            steps = if is_own { below } else { &[] };
        }
        let Some(indexes) = members_on(top.table().layout(), steps) else {
            return Ok(false);
        };
        self.descend(top, &indexes, sid, at).map(|()| true)
    }

    fn descend(
        &mut self,
        node: &mut dyn Node,
        indexes: &[usize],
        sid: u64,
        parent: &At<'j>,
    ) -> Result<()> {
        let (layout, index) = (node.table().layout(), indexes[0]);
        let site = Site {
            member: &layout.members[index],
            labels: &layout.labels,
            index,
            sid,
            parent,
        };
        if indexes.len() == 1 {
            let mut seen = Seen::default();
            if site.member.content(node).is_some() {
                seen.insert(index);
            }
            return self.child(node, &site, &mut seen);
        }
        let (mark, warned) = (self.source.mark(), self.warnings.len());
        let Shape::Container(table) = site.member.shape else {
            let reason = format!(
                "the node with the SID {sid} is in an entry of this list, so it can only be read \
                 as a `Resource`, whose path has the keys"
            );
            let error = Error::new(ErrorKind::Missing, reason).under(&site.step());
            return Err(self.locate(error, mark));
        };
        self.admit(node, &site, false)?;
        let Mut::Node(slot) = site.member.select(node) else {
            unreachable!("a container's field holds a node");
        };
        let at = Self::below_member(&site);
        let outcome = self.descend(slot.get_or_insert(table), &indexes[1..], sid, &at);
        self.prefix_warnings(warned, || site.step());
        outcome.map_err(|error| error.under(&site.step()))
    }
}

/// The index of each data node on the path of a SID's item, which may name choices and cases too.
fn members_on(mut layout: &'static Layout, mut steps: &[PathStep]) -> Option<Vec<usize>> {
    let mut indexes = Vec::new();
    loop {
        let is_next = |names: &[(&Module, &str)]| {
            let mut pairs = names.iter().zip(steps);
            names.len() <= steps.len()
                && pairs.all(|((module, name), step)| {
                    (step.module(), step.name()) == (Some(module.name), name)
                })
        };
        let labels = layout.labels.list.iter().enumerate();
        let (index, length) = labels
            .filter_map(|(index, label)| {
                let own = [(label.module, label.name)];
                let spellings = [[&*label.via, &own].concat(), own.to_vec()];
                let found = spellings.into_iter().find(|names| is_next(names))?;
                Some((index, found.len()))
            })
            .max_by_key(|(_, length)| *length)?;
        indexes.push(index);
        steps = &steps[length..];
        if steps.is_empty() {
            return Some(indexes);
        }
        layout = layout.members[index].table()?.layout();
    }
}
