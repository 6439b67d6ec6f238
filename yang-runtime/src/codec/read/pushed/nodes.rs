//! Fills nodes, lists and leaves as serde pushes their content.

use serde::de::{self, EnumAccess, IgnoredAny, MapAccess, SeqAccess};

use super::receiver::{Receive, Receiver, Simple};
use super::transcript::Transcript;
use super::{Rest, Stream};
use crate::codec::Atom;
use crate::codec::cbor::CborSource;
use crate::codec::cbor::head::{ARRAY, MAP};
use crate::codec::json::JsonSource;
use crate::codec::read::annotations::NO_LABELS;
use crate::codec::read::direct::put_atom;
use crate::codec::read::list::{refuse_late_repeat, repeated_keys};
use crate::codec::read::mandatory::is_settled;
use crate::codec::read::node::{Seen, Site};
use crate::codec::read::{At, Goal, Reader};
use crate::codec::source::too_deep;
use crate::model::name_index::same_name;
use crate::model::schema::{Labels, Layout, Level, Lone, Shape};
use crate::model::tree::{Admission, ListOf, Mut, Node, Root, entry_step};
use crate::model::value::scan::run_length;
use crate::model::value::{Characters, Context};
use crate::{Encoding, Error, Result};

/// The methods of a [`Receiver`] for the kinds of value that it has `self.pull` read.
macro_rules! pulled {
    ($($method:ident: $access:ident),*) => {$(
        #[cold]
        fn $method<A: $access<'de>>(self, access: A) -> Result<Self::Output, A::Error> {
            self.pull(|transcript| transcript.$method(access))
        }
    )*};
}

/// The one node of a document, under its name.
pub(super) struct Top<'p, 'j> {
    pub(super) stream: &'p Stream<'j>,
    pub(super) root: &'p mut dyn Root,
    pub(super) lone: (&'static Level, &'static Lone),
    pub(super) at: &'p At<'j>,
}

impl Top<'_, '_> {
    fn pull<E>(
        self,
        write: impl FnOnce(&mut Transcript) -> Result<(), E>,
    ) -> Result<Result<()>, E> {
        self.stream
            .pull_value(write, Goal::Document(self.root), self.at)
    }
}

impl<'de> Receiver<'de> for Top<'_, '_> {
    type Output = Result<()>;

    pulled!(array: SeqAccess, tagged: EnumAccess);

    fn simple<E: de::Error>(self, value: Simple<'_>) -> Result<Result<()>, E> {
        self.pull(|transcript| transcript.simple(value))
    }

    fn map<A: MapAccess<'de>>(self, mut members: A) -> Result<Result<()>, A::Error> {
        let Self {
            stream,
            root,
            lone: (level, lone),
            at,
        } = self;
        let table = root.root_table();
        let Some(node) = root.root_body_mut() else {
            unreachable!("a document that is one node has it");
        };
        let mut inside = stream.below(at, &level.labels, 0);
        inside.enter_body(table, node, lone, at);
        let (mut top, mut body) = (
            Inside::new(stream, node, lone.layout, &level.labels, at),
            None,
        );
        while let Some(has_label) = members.next_key_seed(Receive(Key(&mut top)))? {
            // Only the first key can be the node's.
            top.labels = &NO_LABELS;
            if !has_label {
                top.other_value(&mut members)?;
                continue;
            }
            let mut content =
                Inside::new(stream, top.node, lone.layout, &lone.layout.labels, &inside);
            members.next_value_seed(Receive(&mut content))?;
            body = Some(
                content
                    .outcome()
                    .map_err(|error| error.under(&level.labels.list[0].step())),
            );
        }
        let others = top.others.take();
        drop(top);
        let goal = match (body, &others) {
            (Some(Ok(())), Some(_)) => Goal::Rest(Rest::BesideBody(root)),
            (Some(outcome), _) => return Ok(outcome),
            (None, _) => Goal::Document(root),
        };
        Ok(others
            .unwrap_or_else(|| Others::new(stream))
            .pull(stream, goal, at))
    }
}

