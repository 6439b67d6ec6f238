//! What XPath needs to know of a typed value.

use std::borrow::Cow;

use crate::model::tree::Annotation;
use crate::model::value::{Scalar, Value};

/// The canonical form.
pub(super) fn text_of<'a>(scalar: &Scalar<'a>) -> Cow<'a, str> {
    match &scalar.value {
        Value::String(text) | Value::Time(text) => text.clone(),
        Value::Enum(variant) => variant.name.into(),
        Value::Bool(flag) => if *flag { "true" } else { "false" }.into(),
        Value::Int(number) => itoa::Buffer::new().format(*number).to_owned().into(),
        other => other.to_string().into(),
    }
}

/// The module and name of an identity.
pub(super) fn identity_of<'s>(scalar: &'s Scalar<'_>) -> Option<(&'s str, &'s str)> {
    match &scalar.value {
        Value::Identity(identity) => Some((identity.module.name, identity.name)),
        Value::Unlisted(name) => Some((name.owner().unwrap_or_default(), name.name())),
        _ => None,
    }
}

pub(super) fn enum_value_of(scalar: &Scalar<'_>) -> Option<i64> {
    match scalar.value {
        Value::Enum(variant) => Some(variant.value),
        _ => None,
    }
}

pub(super) fn has_bit(scalar: &Scalar<'_>, name: &str) -> bool {
    matches!(&scalar.value, Value::Bits(bits) if bits.iter().any(|bit| bit.name == name))
}

pub(super) fn annotation_name(annotation: &Annotation) -> (&str, &str) {
    (
        annotation.name.owner().unwrap_or_default(),
        annotation.name.name(),
    )
}
