//! Fills a node as serde pushes its members.

use serde::de::{self, EnumAccess, IgnoredAny, MapAccess, SeqAccess};

use super::members::Child;
use super::receiver::{Receive, Receiver, Simple, pulled};
use super::transcript::Transcript;
use super::{Rest, Stream};
use crate::codec::Atom;
use crate::codec::cbor::head::{ARRAY, MAP};
use crate::codec::read::direct::put_atom;
use crate::codec::read::mandatory::is_settled;
use crate::codec::read::node::Site;
use crate::codec::read::seen::Seen;
use crate::codec::read::{At, Goal};
use crate::codec::source::too_deep;
use crate::model::name_index::same_name;
use crate::model::schema::{Guess, Labels, Layout};
use crate::model::tree::Node;
use crate::model::value::{Characters, Context, is_short_ascii};
use crate::{Encoding, Error, Result};

/// A node whose children are pushed. The receivers of its keys and values are only references to
/// it, since the format moves them from call to call.
pub(super) struct Inside<'p, 'j> {
    pub(super) stream: &'p Stream<'j>,
    pub(super) node: &'p mut dyn Node,
    pub(super) layout: &'static Layout,
    pub(super) labels: &'static Labels,
    at: &'p At<'j>,
    /// The index of the member that is being read.
    pub(super) index: usize,
    /// The member that comes next.
    guess: &'static Guess,
    pub(super) seen: Seen,
    pub(super) others: Option<Box<Others>>,
    /// The first fault.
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
            guess: &labels.first,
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
    pub(super) fn site(&self) -> Site<'p, 'j> {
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
    pub(super) fn note(&mut self, outcome: Result<()>) -> bool {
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
    pub(super) fn other_value<'de, A: MapAccess<'de>>(
        &mut self,
        members: &mut A,
    ) -> Result<(), A::Error> {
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
            Some(mut others) => {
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
    pub(super) fn store(&mut self, value: Simple<'_>) -> bool {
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
        let characters = match is_short_ascii(text) {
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
    pub(super) fn pull_child<E>(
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
        }
        if self.others.is_some() || !is_settled(layout, &self.seen, self.at) {
            self.finish();
        }
        Ok(())
    }
}

/// The members of a map that have no label. They are pulled at its end.
pub(super) struct Others {
    transcript: Transcript,
    count: usize,
}

impl Others {
    pub(super) fn new(stream: &Stream<'_>) -> Box<Self> {
        let mut transcript = stream.transcript();
        transcript.open(MAP);
        Box::new(Self {
            transcript,
            count: 0,
        })
    }

    #[cold]
    pub(super) fn pull<'j>(
        &mut self,
        stream: &Stream<'j>,
        goal: Goal<'_>,
        at: &At<'j>,
    ) -> Result<()> {
        self.transcript.close(0, self.count);
        stream.pull(&self.transcript, goal, at).map(drop)
    }
}

/// A key. True if it has a label, whose index it sets. Any other is written down.
pub(super) struct Key<'k, 'p, 'j>(pub(super) &'k mut Inside<'p, 'j>);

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
            let (labels, guess) = (self.0.labels, self.0.guess);
            let expected = guess.index();
            let found = match labels.list.get(expected) {
                Some(label) if same_name(label.text.as_bytes(), text.as_bytes()) => Some(expected),
                _ => labels.find_text(text).inspect(|&index| guess.missed(index)),
            };
            if let Some(index) = found {
                (self.0.index, self.0.guess) = (index, &labels.list[index].next);
                return Ok(true);
            }
        }
        self.pull(move |transcript| transcript.simple(value))
    }
}
