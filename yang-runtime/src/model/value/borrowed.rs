//! A leaf's value where it stands in its field. It is copied freely, and owns nothing to drop.

use std::borrow::Cow;

use super::{BitSet, Decimal, Name, Scalar, Value};
use crate::model::schema::{Identity, Variant};
use crate::{Path, XPath};

/// A borrowed [`Scalar`].
#[derive(Clone, Copy)]
pub struct ScalarRef<'a> {
    pub value: ValueRef<'a>,
    pub member: usize,
}

/// A borrowed [`Value`].
#[derive(Clone, Copy)]
pub enum ValueRef<'a> {
    Empty,
    Bool(bool),
    Int(i64),
    Int64(i64),
    Uint64(u64),
    Decimal(Decimal),
    String(&'a str),
    Time(&'a str),
    Binary(&'a [u8]),
    Enum(&'static Variant),
    Bits(&'a BitSet),
    Identity(&'static Identity),
    Unlisted(&'a Name),
    Path(&'a Path),
    XPath(&'a XPath),
}

impl<'a> ScalarRef<'a> {
    /// A value of a type that is no union.
    #[inline]
    pub fn of(value: ValueRef<'a>) -> Self {
        Self { value, member: 0 }
    }

    /// The same value, in a union that has `members` more members in front.
    #[inline]
    pub fn after(mut self, members: usize) -> Self {
        self.member += members;
        self
    }

    #[inline]
    pub fn to_scalar(self) -> Scalar<'a> {
        Scalar {
            value: self.value.to_value(),
            member: self.member,
        }
    }
}

impl<'a> ValueRef<'a> {
    #[inline]
    pub(crate) fn to_value(self) -> Value<'a> {
        match self {
            Self::Empty => Value::Empty,
            Self::Bool(flag) => Value::Bool(flag),
            Self::Int(number) => Value::Int(number),
            Self::Int64(number) => Value::Int64(number),
            Self::Uint64(number) => Value::Uint64(number),
            Self::Decimal(number) => Value::Decimal(number),
            Self::String(text) => Value::String(Cow::Borrowed(text)),
            Self::Time(text) => Value::Time(Cow::Borrowed(text)),
            Self::Binary(bytes) => Value::Binary(Cow::Borrowed(bytes)),
            Self::Enum(variant) => Value::Enum(variant),
            Self::Identity(identity) => Value::Identity(identity),
            Self::Bits(_) | Self::Unlisted(_) | Self::Path(_) | Self::XPath(_) => self.cloned(),
        }
    }

    /// The values that a [`Value`] cannot borrow.
    #[inline(never)]
    fn cloned(self) -> Value<'a> {
        match self {
            Self::Bits(set) => Value::Bits(set.clone()),
            Self::Unlisted(name) => Value::Unlisted(name.clone()),
            Self::Path(path) => Value::Path(path.clone()),
            Self::XPath(xpath) => Value::XPath(xpath.clone()),
            _ => unreachable!("the others are borrowed"),
        }
    }
}

impl Scalar<'_> {
    #[inline]
    pub(crate) fn to_ref(&self) -> ScalarRef<'_> {
        ScalarRef {
            value: self.value.to_ref(),
            member: self.member,
        }
    }
}

impl Value<'_> {
    pub(crate) fn to_ref(&self) -> ValueRef<'_> {
        match self {
            Self::Empty => ValueRef::Empty,
            Self::Bool(flag) => ValueRef::Bool(*flag),
            Self::Int(number) => ValueRef::Int(*number),
            Self::Int64(number) => ValueRef::Int64(*number),
            Self::Uint64(number) => ValueRef::Uint64(*number),
            Self::Decimal(number) => ValueRef::Decimal(*number),
            Self::String(text) => ValueRef::String(text),
            Self::Time(text) => ValueRef::Time(text),
            Self::Binary(bytes) => ValueRef::Binary(bytes),
            Self::Enum(variant) => ValueRef::Enum(variant),
            Self::Bits(set) => ValueRef::Bits(set),
            Self::Identity(identity) => ValueRef::Identity(identity),
            Self::Unlisted(name) => ValueRef::Unlisted(name),
            Self::Path(path) => ValueRef::Path(path),
            Self::XPath(xpath) => ValueRef::XPath(xpath),
        }
    }
}