/// A node whose children are pushed. The receivers of its keys and values are only references to
/// it, since the format moves them from call to call.
pub(super) struct Inside<'p, 'j> {
    stream: &'p Stream<'j>,
    node: &'p mut dyn Node,
    layout: &'static Layout,
    labels: &'static Labels,
    at: &'p At<'j>,
    /// That of the member that is being read, and between two the one that most likely comes next.
    index: usize,
    seen: Seen,
    others: Option<Box<Others>>,
    /// The first one.
    fault: Option<Error>,
}

impl<'p, 'j> Inside<'p, 'j> {
    #[inline]
    pub(super) fn new(
        stream: &'p Stream<'j>,
        node: &'p mut dyn Node,
        layout: &'static Layout,
        labels: &'static Labels,
        at: &'p At<'j>,
    ) -> Self {
        let (seen, others, fault) = Default::default();
        Self {
            stream,
            node,
            layout,
            labels,
            at,
            index: 0,
            seen,
            others,
            fault,
        }
    }

    #[inline]
    pub(super) fn outcome(&mut self) -> Result<()> {
        self.fault.take().map_or(Ok(()), Err)
    }

    #[inline]
    fn site(&self) -> Site<'p, 'j> {
        let (labels, index) = (self.labels, self.index);
        Site {
            member: &self.layout.members[index],
            labels,
            index,
            sid: 0,
            parent: self.at,
        }
    }

    /// True if there is no fault in it.
    #[inline]
    fn note(&mut self, outcome: Result<()>) -> bool {
        outcome.map_err(|error| self.fail(error)).is_ok()
    }

    #[cold]
    fn fail(&mut self, error: Error) {
        self.fault.get_or_insert(error);
    }

    /// Checks the member whose key was read. False if its value is to be passed over: after a
    /// fault, only keys are still of use.
    #[inline(never)]
    fn admit(&mut self) -> bool {
        let is_repeat = self.seen.contains(self.index);
        if self.fault.is_some() {
            return !is_repeat && self.index < self.layout.key_count;
        }
        let outcome = self
            .stream
            .reader()
            .admit(self.node, &self.site(), is_repeat);
        self.note(outcome)
    }

    /// Adds the value of the key without a label that was read last.
    #[cold]
    fn other_value<'de, A: MapAccess<'de>>(&mut self, members: &mut A) -> Result<(), A::Error> {
        let others = self.others.get_or_insert_with(|| Others::new(self.stream));
        others.count += 1;
        others.transcript.end_key();
        members.next_value_seed(Receive(&mut others.transcript))
    }

    #[inline(never)]
    fn finish(&mut self) {
        let Self {
            stream,
            layout,
            labels,
            at,
            ..
        } = *self;
        let outcome = match self.others.take() {
            _ if self.fault.is_some() => return,
            Some(others) => {
                let rest = Rest::Children(self.node, labels, self.seen.clone());
                others.pull(stream, Goal::Rest(rest), at)
            }
            None => stream
                .reader()
                .require(layout, self.node, labels, &self.seen, at),
        };
        self.note(outcome);
    }

    fn pull<E>(&mut self, write: impl FnOnce(&mut Transcript) -> Result<(), E>) -> Result<(), E> {
        let outcome = self
            .stream
            .pull_value(write, Goal::Node(self.node, self.labels), self.at)?;
        self.note(outcome);
        Ok(())
    }

    /// Stores a valid value of a leaf or leaf-list.
    #[inline]
    fn store(&mut self, value: Simple<'_>) -> bool {
        match (value, self.stream.is_json) {
            (Simple::Text(text), true) => self.store_json_text(text),
            (Simple::Integer(number), true) => self.store_json_number(number),
            (Simple::Text(text), false) => {
                self.store_other(Atom::Text(text, Characters::Unchecked))
            }
            (Simple::Integer(number), false) => self.store_other(Atom::Integer(number)),
            (Simple::Bool(flag), _) => self.store_other(Atom::Bool(flag)),
            (Simple::Bytes(bytes), false) => self.store_other(Atom::Bytes(bytes)),
            (Simple::Null, false) => self.store_other(Atom::Empty),
            _ => false,
        }
    }

