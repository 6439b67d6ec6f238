//! Fills nodes, lists and leaves as serde pushes their content.

use serde::de::{self, EnumAccess, IgnoredAny, MapAccess, SeqAccess};

use super::receiver::{Receive, Receiver, Simple};
use super::transcript::Transcript;
use super::{Rest, Stream};
use crate::codec::Atom;
use crate::codec::cbor::CborSource;
use crate::codec::cbor::head::{ARRAY, MAP};
use crate::codec::json::JsonSource;
use crate::codec::read::direct::put_atom;
use crate::codec::read::list::repeated_keys;
use crate::codec::read::node::{Seen, Site};
use crate::codec::read::{At, Goal, Reader};
use crate::codec::source::too_deep;
use crate::model::name_index::same_name;
use crate::model::schema::{Labels, Layout, Level, Lone, Shape};
use crate::model::tree::{Admission, ListOf, Mut, Node, Root, entry_step};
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
    pub(super) stream: &'p mut Stream<'j>,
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
            lone: (top, lone),
            at,
        } = self;
        let (mut others, mut body) = (None, None);
        loop {
            // Only the first key can be the node's.
            let is_first = body.is_none() && others.is_none();
            let labels = is_first.then_some(&top.labels);
            let key = Key {
                stream,
                labels,
                expected: 0,
                others: &mut others,
            };
            let Some(index) = members.next_key_seed(Receive(key))? else {
                break;
            };
            let table = root.root_table();
            let (Some(_), Some(node)) = (index, root.root_body_mut()) else {
                Others::value(&mut others, &mut members)?;
                continue;
            };
            let mut inside = stream.below(at, &top.labels, 0);
            inside.enter_body(table, node, lone, at);
            let (layout, labels) = (lone.layout, &lone.layout.labels);
            let content = Inside {
                stream,
                node,
                layout,
                labels,
                at: &inside,
            };
            let fault = members.next_value_seed(Receive(content))?.fault;
            body = Some(fault.map_err(|error| error.under(&top.labels.list[0].step())));
        }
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

/// The children of a node.
pub(super) struct Inside<'p, 'j> {
    pub(super) stream: &'p mut Stream<'j>,
    pub(super) node: &'p mut dyn Node,
    pub(super) layout: &'static Layout,
    pub(super) labels: &'static Labels,
    pub(super) at: &'p At<'j>,
}

pub(super) struct Filled {
    pub(super) fault: Result<()>,
    /// All keys were read, if it is a list entry.
    has_keys: bool,
}

impl Inside<'_, '_> {
    fn pull<E>(self, write: impl FnOnce(&mut Transcript) -> Result<(), E>) -> Result<Filled, E> {
        let fault = self
            .stream
            .pull_value(write, Goal::Node(self.node, self.labels), self.at)?;
        Ok(Filled {
            fault,
            has_keys: false,
        })
    }

    #[inline]
    fn start(&mut self) -> Result<()> {
        let options = self.stream.reader.options;
        if !options.further.mounts.is_empty() {
            self.stream.reader.declare(self.node);
        }
        match self.at.depth < options.max_depth {
            true => Ok(()),
            false => Err(too_deep(0)),
        }
    }

    #[inline]
    fn finish(self, fault: Result<()>, seen: Seen, others: Option<Box<Others>>) -> Filled {
        let Self {
            stream,
            node,
            layout,
            labels,
            at,
        } = self;
        let has_keys = (0..layout.key_count).all(|index| seen.contains(index));
        let fault = fault.and_then(|()| match others {
            Some(others) => others.pull(stream, Goal::Rest(Rest::Children(node, labels, seen)), at),
            None => stream.reader.complete(layout, node, labels, &seen, at),
        });
        Filled { fault, has_keys }
    }
}

impl<'de> Receiver<'de> for Inside<'_, '_> {
    type Output = Filled;

    pulled!(array: SeqAccess, tagged: EnumAccess);

    fn simple<E: de::Error>(self, value: Simple<'_>) -> Result<Filled, E> {
        self.pull(|transcript| transcript.simple(value))
    }

