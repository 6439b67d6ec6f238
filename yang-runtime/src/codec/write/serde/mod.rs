//! The sink for serde: the shape of RFC 7951 for a human-readable format, else that of RFC 9254
//! with names. Annotations have the form of RFC 7952's JSON in both.

mod values;

use std::cell::{Cell, RefCell};

use serde::ser::{Error as _, SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};

use super::{AnySink, Subject, Writer};
use crate::codec::sink::legal;
use crate::codec::{Beside, Content, Leaf, Sink, Start};
use crate::model::schema::{Label, Scope};
use crate::model::tree::{Annotation, Raw};
use crate::model::value::ValueRef;
use crate::{Encoding, Error, Name, Result, WriteOptions};
use values::Item;

/// Writes `subject` to a serializer.
pub(crate) fn serialize<S: Serializer>(
    subject: Subject<'_>,
    scope: &Scope,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let shared = Shared::new(serializer.is_human_readable());
    let mut sink = SerdeSink::new(Target::Outermost(serializer), &shared);
    let outcome = Writer::run(
        &mut sink,
        subject,
        &WriteOptions::new(shared.encoding),
        scope,
    );
    match (outcome, sink.target) {
        (Ok(()), Target::Done(value)) => Ok(value),
        (Err(_), Target::Failed(error)) if shared.format_failed.get() => Err(error),
        (Err(error), _) => Err(S::Error::custom(error)),
        (Ok(()), _) => unreachable!("a subject is one value"),
    }
}

/// The sink for one map or sequence, or for the outermost value.
struct SerdeSink<'s, S: Serializer> {
    target: Target<S>,
    shared: &'s Shared,
}

enum Target<S: Serializer> {
    Map(S::SerializeMap),
    Sequence(S::SerializeSeq),
    /// A trial, which finds the length that many formats need before a map's members.
    Counter(usize),
    Outermost(S),
    Done(S::Ok),
    Failed(S::Error),
}

/// What the sinks of one write have in common.
struct Shared {
    encoding: Encoding,
    /// Where a value's text is put together.
    text: RefCell<String>,
    /// The name of the kept node that comes next.
    raw_key: Cell<String>,
    /// Our own error, while it passes through the format's code on its way out.
    fault: Cell<Option<Error>>,
    format_failed: Cell<bool>,
}

impl Shared {
    fn new(is_human_readable: bool) -> Self {
        Self {
            encoding: if is_human_readable {
                Encoding::Json
            } else {
                Encoding::Cbor
            },
            text: RefCell::default(),
            raw_key: Cell::default(),
            fault: Cell::new(None),
            format_failed: Cell::new(false),
        }
    }

    /// Why the format gave an error.
    #[cold]
    fn failure(&self) -> Error {
        self.fault.take().unwrap_or_else(|| {
            self.format_failed.set(true);
            Error::unwritable("the format refused it")
        })
    }
}

#[inline]
fn key_of(label: Option<&Label>) -> &str {
    match label {
        Some(label) => &label.text,
        None => "",
    }
}

impl<'s, S: Serializer> SerdeSink<'s, S> {
    fn new(target: Target<S>, shared: &'s Shared) -> Self {
        Self { target, shared }
    }

    /// Only a map uses the key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, key: &str, value: &(impl Serialize + ?Sized)) -> Result<()> {
        let outcome = match &mut self.target {
            Target::Map(map) => map.serialize_entry(key, value),
            Target::Sequence(sequence) => sequence.serialize_element(value),
            _ => self.put_alone(value),
        };
        match outcome {
            Ok(()) => Ok(()),
            Err(error) => Err(self.fail(error)),
        }
    }

    #[inline(never)]
    fn put_alone(&mut self, value: &(impl Serialize + ?Sized)) -> Result<(), S::Error> {
        self.target = match std::mem::replace(&mut self.target, Target::Counter(0)) {
            Target::Counter(count) => Target::Counter(count + 1),
            Target::Outermost(serializer) => Target::Done(value.serialize(serializer)?),
            _ => unreachable!("nothing follows the outermost value or an error"),
        };
        Ok(())
    }

    #[cold]
    fn fail(&mut self, error: S::Error) -> Error {
        self.target = Target::Failed(error);
        self.shared.failure()
    }

    /// Ends the map or sequence, whose content was written with this `outcome`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(self, outcome: Result<usize>) -> Result<S::Ok, S::Error> {
        match (outcome, self.target) {
            (Ok(_), Target::Map(map)) => map.end(),
            (Ok(_), Target::Sequence(sequence)) => sequence.end(),
            (outcome, target) => {
                self.shared.fault.set(outcome.err());
                match target {
                    Target::Failed(error) => Err(error),
                    _ => Err(S::Error::custom("the data cannot be written")),
                }
            }
        }
    }

    #[inline(never)]
    fn put_item(&mut self, key: &str, item: &Item<'_>) -> Result<()> {
        self.put(key, item)
    }

    /// The rest of [`leaf`](Sink::leaf), kept out of the writer's loop for its size.
    #[inline(never)]
    fn rarer_leaf(&mut self, leaf: Leaf<'_>) -> Result<()> {
        let (key, scratch) = (key_of(leaf.label), &mut *self.shared.text.borrow_mut());
        let (mut digits, mut room);
        let text = match *leaf.value {
            _ if self.shared.encoding != Encoding::Json => {
                return values::binary(leaf, scratch, &mut |item| self.put_item(key, item));
            }
            ValueRef::Empty => return self.put_item(key, &Item::Array(&[Item::Null])),
            ValueRef::Int64(number) => {
                digits = itoa::Buffer::new();
                digits.format(number)
            }
            ValueRef::Decimal(number) => {
                room = [0; 64];
                number.text(&mut room)
            }
            _ => values::compose(leaf.value, leaf.scope, scratch)?,
        };
        self.put(key, text)
    }

    #[inline(never)]
    fn count_by_trial(&self, content: &impl Content) -> Result<usize> {
        let mut trial = Self::new(Target::Counter(0), self.shared);
        content.write(&mut trial)?;
        match trial.target {
            Target::Counter(count) => Ok(count),
            _ => unreachable!("a counter stays one"),
        }
    }

    fn is_trial(&self) -> bool {
        matches!(self.target, Target::Counter(_))
    }

    fn untyped(&mut self, key: &str, raw: &Raw) -> Result<()> {
        match self.is_trial() {
            true => self.put_item(key, &Item::Null),
            false => self.put_item(
                key,
                &Item::Untyped(&values::untyped(&raw.bytes, raw.encoding)?),
            ),
        }
    }
}