    #[inline(never)]
    fn store_json_text(&mut self, text: &str) -> bool {
        let characters = match run_length::<true, 0>(text.as_bytes(), []) == text.len() {
            true => Characters::Ascii,
            false => Characters::Unchecked,
        };
        self.store_atom(Atom::Text(text, characters), Encoding::Json)
    }

    #[inline(never)]
    fn store_json_number(&mut self, number: i128) -> bool {
        self.store_atom(Atom::Integer(number), Encoding::Json)
    }

    #[inline(never)]
    fn store_other(&mut self, atom: Atom<'_>) -> bool {
        // A boolean is the same in JSON.
        self.store_atom(atom, Encoding::Cbor)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store_atom(&mut self, atom: Atom<'_>, encoding: Encoding) -> bool {
        let (member, job) = (&self.layout.members[self.index], self.stream.job);
        let context = Context::of_json(job.scope, Some(member.field.module));
        put_atom(
            self.node,
            member,
            (atom, None),
            encoding,
            &context,
            job.options,
        )
    }

    /// Reads the member's value, or with `is_item` one more of a leaf-list, from what `write` wrote.
    #[cold]
    fn pull_child<E>(
        &mut self,
        is_item: bool,
        write: impl FnOnce(&mut Transcript) -> Result<(), E>,
    ) -> Result<bool, E> {
        let write = |transcript: &mut Transcript| {
            let array = is_item.then(|| transcript.open(ARRAY));
            write(transcript)?;
            array
                .into_iter()
                .for_each(|start| transcript.close(start, 1));
            Ok(())
        };
        let rest = Rest::Child(self.node, self.labels, self.index);
        let outcome = self.stream.pull_value(write, Goal::Rest(rest), self.at)?;
        Ok(self.note(outcome))
    }
}

impl<'de> Receiver<'de> for &mut Inside<'_, '_> {
    type Output = ();

    pulled!(array: SeqAccess, tagged: EnumAccess);

    fn simple<E: de::Error>(self, value: Simple<'_>) -> Result<(), E> {
        self.pull(|transcript| transcript.simple(value))
    }

    #[inline]
    fn map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let (layout, options) = (self.layout, self.stream.job.options);
        if !options.further.mounts.is_empty() {
            self.stream.reader().declare(self.node);
        }
        if self.at.depth >= options.max_depth {
            self.fail(too_deep(0));
        }
        while let Some(has_label) = members.next_key_seed(Receive(Key(self)))? {
            if !has_label {
                self.other_value(&mut members)?;
                continue;
            }
            let index = self.index;
            let is_free = self.fault.is_none()
                && !self.seen.contains(index)
                && layout.members[index].route.is_empty();
            if !is_free && !self.admit() {
                members.next_value::<IgnoredAny>()?;
            } else if members.next_value_seed(Receive(Child(self)))? {
                self.seen.insert(index);
            }
            self.index = index + 1;
        }
        if self.others.is_some() || !is_settled(layout, &self.seen, self.at) {
            self.finish();
        }
        Ok(())
    }
}

/// The members of a map that have no label. They are pulled at its end.
struct Others {
    transcript: Transcript,
    count: usize,
}

impl Others {
    fn new(stream: &Stream<'_>) -> Box<Self> {
        let mut transcript = stream.transcript();
        transcript.open(MAP);
        Box::new(Self {
            transcript,
            count: 0,
        })
    }

    #[cold]
    fn pull<'j>(
        mut self: Box<Self>,
        stream: &Stream<'j>,
        goal: Goal<'_>,
        at: &At<'j>,
    ) -> Result<()> {
        self.transcript.close(0, self.count);
        stream.pull(&self.transcript, goal, at).map(drop)
    }
}