    fn map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Filled, A::Error> {
        let (mut seen, mut others, mut expected) = (Seen::default(), None, 0);
        let (layout, labels, mut fault) = (self.layout, self.labels, self.start());
        loop {
            let key = Key {
                stream: self.stream,
                labels: Some(labels),
                expected,
                others: &mut others,
            };
            let index = match members.next_key_seed(Receive(key))? {
                Some(Some(index)) => index,
                Some(None) => {
                    Others::value(&mut others, &mut members)?;
                    continue;
                }
                None => return Ok(self.finish(fault, seen, others)),
            };
            let (member, is_repeat) = (&layout.members[index], seen.contains(index));
            let site = &Site {
                member,
                labels,
                index,
                sid: 0,
                parent: self.at,
            };
            if fault.is_ok() && (is_repeat || !member.route.is_empty()) {
                fault = self.stream.reader.admit(self.node, site, is_repeat);
            }
            if fault.is_err() && (is_repeat || index >= layout.key_count) {
                members.next_value::<IgnoredAny>()?;
                continue;
            }
            let (stream, node) = (&mut *self.stream, &mut *self.node);
            let child = Child {
                stream,
                node,
                site,
                is_item: false,
            };
            match members.next_value_seed(Receive(child))? {
                Ok(()) => seen.insert(index),
                Err(error) => fault = fault.and(Err(error)),
            }
            expected = index + 1;
        }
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

    /// Adds the value of the key that was added last.
    #[cold]
    fn value<'de, A: MapAccess<'de>>(
        others: &mut Option<Box<Self>>,
        members: &mut A,
    ) -> Result<(), A::Error> {
        let Some(others) = others else {
            unreachable!("a key without a label was written down");
        };
        others.count += 1;
        others.transcript.end_key();
        members.next_value_seed(Receive(&mut others.transcript))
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

/// A key. It gives the index of its label, or else goes to `others`.
struct Key<'p, 'j> {
    stream: &'p Stream<'j>,
    labels: Option<&'static Labels>,
    expected: usize,
    others: &'p mut Option<Box<Others>>,
}

impl Key<'_, '_> {
    #[cold]
    fn pull<E>(
        self,
        write: impl FnOnce(&mut Transcript) -> Result<(), E>,
    ) -> Result<Option<usize>, E> {
        let others = self.others.get_or_insert_with(|| Others::new(self.stream));
        write(&mut others.transcript).map(|()| None)
    }
}

impl<'de> Receiver<'de> for Key<'_, '_> {
    type Output = Option<usize>;

    pulled!(array: SeqAccess, map: MapAccess, tagged: EnumAccess);

    #[inline]
    fn simple<E: de::Error>(self, value: Simple<'_>) -> Result<Option<usize>, E> {
        if let (Simple::Text(text), Some(labels)) = (value, self.labels) {
            let is_expected = labels
                .list
                .get(self.expected)
                .is_some_and(|label| same_name(label.text.as_bytes(), text.as_bytes()));
            if let found @ Some(_) = is_expected
                .then_some(self.expected)
                .or_else(|| labels.find_text(text))
            {
                return Ok(found);
            }
        }
        self.pull(|transcript| transcript.simple(value))
    }
}

/// The value of a member, or with `is_item` one value of a leaf-list.
struct Child<'p, 'j> {
    stream: &'p mut Stream<'j>,
    node: &'p mut dyn Node,
    site: &'p Site<'p, 'j>,
    is_item: bool,
}

impl Child<'_, '_> {
    #[cold]
    fn pull<E>(
        self,
        write: impl FnOnce(&mut Transcript) -> Result<(), E>,
    ) -> Result<Result<()>, E> {
        let write = |transcript: &mut Transcript| {
            let array = self.is_item.then(|| transcript.open(ARRAY));
            write(transcript)?;
            array
                .into_iter()
                .for_each(|start| transcript.close(start, 1));
            Ok(())
        };
        let rest = Rest::Child(self.node, self.site.labels, self.site.index);
        self.stream
            .pull_value(write, Goal::Rest(rest), self.site.parent)
    }

    /// Stores a valid value of a leaf or leaf-list.
    #[inline(never)]
    fn store(&mut self, value: Simple<'_>) -> bool {
        let (member, is_json) = (self.site.member, self.stream.is_json);
        let atom = match value {
            _ if member.repeats() && !self.is_item => return false,
            Simple::Text(text) => Atom::Text(text, Characters::Unchecked),
            Simple::Integer(number) => Atom::Integer(number),
            Simple::Bool(flag) => Atom::Bool(flag),
            Simple::Bytes(bytes) => Atom::Bytes(bytes),
            Simple::Null if !is_json => Atom::Empty,
            Simple::Null | Simple::Float(_) => return false,
        };
        let encoding = if is_json {
            Encoding::Json
        } else {
            Encoding::Cbor
        };
        let context = Context::of_json(self.stream.reader.scope, Some(member.field.module));
        put_atom(
            self.node,
            member,
            (atom, None),
            encoding,
            &context,
            self.stream.reader.options,
        )
    }

    fn values<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<Result<()>, A::Error> {
        let Self {
            stream, node, site, ..
        } = self;
        loop {
            match items.next_element_seed(Receive(Child {
                stream,
                node,
                site,
                is_item: true,
            }))? {
                Some(Ok(())) => {}
                Some(Err(fault)) => return pass_over(items, fault),
                None => return Ok(Ok(())),
            }
        }
    }

    fn entries<'de, A: SeqAccess<'de>>(
        self,
        of: &ListOf,
        mut items: A,
    ) -> Result<Result<()>, A::Error> {
        let Self {
            stream, node, site, ..
        } = self;
        let (at, mut admission) = (&stream.below_member(site), Admission::default());
        loop {
            let entry = Entry {
                stream,
                node,
                site,
                of,
                at,
                admission: &mut admission,
            };
            match items.next_element_seed(entry)? {
                Some(Ok(())) => {}
                Some(Err(fault)) => return pass_over(items, fault),
                None => return Ok(Ok(())),
            }
        }
    }
}

impl<'de> Receiver<'de> for Child<'_, '_> {
    type Output = Result<()>;

    pulled!(tagged: EnumAccess);

    #[inline]
    fn simple<E: de::Error>(mut self, value: Simple<'_>) -> Result<Result<()>, E> {
        match self.store(value) {
            true => Ok(Ok(())),
            false => self.pull(|transcript| transcript.simple(value)),
        }
    }

    fn array<A: SeqAccess<'de>>(self, items: A) -> Result<Result<()>, A::Error> {
        match &self.site.member.shape {
            Shape::List(of) => self.entries(of, items),
            Shape::LeafList(_) if !self.is_item => self.values(items),
            _ => self.pull(|transcript| transcript.array(items)),
        }
    }

    fn map<A: MapAccess<'de>>(self, members: A) -> Result<Result<()>, A::Error> {
        let Shape::Container(table) = self.site.member.shape else {
            return self.pull(|transcript| transcript.map(members));
        };
        let Self {
            stream, node, site, ..
        } = self;
        let Mut::Node(slot) = site.member.select(node) else {
            unreachable!("a container's field holds a node");
        };
        let (node, layout) = (slot.get_or_insert(table), site.member.inner_layout());
        let (labels, at) = (&layout.labels, &stream.below_member(site));
        let filled = Inside {
            stream,
            node,
            layout,
            labels,
            at,
        }
        .map(members)?;
        Ok(filled.fault.map_err(|error| error.under(&site.step())))
    }
}

/// The next entry of a list. It is appended only when the format has said that there is one.
struct Entry<'p, 'j> {
    stream: &'p mut Stream<'j>,
    node: &'p mut dyn Node,
    site: &'p Site<'p, 'j>,
    of: &'p ListOf,
    at: &'p At<'j>,
    admission: &'p mut Admission,
}

impl<'de> de::DeserializeSeed<'de> for Entry<'_, '_> {
    type Value = Result<()>;

