//! Values and annotations in serde's data model. None of this but [`Item`]'s `serialize` is
//! compiled for each format.

use ciborium::Value;
use serde::{Serialize, Serializer};

use crate::codec::cbor::{bits, tag, union_tag, write_value};
use crate::codec::json::text_of;
use crate::codec::sink::{json_name, legal};
use crate::codec::{Beside, Buffer, Leaf};
use crate::model::schema::Scope;
use crate::model::tree::Annotation;
use crate::model::value::{ValueRef, append_base64};
use crate::{Encoding, Error, Result};

pub(super) enum Item<'i> {
    Null,
    Bool(bool),
    Signed(i64),
    Unsigned(u64),
    Text(&'i str),
    Bytes(&'i [u8]),
    /// A tag of CBOR, in the form that ciborium gives it.
    Tagged(u64, &'i Item<'i>),
    Array(&'i [Item<'i>]),
    /// Annotations, and content that no table describes.
    Untyped(&'i Value),
}

impl Serialize for Item<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(flag) => serializer.serialize_bool(flag),
            // The format gets the narrowest type that holds the number.
            Self::Signed(number) => Value::from(number).serialize(serializer),
            Self::Unsigned(number) => Value::from(number).serialize(serializer),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Bytes(bytes) => serializer.serialize_bytes(bytes),
            Self::Tagged(tag, item) => {
                ciborium::tag::Captured(Some(tag), item).serialize(serializer)
            }
            Self::Array(items) => items.serialize(serializer),
            Self::Untyped(value) => value.serialize(serializer),
        }
    }
}

/// The text that RFC 7951 has for a value, which is put together in `text`.
pub(super) fn compose<'t>(
    value: &ValueRef<'_>,
    scope: &Scope,
    text: &'t mut String,
) -> Result<&'t str> {
    text.clear();
    match *value {
        ValueRef::Identity(identity) => {
            text.push_str(identity.module.name);
            text.push(':');
            text.push_str(identity.name);
        }
        ValueRef::Bits(set) => {
            for bit in set.iter() {
                text.push_str(bit.name);
                text.push(' ');
            }
            text.pop();
        }
        ValueRef::Binary(bytes) => append_base64(bytes, text),
        _ => text.push_str(legal(&text_of(value, scope)?)?),
    }
    Ok(text)
}

/// Gives `put` the form that RFC 9254 has for a value.
pub(super) fn binary(
    leaf: Leaf<'_>,
    text: &mut String,
    put: &mut dyn FnMut(&Item<'_>) -> Result<()>,
) -> Result<()> {
    let item = match *leaf.value {
        ValueRef::Empty => Item::Null,
        ValueRef::Bool(flag) => Item::Bool(flag),
        ValueRef::Int(number) | ValueRef::Int64(number) => Item::Signed(number),
        ValueRef::Uint64(number) => Item::Unsigned(number),
        ValueRef::Decimal(number) => {
            let parts = [-i64::from(number.digits), number.units].map(Item::Signed);
            return put(&Item::Tagged(tag::DECIMAL, &Item::Array(&parts)));
        }
        ValueRef::String(text) => Item::Text(legal(text)?),
        ValueRef::Time(text) => Item::Text(text),
        ValueRef::Binary(bytes) => Item::Bytes(bytes),
        ValueRef::Enum(variant) if leaf.in_union => Item::Text(variant.name),
        ValueRef::Enum(variant) => Item::Signed(variant.value),
        ValueRef::Bits(set) if !leaf.in_union => {
            if let Some((bytes, length)) = bits::dense(set) {
                return put(&Item::Bytes(&bytes[..length]));
            }
            let mut cbor = Buffer::default();
            write_value(&mut cbor, leaf.value, false, false, leaf.scope)?;
            return put(&Item::Untyped(&untyped(&cbor, Encoding::Cbor)?));
        }
        _ => Item::Text(compose(leaf.value, leaf.scope, text)?),
    };
    match union_tag(leaf.value).filter(|_| leaf.in_union) {
        Some(tag) => put(&Item::Tagged(tag, &item)),
        None => put(&item),
    }
}

/// One value of JSON or CBOR. It has to be parsed whole, for the lengths of its maps and arrays.
pub(super) fn untyped(bytes: &[u8], encoding: Encoding) -> Result<Value> {
    let value = match encoding {
        Encoding::Json => serde_json::from_slice(bytes).map_err(|error| error.to_string()),
        _ => ciborium::from_reader(bytes).map_err(|error| error.to_string()),
    };
    value.map_err(Error::unwritable)
}

/// The value of an `@` member of RFC 7952. Its values are those of JSON in any format, since a
/// reader may not know their types.
pub(super) fn annotations(annotations: Beside<'_>, scope: &Scope) -> Result<Value> {
    let member = |annotation: &Annotation| {
        let value = match annotation.value.value.to_ref() {
            ValueRef::Empty => Value::Array(vec![Value::Null]),
            ValueRef::Bool(flag) => flag.into(),
            ValueRef::Int(number) => number.into(),
            other => legal(&text_of(&other, scope)?)?.into(),
        };
        Ok((json_name(&annotation.name, scope)?.into(), value))
    };
    let map = |all: &[Annotation]| {
        all.iter()
            .map(member)
            .collect::<Result<_>>()
            .map(Value::Map)
    };
    match annotations {
        Beside::One(all) => map(all),
        Beside::Each(each) => {
            let each = each.iter().map(|all| {
                if all.is_empty() {
                    Ok(Value::Null)
                } else {
                    map(all)
                }
            });
            each.collect::<Result<_>>().map(Value::Array)
        }
    }
}