/// A key. True if it has a label, whose index it sets. Any other is written down.
struct Key<'k, 'p, 'j>(&'k mut Inside<'p, 'j>);

impl Key<'_, '_, '_> {
    #[cold]
    fn pull<E>(self, write: impl FnOnce(&mut Transcript) -> Result<(), E>) -> Result<bool, E> {
        let others = self
            .0
            .others
            .get_or_insert_with(|| Others::new(self.0.stream));
        write(&mut others.transcript).map(|()| false)
    }
}

impl<'de> Receiver<'de> for Key<'_, '_, '_> {
    type Output = bool;

    pulled!(array: SeqAccess, map: MapAccess, tagged: EnumAccess);

    #[inline]
    fn simple<E: de::Error>(self, value: Simple<'_>) -> Result<bool, E> {
        if let Simple::Text(text) = value {
            let (labels, index) = (self.0.labels, &mut self.0.index);
            let expected = labels.list.get(*index);
            if expected.is_some_and(|label| same_name(label.text.as_bytes(), text.as_bytes())) {
                return Ok(true);
            }
            if let Some(found) = labels.find_text(text) {
                *index = found;
                return Ok(true);
            }
        }
        self.pull(move |transcript| transcript.simple(value))
    }
}

/// The value of a member. True if it has no fault.
struct Child<'c, 'p, 'j>(&'c mut Inside<'p, 'j>);

impl Child<'_, '_, '_> {
    fn pull<E>(self, write: impl FnOnce(&mut Transcript) -> Result<(), E>) -> Result<bool, E> {
        self.0.pull_child(false, write)
    }

    fn values<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<bool, A::Error> {
        while let Some(is_valid) = items.next_element_seed(Receive(Item(self.0)))? {
            if !is_valid {
                return pass_over(items);
            }
        }
        Ok(true)
    }

    fn entries<'de, A: SeqAccess<'de>>(self, of: &ListOf, mut items: A) -> Result<bool, A::Error> {
        let (stream, site) = (self.0.stream, &self.0.site());
        let mut list = Entries {
            stream,
            node: self.0.node,
            site,
            of,
            at: stream.below_member(site),
            admission: Admission::new(true),
        };
        let mut outcome = Ok(());
        while outcome.is_ok()
            && let Some(next) = items.next_element_seed(&mut list)?
        {
            outcome = next;
        }
        if outcome.is_err() {
            pass_over(items)?;
        }
        if list.admission.has_deferred() {
            outcome = refuse_late_repeat(list.node, site, list.admission).and(outcome);
        }
        Ok(self.0.note(outcome))
    }
}

impl<'de> Receiver<'de> for Child<'_, '_, '_> {
    type Output = bool;

    pulled!(tagged: EnumAccess);

    #[inline]
    fn simple<E: de::Error>(self, value: Simple<'_>) -> Result<bool, E> {
        let is_leaf = matches!(self.0.layout.members[self.0.index].shape, Shape::Leaf(_));
        match is_leaf && self.0.store(value) {
            true => Ok(true),
            false => self.pull(move |transcript| transcript.simple(value)),
        }
    }

    fn array<A: SeqAccess<'de>>(self, items: A) -> Result<bool, A::Error> {
        match &self.0.site().member.shape {
            Shape::List(of) => self.entries(of, items),
            Shape::LeafList(_) => self.values(items),
            _ => self.pull(|transcript| transcript.array(items)),
        }
    }

    fn map<A: MapAccess<'de>>(self, members: A) -> Result<bool, A::Error> {
        let (stream, site) = (self.0.stream, &self.0.site());
        let Shape::Container(table) = site.member.shape else {
            return self.pull(|transcript| transcript.map(members));
        };
        let Mut::Node(slot) = site.member.select(self.0.node) else {
            unreachable!("a container's field holds a node");
        };
        let (node, layout) = (slot.get_or_insert(table), site.member.inner_layout());
        let at = stream.below_member(site);
        let mut inside = Inside::new(stream, node, layout, &layout.labels, &at);
        inside.map(members)?;
        let outcome = inside.outcome();
        drop(inside);
        Ok(self
            .0
            .note(outcome.map_err(|error| error.under(&site.step()))))
    }
}