    fn deserialize<D: de::Deserializer<'de>>(self, format: D) -> Result<Result<()>, D::Error> {
        let Self {
            stream,
            node,
            site,
            of,
            at,
            admission,
        } = self;
        let Mut::List(entries) = site.member.select(node) else {
            unreachable!("a list's field holds entries");
        };
        let (index, layout) = (entries.len(), site.member.inner_layout());
        let (node, labels) = (entries.push_blank(of), &layout.labels);
        let filled = Receive(Inside {
            stream,
            node,
            layout,
            labels,
            at,
        })
        .deserialize(format)?;
        let error = match filled.fault {
            Ok(()) if admission.admit(entries, index, layout.keys()) => return Ok(Ok(())),
            Ok(()) => repeated_keys(),
            Err(error) => error,
        };
        Ok(Err(error.under(&match filled.has_keys {
            true => entry_step(site.label(), entries.entry(index), index),
            false => format!("{}[{}]", site.step(), index + 1),
        })))
    }
}

/// Passes over the items after one with a `fault`.
#[cold]
fn pass_over<'de, A: SeqAccess<'de>>(mut items: A, fault: Error) -> Result<Result<()>, A::Error> {
    while items.next_element::<IgnoredAny>()?.is_some() {}
    Ok(Err(fault))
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
