//! Reads a document: its name, its ancestors with their keys, and then its content.

use super::key::{Child, unknown_step};
use super::repeats::is_configuration;
use super::seen::Seen;
use super::{At, Reader};
use crate::codec::frame::address_of;
use crate::codec::{PlainKey, SidCursor, Source};
use crate::model::schema::{DocumentKind, Labels, Level, Lone, Member, RootTable, Target};
use crate::model::tree::{Node, Root, push_predicate};
use crate::model::value::Scalar;
use crate::{AnyData, Error, ErrorKind, Result, WarningKind};

/// What was found on the way to a document's content.
#[derive(Default)]
pub(super) struct Trail {
    /// The keys of the ancestors, each with the member that typed it.
    pub(super) keys: Vec<(&'static Member, Scalar<'static>)>,
    /// The document's own name was reached.
    pub(super) is_named: bool,
}

impl At<'_> {
    /// Makes this the place of `body`, which is the one node of a document that stands at `top`.
    #[inline]
    pub(super) fn enter_body(
        &mut self,
        table: &RootTable,
        body: &dyn Node,
        lone: &Lone,
        top: &Self,
    ) {
        let kind = lone.placement.kind;
        self.in_message = kind != DocumentKind::Container;
        self.in_config =
            top.anydata_module.is_none() && is_configuration(table, body, lone.placement);
        if matches!(kind, DocumentKind::Input | DocumentKind::Output) {
            self.place = self.place.inside(kind);
        }
    }
}

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    pub(super) fn document(&mut self, root: &mut dyn Root, at: &At<'j>) -> Result<()> {
        if let Some((top, lone)) = root.root_table().lone()
            && root.frame().is_none()
            && let Some(outcome) = self.lone_node(root, top, lone, at)
        {
            return outcome;
        }
        self.any_document(root, at)
    }

    /// The fast path for a document that is one node. `None`, with nothing read, if its key is not
    /// written as we would write it.
    #[inline]
    fn lone_node(
        &mut self,
        root: &mut dyn Root,
        top: &'static Level,
        lone: &Lone,
        at: &At<'j>,
    ) -> Option<Result<()>> {
        let (start, warned, table) = (self.source.mark(), self.warnings.len(), root.root_table());
        let mut inside = Self::below(at, &top.labels, 0, 0);
        let opened = self.source.open_node(&top.labels).ok();
        let named = opened.and_then(|mut open| {
            let is_named = self
                .source
                .expected_key(&mut open, &top.labels.list[0], None)
                || self.other_lone_key(&mut open, &top.labels, at, &mut inside);
            is_named.then_some(open)
        });
        let (Some(mut open), Some(node)) = (named, root.root_body_mut()) else {
            self.source.rewind(start);
            return None;
        };
        inside.enter_body(table, node, lone, at);
        let mark = self.source.mark();
        let outcome = self.node_of(lone.layout, node, &lone.layout.labels, &inside, None);
        if let Err(error) = outcome {
            return Some(Err(self.locate(error, mark).under(&step_into(top, 0, &[]))));
        }
        self.place_warnings(warned, mark);
        self.prefix_warnings(warned, || step_into(top, 0, &[]));
        if self.source.plain_close(&mut open) {
            return Some(Ok(()));
        }
        let rest = self.rest_of_level(root, top, (open, None, true), &mut Trail::default(), at);
        Some(rest.map_err(|error| self.locate(error, start)))
    }

    /// Takes the only one of `labels` after white space, or as a SID, which it notes in `inside`.
    #[inline(never)]
    fn other_lone_key(
        &mut self,
        open: &mut S::Open,
        labels: &'static Labels,
        at: &At<'j>,
        inside: &mut At<'j>,
    ) -> bool {
        if Self::IS_CBOR {
            inside.place = at.place.child(labels, 0);
        }
        let delta = inside
            .place
            .sid()
            .map(|sid| sid.wrapping_sub(at.sid) as i64);
        let key = self.source.plain_key(open, labels, 0, &[delta]);
        key.map(|key| inside.sid = at.sid_of(key)).is_some()
    }

    #[inline(never)]
    fn any_document(&mut self, root: &mut dyn Root, at: &At<'j>) -> Result<()> {
        let at = &At {
            in_config: at.anydata_module.is_none(),
            ..*at
        };
        if let Some(frame) = root.frame_mut() {
            return self.frame(frame, at);
        }
        let table = root.find_schema(&self.scope.schemas)?;
        if let (Some(datastore), Some(node)) = (table.datastore(), root.root_body_mut()) {
            return self.node(node, &datastore.layout().labels, at, false);
        }
        let (mark, warned) = (self.source.mark(), self.warnings.len());
        let mut trail = Trail::default();
        let error = match self.named_document(root, &mut trail, at) {
            Ok(()) => return Ok(()),
            Err(error) => self.locate(error, mark),
        };
        if !table.open || error.is_fatal() {
            return Err(error);
        }
        self.warnings.truncate(warned);
        self.source.rewind(mark);
        let message = self.unknown_message(root, error, trail.is_named, at)?;
        root.select_unknown(message);
        Ok(())
    }

    fn named_document(
        &mut self,
        root: &mut dyn Root,
        trail: &mut Trail,
        at: &At<'j>,
    ) -> Result<()> {
        let top = root.root_table().top();
        self.level(root, top, trail, at)?;
        if trail.keys.is_empty() {
            return Ok(());
        }
        self.set_ancestor_keys(root, &trail.keys)
    }

    /// A message that the enum `root` refused with `error`. It is right if another set has it.
    #[cold]
    fn unknown_message(
        &mut self,
        root: &dyn Root,
        mut error: Error,
        is_named: bool,
        at: &At<'j>,
    ) -> Result<AnyData> {
        let (mark, warned) = (self.source.mark(), self.warnings.len());
        let own = root.root_table();
        let messages = self.scope.schemas.iter().flat_map(|schema| schema.messages);
        let siblings = messages
            .map(|ty| ty.root())
            .filter(|other| other.open && !std::ptr::eq(*other, own));
        let is_foreign = error.kind() == ErrorKind::UnknownNode && !is_named;
        for other in siblings.filter(|other| is_foreign && other.kind() == own.kind()) {
            let (mut message, mut trail) = (other.blank(), Trail::default());
            match self.named_document(&mut *message, &mut trail, at) {
                Ok(()) => return Ok(AnyData::typed(message)),
                Err(closer) if trail.is_named => error = closer,
                Err(_) => {}
            }
            self.warnings.truncate(warned);
            self.source.rewind(mark);
        }
        self.tolerate(WarningKind::of_kept(&error), error)?;
        self.raw_nodes(at)
    }

    /// Reads the top of a document or the inside of an ancestor: any keys, and one other node.
    fn level(
        &mut self,
        root: &mut dyn Root,
        level: &'static Level,
        trail: &mut Trail,
        at: &At<'j>,
    ) -> Result<()> {
        let labels = &level.labels;
        let mut open = self.source.open_node(labels)?;
        let mut first = self.source.plain_key(&mut open, labels, 0, &[]);
        let mut has_content = false;
        if let Some((index, _)) = first.take_if(|_| level.key_count == 0) {
            self.enter(root, level, index, trail, Self::below(at, labels, index, 0))?;
            if self.source.plain_close(&mut open) {
                return Ok(());
            }
            has_content = true;
        }
        self.rest_of_level(root, level, (open, first, has_content), trail, at)
    }

    /// Goes on inside `open`, with the key `next` if that was read.
    #[inline(never)]
    pub(super) fn rest_of_level(
        &mut self,
        root: &mut dyn Root,
        level: &'static Level,
        (mut open, mut next, mut has_content): (S::Open, Option<PlainKey>, bool),
        trail: &mut Trail,
        at: &At<'j>,
    ) -> Result<()> {
        let (labels, mut seen) = (&level.labels, Seen::default());
        let is_stored = |root: &dyn Root| {
            at.anydata_module.is_none() && root.root_table().stored_body().is_some()
        };
        let top = At {
            in_config: true,
            ..*at
        };
        loop {
            let child = match next.take() {
                Some((index, _)) => Child::Known(index, 0),
                None => self.next_child(&mut open, labels, &[], 0, at)?,
            };
            let mark = self.source.mark();
            let (index, sid) = match child {
                Child::Known(index, sid) => (index, sid),
                Child::Unknown(name, _) if is_stored(root) && Self::is_wrapper(&name, &top) => {
                    let content =
                        |reader: &mut Self, at: &At<'j>| reader.level(root, level, trail, at);
                    return self.unwrapped(&name, !has_content, &mut open, &top, content);
                }
                Child::Unknown(_, sid @ 1..)
                    if is_stored(root) && self.subtree_of(root, sid, &top)? =>
                {
                    has_content = true;
                    continue;
                }
                Child::Unknown(name, sid) => {
                    let error = Self::unknown_node(&name, sid, labels).under(&unknown_step(&name));
                    return Err(self.locate(error, mark));
                }
                Child::End => break,
            };
            let is_repeat = match index < level.key_count {
                true => seen.contains(index),
                false => std::mem::replace(&mut has_content, true),
            };
            if is_repeat {
                let error = more_than_one().under(&labels.list[index].step());
                return Err(self.locate(error, mark));
            }
            if index < level.key_count {
                seen.insert(index);
            }
            self.enter(
                root,
                level,
                index,
                trail,
                Self::below(at, labels, index, sid),
            )?;
        }
        let absent = match (0..level.key_count).find(|&index| !seen.contains(index)) {
            Some(index) => format!("the key {} is absent", labels.list[index].name),
            None if has_content => return Ok(()),
            None => match &labels.list[level.key_count..] {
                [only] => format!("the node {} is absent", only.text),
                _ => "there is no message here".into(),
            },
        };
        Err(Error::new(ErrorKind::Missing, absent))
    }

    /// As [`subtree`](Self::subtree), for a document that is one container.
    #[cold]
    fn subtree_of(&mut self, root: &mut dyn Root, sid: u64, at: &At<'j>) -> Result<bool> {
        let (table, warned) = (root.root_table(), self.warnings.len());
        let (Some((top, lone)), Some(node)) = (table.lone(), root.root_body_mut()) else {
            return Ok(false);
        };
        let inside = At {
            in_config: is_configuration(table, node, lone.placement),
            ..Self::below(at, &top.labels, 0, sid)
        };
        let outcome = self.subtree(node, sid, &inside);
        self.prefix_warnings(warned, || step_into(top, 0, &[]));
        outcome.map_err(|error| error.under(&step_into(top, 0, &[])))
    }

    /// Reads the value of the name at `index` of `level`, which stands at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter(
        &mut self,
        root: &mut dyn Root,
        level: &'static Level,
        index: usize,
        trail: &mut Trail,
        at: At<'j>,
    ) -> Result<()> {
        let (mark, warned, known_keys) =
            (self.source.mark(), self.warnings.len(), trail.keys.len());
        let outcome = match &level.targets[index] {
            Target::Body(body) => {
                trail.is_named = true;
                self.body(root, *body, at)
            }
            target => self.ancestor_or_key(root, target, trail, &at),
        };
        if outcome.is_ok() && self.warnings.len() == warned {
            return Ok(());
        }
        let step = step_into(level, index, &trail.keys[known_keys..]);
        outcome.map_err(|error| self.locate(error, mark).under(&step))?;
        self.place_warnings(warned, mark);
        self.prefix_warnings(warned, || step);
        Ok(())
    }

    #[inline(never)]
    fn ancestor_or_key(
        &mut self,
        root: &mut dyn Root,
        target: &'static Target,
        trail: &mut Trail,
        at: &At<'j>,
    ) -> Result<()> {
        match target {
            Target::Body(_) => unreachable!("a message is no ancestor"),
            _ if self.source.has_attributes() => Err(Error::new(
                ErrorKind::UnknownAnnotation,
                "a message's ancestors take no attributes",
            )),
            Target::Key(key) => self.ancestor_key(key, trail),
            Target::Ancestor {
                list: false,
                inside,
            } => self.level(root, inside, trail, at),
            Target::Ancestor { list: true, inside } => self.only_entry(root, inside, trail, at),
        }
    }

    fn only_entry(
        &mut self,
        root: &mut dyn Root,
        inside: &'static Level,
        trail: &mut Trail,
        at: &At<'j>,
    ) -> Result<()> {
        let misshapen = || Error::new(ErrorKind::Shape, "expected an array of one entry");
        let mut items = self.source.open_items()?.ok_or_else(misshapen)?;
        if !self.source.next_item(&mut items)? {
            return Err(misshapen());
        }
        self.level(root, inside, trail, at)?;
        match self.source.next_item(&mut items)? {
            true => Err(more_than_one()),
            false => Ok(()),
        }
    }

    fn ancestor_key(&mut self, key: &'static Member, trail: &mut Trail) -> Result<()> {
        let Some(ty) = key.leaf_type() else {
            unreachable!("a key is a leaf");
        };
        self.value(ty, Some(key.field.module), |scalar| {
            trail.keys.push((key, scalar.into_owned()))
        })
    }

    #[inline]
    fn body(&mut self, root: &mut dyn Root, index: usize, mut at: At<'j>) -> Result<()> {
        root.select_body(index);
        let root_table = root.root_table();
        let Some(node) = root.root_body_mut() else {
            unreachable!("the body was just selected");
        };
        let table = node.table();
        if let Some(placement) = table.def.placement {
            at.in_message = placement.kind != DocumentKind::Container;
            at.in_config = at.in_config && is_configuration(root_table, node, placement);
            if Self::IS_CBOR {
                at.place = at.place.inside(placement.kind);
            }
        }
        let layout = table.layout();
        self.node_of(layout, node, &layout.labels, &at, None)
    }

    /// Reads the children of the message that `root` holds, whose name the input does not have.
    pub(super) fn bare_body(&mut self, root: &mut dyn Root, at: &At<'j>) -> Result<()> {
        let address = address_of(root).unwrap_or_default();
        let Some(node) = root.root_body_mut() else {
            return Err(Error::new(
                ErrorKind::UnknownNode,
                "the message is not in the schema",
            ));
        };
        let at = At {
            place: SidCursor::Unassigned,
            in_message: true,
            ..*at
        };
        let warned = self.warnings.len();
        let labels = &node.table().layout().labels;
        let outcome = self.node(node, labels, &at, false);
        self.prefix_warnings(warned, || address.to_string());
        outcome.map_err(|error| error.under(&address.to_string()))
    }

    pub(super) fn set_ancestor_keys(
        &self,
        root: &mut dyn Root,
        keys: &[(&Member, Scalar<'_>)],
    ) -> Result<()> {
        let Some(node) = root.root_body_mut() else {
            return Ok(());
        };
        for own in &node.table().layout().ancestor_keys {
            let id = |key: &Member| (key.field.rules.ancestor, key.field.name);
            let (Some((typed_by, scalar)), Some(ty)) = (
                keys.iter().find(|key| id(key.0) == id(own)),
                own.leaf_type(),
            ) else {
                continue;
            };
            if typed_by.has_type_of(own) {
                own.put(node, scalar.borrowed());
            } else {
                let context =
                    crate::model::value::Context::of_json(self.scope, Some(own.field.module));
                own.put(node, ty.parse(&scalar.value.to_text(), &context)?);
            }
        }
        Ok(())
    }
}

/// The step of a path for the name at `index` of `level`, with those of `keys` that are its own.
#[cold]
fn step_into(level: &Level, index: usize, keys: &[(&Member, Scalar<'_>)]) -> String {
    let mut step = level.labels.list[index].step();
    if let Target::Ancestor { inside, .. } = &level.targets[index] {
        let own = keys.iter().filter(|(key, _)| inside.has_key(key));
        own.for_each(|(key, scalar)| push_predicate(&mut step, key.field.name, &scalar.value));
    }
    step
}

fn more_than_one() -> Error {
    Error::new(
        ErrorKind::Duplicate,
        "a document holds one message, and each of its keys once",
    )
}
