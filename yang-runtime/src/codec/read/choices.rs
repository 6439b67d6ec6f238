//! Reads the names of choices and cases, which some senders put around the nodes in them.

use super::key::Child;
use super::node::Site;
use super::seen::Seen;
use super::{At, Reader};
use crate::codec::source::too_deep;
use crate::codec::{Key, Source};
use crate::model::schema::{Branch, Labels, Member, Shape};
use crate::model::tree::Node;
use crate::{Error, ErrorKind, Name, Result, WarningKind};

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    /// Looks ahead at the name of the value's first child, without its module. `Some(None)` if it
    /// has no such name, and `None` if it cannot have children.
    pub(super) fn first_key(&mut self) -> Option<Option<String>> {
        let (mark, no_labels) = (self.source.mark(), Labels::default());
        let open = self.source.open_node(&no_labels);
        let key = open.and_then(|mut open| self.source.next_key(&mut open, &no_labels));
        self.source.rewind(mark);
        Some(match key.ok()? {
            Key::Text(text) => Some(Name::from_json(&text).name().into()),
            Key::Element(_, name) => Some(name.into()),
            _ => None,
        })
    }

    /// Whether the value is the content of a choice or case of `node` with this name.
    #[cold]
    pub(super) fn is_choice(&mut self, node: &dyn Node, name: &Name) -> bool {
        let is_it = |module: &crate::Module, own: &str| {
            let is_bare = name.owner().is_none()
                || (Self::IS_XML
                    && name.module() == node.table().def.module.map(|module| module.name));
            own == name.name() && (is_bare || name.module() == Some(module.name))
        };
        let is_named = |branch: &Branch| {
            is_it(branch.choice.module, branch.choice.name)
                || is_it(branch.case.module, branch.case.name)
        };
        let members = &node.table().layout().members;
        self.options.lenient
            && members
                .iter()
                .any(|member| member.route.iter().any(is_named))
            && self.first_key().is_some()
    }

    /// Reads the children of such a value into `node`.
    #[cold]
    pub(super) fn choice(
        &mut self,
        node: &mut dyn Node,
        labels: &'static Labels,
        name: &str,
        seen: &mut Seen,
        at: &At<'j>,
    ) -> Result<()> {
        let at = At {
            depth: at.depth + 1,
            ..*at
        };
        if at.depth >= self.options.max_depth {
            return Err(too_deep(self.source.offset_of(self.source.mark())));
        }
        let reason = format!("{name} is a choice or case, and those are no part of the data");
        let error = Error::new(ErrorKind::UnknownNode, reason).under(&format!("/{name}"));
        self.tolerate(
            WarningKind::ChoiceAsNode,
            self.locate(error, self.source.mark()),
        )?;
        let members = &node.table().layout().members;
        let mut open = self.source.open_node(labels)?;
        loop {
            match self.next_child(&mut open, labels, members, 0, &at)? {
                Child::Known(index, _) if self.is_case_of(&members[index]) => {
                    self.choice(node, labels, labels.list[index].name, seen, &at)?;
                }
                Child::Known(index, sid) => {
                    let site = Site {
                        member: &members[index],
                        labels,
                        index,
                        sid,
                        parent: &at,
                    };
                    self.child(node, &site, seen)?;
                }
                Child::Unknown(name, _) if self.is_choice(node, &name) => {
                    self.choice(node, labels, name.name(), seen, &at)?;
                }
                Child::Unknown(name, sid) => {
                    self.unknown_child(node, labels, name, sid, &at, false)?;
                }
                Child::End => return Ok(()),
            }
        }
    }

    /// Whether the value is not `member` itself, but a case around it that has the same name.
    fn is_case_of(&mut self, member: &Member) -> bool {
        let name = member.field.name;
        if !member.route.iter().any(|branch| branch.case.name == name) {
            return false;
        }
        let Some(first) = self.first_key().flatten() else {
            return false;
        };
        match (&member.shape, member.table()) {
            (Shape::Any, _) => first == name,
            (_, Some(table)) => first == name && table.layout().labels.named(name).count() == 0,
            (_, None) => true,
        }
    }
}