/// One value of a leaf-list. True if it has no fault.
struct Item<'i, 'p, 'j>(&'i mut Inside<'p, 'j>);

impl Item<'_, '_, '_> {
    fn pull<E>(self, write: impl FnOnce(&mut Transcript) -> Result<(), E>) -> Result<bool, E> {
        self.0.pull_child(true, write)
    }
}

impl<'de> Receiver<'de> for Item<'_, '_, '_> {
    type Output = bool;

    pulled!(array: SeqAccess, map: MapAccess, tagged: EnumAccess);

    #[inline]
    fn simple<E: de::Error>(self, value: Simple<'_>) -> Result<bool, E> {
        match self.0.store(value) {
            true => Ok(true),
            false => self.pull(move |transcript| transcript.simple(value)),
        }
    }
}

/// A list. As a seed it reads one entry, which it appends only when the format says that there is
/// one.
struct Entries<'p, 'j> {
    stream: &'p Stream<'j>,
    node: &'p mut dyn Node,
    site: &'p Site<'p, 'j>,
    of: &'p ListOf,
    at: At<'j>,
    admission: Admission,
}

impl<'de> de::DeserializeSeed<'de> for &mut Entries<'_, '_> {
    type Value = Result<()>;

    fn deserialize<D: de::Deserializer<'de>>(self, format: D) -> Result<Result<()>, D::Error> {
        let (site, of) = (self.site, self.of);
        let Mut::List(entries) = site.member.select(self.node) else {
            unreachable!("a list's field holds entries");
        };
        let (index, layout) = (entries.len(), site.member.inner_layout());
        let mut inside = Inside::new(
            self.stream,
            entries.push_blank(of),
            layout,
            &layout.labels,
            &self.at,
        );
        Receive(&mut inside).deserialize(format)?;
        let outcome = inside.outcome();
        let has_keys =
            outcome.is_ok() || (0..layout.key_count).all(|key| inside.seen.contains(key));
        drop(inside);
        let error = match outcome {
            Ok(()) if self.admission.admit(entries, index, layout.keys(), 0) => return Ok(Ok(())),
            Ok(()) => repeated_keys(),
            Err(error) => error,
        };
        Ok(Err(error.under(&match has_keys {
            true => entry_step(site.label(), entries.entry(index), index),
            false => format!("{}[{}]", site.step(), index + 1),
        })))
    }
}

/// Passes over the items after one with a fault.
#[cold]
fn pass_over<'de, A: SeqAccess<'de>>(mut items: A) -> Result<bool, A::Error> {
    while items.next_element::<IgnoredAny>()?.is_some() {}
    Ok(false)
}

impl<'j> Stream<'j> {
    /// Has `write` write one value down, and reads it from there.
    fn pull_value<E>(
        &self,
        write: impl FnOnce(&mut Transcript) -> Result<(), E>,
        goal: Goal<'_>,
        at: &At<'j>,
    ) -> Result<Result<()>, E> {
        let mut transcript = self.transcript();
        write(&mut transcript)?;
        Ok(self.pull(&transcript, goal, at).map(drop))
    }

    #[inline]
    fn below(&self, at: &At<'j>, labels: &'static Labels, index: usize) -> At<'j> {
        match self.is_json {
            true => Reader::<JsonSource<'_>>::below(at, labels, index, 0),
            false => Reader::<CborSource<'_>>::below(at, labels, index, 0),
        }
    }

    #[inline]
    fn below_member(&self, site: &Site<'_, 'j>) -> At<'j> {
        At {
            in_config: site.is_config(),
            ..self.below(site.parent, site.labels, site.index)
        }
    }
}
