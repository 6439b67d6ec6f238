//! `Serialize`: RFC 7951 for a human-readable format, else RFC 9254 with names.

use serde::{Serialize, Serializer};

use crate::codec::write::{Subject, serialize};
use crate::model::schema::Scope;
use crate::model::tree::{Node, Root};
use crate::model::value::LeafValue;
use crate::{
    AnyData, Binary, Bit, Bits, Container, DateAndTime, Decimal64, List, Path, Struct, Text, XPath,
};

/// Writes a document under its name.
pub fn serialize_document<S: Serializer>(
    root: &dyn Root,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serialize(
        Subject::Document(root),
        &Scope::of(root.root_table().schema),
        serializer,
    )
}

/// Writes the children of a struct that is no document.
pub fn serialize_node<S: Serializer>(node: &dyn Node, serializer: S) -> Result<S::Ok, S::Error> {
    serialize(
        Subject::Node(node, &node.table().layout().labels),
        &Scope::default(),
        serializer,
    )
}

/// Writes the value of a leaf.
pub fn serialize_value<T: LeafValue, S: Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serialize(
        Subject::Value(T::describe().compiled(), &value.to_scalar()),
        &Scope::default(),
        serializer,
    )
}

impl Serialize for AnyData {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serialize(Subject::Any(self), &self.scope(), serializer)
    }
}

/// An array of the entries.
impl<T: Struct + Serialize> Serialize for List<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

/// The same as its content.
impl<T: Struct + Serialize> Serialize for Container<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::serialize(self, serializer)
    }
}

macro_rules! values {
    ($([$($parameter:tt)*] $ty:ty,)+) => {$(
        impl<$($parameter)*> Serialize for $ty {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serialize_value(self, serializer)
            }
        }
    )+};
}

values! {
    [] Binary,
    [] DateAndTime,
    [] Path,
    [] Text,
    [] XPath,
    [E: Bit] Bits<E>,
    [const N: u8] Decimal64<N>,
}
