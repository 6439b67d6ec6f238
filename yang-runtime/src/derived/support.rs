//! The functions that derived code calls.

use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use crate::model::schema::{Link, Table};
use crate::model::tree::{Node, Struct};
use crate::model::value::{Bit, Bits, LeafValue, Scalar, default_values, from_text, typed};
use crate::{Document, Error, Result};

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

/// The leaf at `index` of `table`, or its default.
pub fn value_or_default<T: LeafValue>(leaf: &Option<T>, table: &'static Table, index: usize) -> T {
    match leaf {
        Some(value) => convert(value),
        None => default_values(table, index).swap_remove(0),
    }
}

/// The leaf-list at `index` of `table`, or its defaults.
pub fn values_or_default<T: LeafValue>(
    values: &[T],
    table: &'static Table,
    index: usize,
) -> Vec<T> {
    match values {
        [] => default_values(table, index),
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

/// A value as an address of `std::net`.
pub fn to_address<A: FromStr>(scalar: &Scalar<'_>) -> Result<A> {
    let text = scalar.value.to_text();
    text.parse().map_err(|_| {
        let why = if text.contains('%') {
            "has a zone, for which std::net has no place"
        } else {
            "is not an IP address"
        };
        Error::invalid_value(format!("{text:?} {why}"))
    })
}