/// A map or a sequence, which gets a sink of its own when the format asks for it.
struct Nested<'n, C, const IS_MAP: bool> {
    length: usize,
    content: &'n C,
    shared: &'n Shared,
}

impl<C: Content, const IS_MAP: bool> Serialize for Nested<'_, C, IS_MAP> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let target: Target<S> = match IS_MAP {
            true => Target::Map(serializer.serialize_map(Some(self.length))?),
            false => Target::Sequence(serializer.serialize_seq(Some(self.length))?),
        };
        let mut sink = SerdeSink::new(target, self.shared);
        let outcome = self.content.write(&mut sink);
        sink.end(outcome)
    }
}

impl<S: Serializer> Sink for SerdeSink<'_, S> {
    fn erased(&mut self) -> &mut dyn AnySink {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node(&mut self, start: &Start<'_>, mut children: impl Content) -> Result<usize> {
        let length = match children.count() {
            Some(count) => count,
            None if self.is_trial() => 0,
            None => self.count_by_trial(&children)?,
        };
        self.put(
            key_of(start.label),
            &Nested::<_, true> {
                length,
                content: &children,
                shared: self.shared,
            },
        )?;
        Ok(length)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items(&mut self, label: &Label, length: usize, items: impl Content) -> Result<()> {
        self.put(
            &label.text,
            &Nested::<_, false> {
                length,
                content: &items,
                shared: self.shared,
            },
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaf(&mut self, leaf: Leaf<'_>) -> Result<()> {
        let (key, is_readable) = (key_of(leaf.label), self.shared.encoding == Encoding::Json);
        let mut digits;
        let text = match *leaf.value {
            ValueRef::String(text) => legal(text)?,
            ValueRef::Time(text) => text,
            ValueRef::Bool(flag) => return self.put(key, &flag),
            ValueRef::Int(number) if is_readable => return self.put(key, &Integer(number)),
            ValueRef::Enum(variant) if is_readable => variant.name,
            ValueRef::Uint64(number) if is_readable => {
                digits = itoa::Buffer::new();
                digits.format(number)
            }
            _ => return self.rarer_leaf(leaf),
        };
        self.put(key, text)
    }

    fn annotations_inside(&mut self, annotations: &[Annotation], scope: &Scope) -> Result<bool> {
        let value = values::annotations(Beside::One(annotations), scope)?;
        self.put_item("@", &Item::Untyped(&value)).map(|()| true)
    }

    fn annotations_beside(
        &mut self,
        label: &Label,
        annotations: Beside<'_>,
        scope: &Scope,
    ) -> Result<()> {
        let value = values::annotations(annotations, scope)?;
        self.put_item(&["@", &label.text].concat(), &Item::Untyped(&value))
    }

    fn raw_content(&mut self, start: &Start<'_>, raw: &Raw) -> Result<()> {
        self.untyped(key_of(start.label), raw)
    }

    fn raw_key(&mut self, name: &Name, _: Option<i64>) {
        self.shared.raw_key.set(name.to_string());
    }

    fn raw_node(&mut self, raw: &Raw) -> Result<()> {
        self.untyped(&self.shared.raw_key.take(), raw)
    }

    #[inline]
    fn mark(&self) -> Option<usize> {
        None
    }

    fn rewind(&mut self, _: usize) {}
}

/// A number of a human-readable format.
struct Integer(i64);

impl Serialize for Integer {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match u32::try_from(self.0) {
            Ok(number) => serializer.serialize_u32(number),
            Err(_) => serializer.serialize_i64(self.0),
        }
    }
}
