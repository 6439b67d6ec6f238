//! The functions that derived code calls.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use super::Part;
use crate::model::schema::{Kind, Link, Table};
use crate::model::tree::{Extra, Node, Struct, copy_into, new_entries};
use crate::model::value::{
    Bit, Bits, LeafValue, Name, Scalar, Value, default_values, from_text, typed,
};
use crate::{Document, Error, Result};

/// The `extra` of a blank struct.
pub const NO_EXTRA: Extra = Extra::EMPTY;

pub fn boxed_blank<T: Struct>() -> Box<dyn Node> {
    Box::new(T::blank())
}

/// The bit of a field in `Occupied`, which has one for each of the first 64.
#[inline(always)]
pub const fn field_bit(index: u32) -> u64 {
    if index < u64::BITS { 1 << index } else { 0 }
}

pub fn clone_struct<T: Struct>(original: &T) -> T {
    let mut copy = T::blank();
    copy_into(original, &mut copy);
    copy
}

/// What a list can hold.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a struct that derives `Yang`")]
pub trait EntryField {
    const LIST: Part;
}

#[diagnostic::do_not_recommend]
impl<T: Struct> EntryField for T {
    const LIST: Part = Part::Kind(Kind::List(Link::Derived(T::describe), new_entries::<T>));
}

/// What a variant of an enum of messages can hold.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a struct with `notification`, `input`, `output` or `structure`"
)]
pub trait Message: Sized {
    const TABLE: Link<Table>;
    fn blank_message() -> Self;
    fn as_node(&self) -> &dyn Node;
    fn as_node_mut(&mut self) -> &mut dyn Node;
}

#[diagnostic::do_not_recommend]
impl<T: Struct + Document> Message for T {
    const TABLE: Link<Table> = Link::Derived(T::describe);

    fn blank_message() -> Self {
        T::blank()
    }

    fn as_node(&self) -> &dyn Node {
        self
    }

    fn as_node_mut(&mut self) -> &mut dyn Node {
        self
    }
}

/// What can be the `base` of a typedef around `T`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a typedef around `{T}`")]
pub trait TypedefOf<T> {
    /// `inner` must have passed this type's restrictions.
    fn widen(inner: &T) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: LeafValue, B: LeafValue + Deref<Target = T>> TypedefOf<T> for B {
    fn widen(inner: &T) -> Self {
        convert(inner)
    }
}

/// Ends a match on an index that came from the type's own table.
#[cold]
pub fn no_such_variant() -> ! {
    unreachable!("a table lists only the variants of its type")
}

/// Each count plus all before it.
pub const fn running_totals<const N: usize>(mut counts: [usize; N]) -> [usize; N] {
    let mut index = 1;
    while index < N {
        counts[index] += counts[index - 1];
        index += 1;
    }
    counts
}

pub fn debug_tuple(name: &str, value: &dyn fmt::Debug, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.debug_tuple(name).field(value).finish()
}

/// Prints one of `names`, which are separated by spaces.
pub fn debug_nth(names: &str, index: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str(names.split(' ').nth(index).unwrap_or_default())
}

/// `Debug` for an identity enum. `unlisted` is the variant that holds a name.
pub fn debug_identity<T: LeafValue>(
    identity: &T,
    names: &str,
    unlisted: &str,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    match identity.to_scalar().value {
        Value::Identity(identity) => debug_nth(names, identity.index, f),
        other => debug_tuple(unlisted, &other, f),
    }
}

pub fn display_value<T: LeafValue>(value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    fmt::Display::fmt(&value.to_scalar().value, f)
}

#[inline]
pub fn same_value<T: LeafValue>(a: &T, b: &T) -> bool {
    a.to_scalar().value == b.to_scalar().value
}

#[inline]
pub fn hash_value<T: LeafValue, H: Hasher>(value: &T, state: &mut H) {
    value.to_scalar().value.hash(state);
}

/// The index of an enumeration's variant, or one that none has.
#[inline]
pub fn variant_index(scalar: Scalar<'_>) -> usize {
    match scalar.value {
        Value::Enum(variant) => variant.index,
        _ => usize::MAX,
    }
}

/// The index of a listed identity, or else the name if it is an identity at all.
#[inline]
pub fn identity_index(scalar: Scalar<'_>) -> std::result::Result<usize, Option<Name>> {
    match scalar.value {
        Value::Identity(identity) => Ok(identity.index),
        Value::Unlisted(name) => Err(Some(name)),
        _ => Err(None),
    }
}

/// The leaf at `index` of `table`, or its default.
pub fn value_or_default<T: LeafValue>(
    leaf: &Option<T>,
    table: fn() -> &'static Table,
    index: usize,
) -> T {
    match leaf {
        Some(value) => convert(value),
        None => default_values(table(), index).swap_remove(0),
    }
}

/// The leaf-list at `index` of `table`, or its defaults.
pub fn values_or_default<T: LeafValue>(
    values: &[T],
    table: fn() -> &'static Table,
    index: usize,
) -> Vec<T> {
    match values {
        [] => default_values(table(), index),
        values => values.iter().map(convert).collect(),
    }
}

/// The same value in a type that accepts all that its own does.
fn convert<A: LeafValue, B: LeafValue>(value: &A) -> B {
    typed(value.to_scalar())
}

/// The bit with this name.
pub fn parse_bit<E: Bit>(text: &str) -> Result<E> {
    let bits: Bits<E> = from_text(text)?;
    let only = bits.iter().next().filter(|_| bits.len() == 1);
    only.ok_or_else(|| Error::invalid_value(format!("{text:?} is not the name of one bit")))
}

/// An address of `std::net` as a value.
pub fn from_address<T: LeafValue>(address: &dyn fmt::Display) -> Result<T> {
    from_text(&address.to_string())
}

/// Like [`from_address`], for a type with `any_address`.
///
/// # Panics
///
/// If a hand-written type has that flag and refuses the address.
pub fn from_any_address<T: LeafValue>(address: &dyn fmt::Display) -> T {
    from_address(address).unwrap_or_else(|error| panic!("a type with `any_address`: {error}"))
}
