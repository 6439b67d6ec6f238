//! Fills one member of a node as serde pushes its value.

use serde::de::{self, EnumAccess, IgnoredAny, MapAccess, SeqAccess};

use super::Stream;
use super::nodes::Inside;
use super::receiver::{Receive, Receiver, Simple, pulled};
use super::transcript::Transcript;
use crate::Result;
use crate::codec::read::At;
use crate::codec::read::list::{refuse_late_repeat, repeated_keys};
use crate::codec::read::node::Site;
use crate::model::schema::Shape;
use crate::model::tree::{Admission, ListOf, Mut, Node, entry_step};

/// The value of a member. True if it has no fault.
pub(super) struct Child<'c, 'p, 'j>(pub(super) &'c mut Inside<'p, 'j>);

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
