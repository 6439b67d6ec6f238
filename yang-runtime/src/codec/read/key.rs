//! From the name or SID on the wire to a child in the table.

use std::fmt::Write;

use yang_syntax::Quoted;

use super::{At, Reader};
use crate::codec::{Key, SidCursor, Source};
use crate::model::help::Help;
use crate::model::schema::{Labels, Member};
use crate::{Error, ErrorKind, Name, Result, WarningKind};

/// What the next key stands for.
pub(super) enum Child {
    /// The label's index, and the key's SID or 0.
    Known(usize, u64),
    Unknown(Name, u64),
    End,
}

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    /// `members` are those of the labels, if they have any.
    #[inline(never)]
    pub(super) fn next_child(
        &mut self,
        open: &mut S::Open,
        labels: &'static Labels,
        members: &[Member],
        expected: usize,
        at: &At<'j>,
    ) -> Result<Child> {
        let sid = match self.source.next_key(open, labels)? {
            Key::Known(index) => return Ok(Child::Known(index, 0)),
            Key::End => return Ok(Child::End),
            Key::Text(text) => return self.misnamed(Name::from_json(&text), labels, members, at),
            Key::Element(namespace, name) => {
                let name = match namespace {
                    Some(namespace) => self.scope.name_in_namespace(namespace, name),
                    None => Name::from_parts(None, None, name),
                };
                return self.misnamed(name, labels, members, at);
            }
            Key::Delta(delta) => delta + i128::from(at.sid),
            Key::Sid(sid) => sid.into(),
        };
        let Some(sid) = i64::try_from(sid)
            .ok()
            .filter(|&sid| sid > 0)
            .map(i64::unsigned_abs)
        else {
            let error = Error::new(
                ErrorKind::Shape,
                format!("a key comes to {sid}, which is no SID"),
            );
            return Err(self.locate(error, self.source.mark()));
        };
        Ok(match at.place.find(labels, sid, expected) {
            Some((index, _)) => Child::Known(index, sid),
            None => Child::Unknown(Name::from_parts(None, None, &sid.to_string()), sid),
        })
    }

    /// Where the child with the label at `index` stands.
    #[inline]
    pub(super) fn below(at: &At<'j>, labels: &'static Labels, index: usize, sid: u64) -> At<'j> {
        At {
            depth: at.depth + 1,
            place: match sid {
                _ if !Self::IS_CBOR => SidCursor::Unassigned,
                0 => at.place.named_child(labels, index),
                _ => at.place.child(labels, index),
            },
            sid,
            in_message: at.in_message,
            in_config: at.in_config,
            anydata_module: None,
        }
    }

    /// Looks for the one child that a name which no label has can mean.
    #[cold]
    fn misnamed(
        &mut self,
        name: Name,
        labels: &'static Labels,
        members: &[Member],
        at: &At<'_>,
    ) -> Result<Child> {
        let of_anydata = at
            .anydata_module
            .filter(|_| !Self::IS_XML && name.owner().is_none());
        if let Some(index) =
            of_anydata.and_then(|module| labels.find(Some(module.name), name.name()))
        {
            return Ok(Child::Known(index, 0));
        }
        // In XML, a forgotten namespace shows as the parent's, which may be a forgotten one too.
        let around =
            [labels.parent, at.anydata_module].map(|module| module.map(|module| module.namespace));
        let forgotten = self.misnamed.as_ref().and_then(|taken| taken.1.namespace());
        let is_inherited =
            |namespace| around.contains(&Some(namespace)) || forgotten == Some(namespace);
        let is_bare =
            name.owner().is_none() || (Self::IS_XML && name.namespace().is_some_and(is_inherited));
        let has_grouping_module = |index: &usize| {
            let grouping = members
                .get(*index)
                .and_then(|member| member.field.rules.grouping_of);
            grouping.is_some_and(|module| name.module() == Some(module.name))
        };
        let mut meanings = labels
            .named(name.name())
            .filter(|index| is_bare || has_grouping_module(index));
        match (meanings.next(), meanings.next()) {
            (Some(index), None) if self.options.lenient => {
                let error = Self::unknown_node(&name, 0, labels).under(&labels.list[index].step());
                self.tolerate(
                    WarningKind::WrongPrefix,
                    self.locate(error, self.source.mark()),
                )?;
                Ok(self.taken_for(index, &name))
            }
            (None, _) if self.options.lenient => self.renamed_node(&name, is_bare, labels),
            _ => Ok(Child::Unknown(name.clone(), 0)),
        }
    }

    /// The error for a child that no label stands for.
    #[cold]
    pub(super) fn unknown_node(name: &Name, sid: u64, labels: &'static Labels) -> Error {
        let error = Error::new(ErrorKind::UnknownNode, no_such_node(name, sid, labels));
        match sid {
            0 => error.with_help(Help::for_node(name, labels, Self::IS_XML)),
            _ => error,
        }
    }
}

/// The step of a path to a child that no label stands for.
pub(super) fn unknown_step(name: &Name) -> String {
    const SHOWN: usize = 200;
    let mut step = String::with_capacity(96);
    let _ = write!(step, "/{name}");
    if step.len() > SHOWN
        && let Some((end, _)) = step.char_indices().nth(1 + SHOWN)
    {
        step.truncate(end);
    }
    step
}

fn no_such_node(name: &Name, sid: u64, labels: &Labels) -> String {
    let shown = compact_str::format_compact!("{name}");
    let shown = Quoted(&shown);
    match labels
        .named(name.name())
        .next()
        .map(|index| &labels.list[index])
    {
        _ if sid != 0 => format!("the SID tables have no node here with the SID {sid}"),
        Some(label) => format!(
            "there is no node {shown} here; the node {} that is here belongs to the module {}",
            label.name, label.module.name
        ),
        None => {
            let mut reason = String::with_capacity(shown.0.len() + 32);
            let _ = write!(reason, "there is no node {shown} here");
            reason
        }
    }
}
