//! A leaf's value, apart from its Rust type and from any encoding.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use compact_str::format_compact;
use yang_syntax::time::Instant;

use super::{BitSet, Decimal, Name};
use crate::model::schema::{Identity, Variant};
use crate::{Path, XPath};

/// A value, and which member of its union it belongs to. Only the value counts for `==`.
#[derive(Clone)]
pub struct Scalar<'a> {
    pub value: Value<'a>,
    /// The index among the union's members, nested unions flattened. 0 outside a union.
    pub member: usize,
}

/// A value of a built-in type. It says all that a writer needs to know.
///
/// `Display` gives the canonical form of RFC 7951, without quotes.
#[derive(Clone)]
pub enum Value<'a> {
    /// Type `empty`, or a leaf that a subtree filter names without a value.
    Empty,
    Bool(bool),
    /// An integer of up to 32 bits, which JSON has as a number.
    Int(i64),
    Int64(i64),
    Uint64(u64),
    Decimal(Decimal),
    String(Cow<'a, str>),
    /// A valid date-and-time.
    Time(Cow<'a, str>),
    Binary(Cow<'a, [u8]>),
    Enum(&'static Variant),
    Bits(BitSet),
    Identity(&'static Identity),
    Unlisted(Name),
    Path(Path),
    XPath(XPath),
}

impl<'a> From<Value<'a>> for Scalar<'a> {
    #[inline]
    fn from(value: Value<'a>) -> Self {
        Self { value, member: 0 }
    }
}

impl Scalar<'_> {
    pub(crate) fn into_owned(self) -> Scalar<'static> {
        Scalar {
            value: self.value.into_owned(),
            member: self.member,
        }
    }

    pub(crate) fn borrowed(&self) -> Scalar<'_> {
        self.to_ref().to_scalar()
    }
}

/// What equality and hashing look at.
#[derive(PartialEq, Eq, Hash)]
enum Essence<'a> {
    Empty,
    Bool(bool),
    /// CBOR and XML cannot tell the widths in a union apart.
    Integer(i128),
    Decimal(Decimal),
    String(&'a str),
    Time(Option<Instant<'a>>),
    Binary(&'a [u8]),
    Enum(&'a str),
    Bits(Vec<&'static str>),
    Identity(Option<&'a str>, &'a str),
    Path(&'a Path),
    XPath(&'a XPath),
}

impl Value<'_> {
    pub(crate) fn into_owned(self) -> Value<'static> {
        match self {
            Self::Empty => Value::Empty,
            Self::Bool(flag) => Value::Bool(flag),
            Self::Int(number) => Value::Int(number),
            Self::Int64(number) => Value::Int64(number),
            Self::Uint64(number) => Value::Uint64(number),
            Self::Decimal(number) => Value::Decimal(number),
            Self::String(text) => Value::String(text.into_owned().into()),
            Self::Time(text) => Value::Time(text.into_owned().into()),
            Self::Binary(bytes) => Value::Binary(bytes.into_owned().into()),
            Self::Enum(variant) => Value::Enum(variant),
            Self::Bits(bits) => Value::Bits(bits),
            Self::Identity(identity) => Value::Identity(identity),
            Self::Unlisted(name) => Value::Unlisted(name),
            Self::Path(path) => Value::Path(path),
            Self::XPath(xpath) => Value::XPath(xpath),
        }
    }

    /// What `Display` prints, borrowed where it can be.
    pub(crate) fn to_text(&self) -> Cow<'_, str> {
        match self {
            Self::String(text) | Self::Time(text) => Cow::Borrowed(text),
            Self::Enum(variant) => Cow::Borrowed(variant.name),
            Self::Decimal(number) => Cow::Owned(number.text(&mut [0; 64]).into()),
            other => Cow::Owned(other.to_string()),
        }
    }

    #[inline]
    pub(crate) fn as_integer(&self) -> Option<i128> {
        match *self {
            Self::Int(number) | Self::Int64(number) => Some(number.into()),
            Self::Uint64(number) => Some(number.into()),
            _ => None,
        }
    }

    #[inline]
    fn essence(&self) -> Essence<'_> {
        match self {
            Self::Empty => Essence::Empty,
            Self::Bool(flag) => Essence::Bool(*flag),
            Self::Int(number) | Self::Int64(number) => Essence::Integer((*number).into()),
            Self::Uint64(number) => Essence::Integer((*number).into()),
            Self::Decimal(number) => Essence::Decimal(number.reduced()),
            Self::String(text) => Essence::String(text),
            Self::Time(text) => Essence::Time(Instant::parse(text)),
            Self::Binary(bytes) => Essence::Binary(bytes),
            Self::Enum(variant) => Essence::Enum(variant.name),
            Self::Bits(bits) => Essence::Bits(bits.iter().map(|bit| bit.name).collect()),
            Self::Identity(identity) => {
                Essence::Identity(Some(identity.module.name), identity.name)
            }
            Self::Unlisted(name) => Essence::Identity(name.owner(), name.name()),
            Self::Path(path) => Essence::Path(path),
            Self::XPath(xpath) => Essence::XPath(xpath),
        }
    }
}

impl PartialEq for Value<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::String(a), Self::String(b)) => a == b,
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Time(a), Self::Time(b)) if a == b => true,
            _ => self.essence() == other.essence(),
        }
    }
}

impl Eq for Value<'_> {}

impl Hash for Value<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.essence().hash(state);
    }
}

impl PartialEq for Scalar<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Scalar<'_> {}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Bool(flag) => flag.fmt(f),
            Self::Int(number) | Self::Int64(number) => number.fmt(f),
            Self::Uint64(number) => number.fmt(f),
            Self::Decimal(number) => number.fmt(f),
            Self::String(text) | Self::Time(text) => f.pad(text),
            Self::Binary(bytes) => f.pad(&super::binary::encode(bytes)),
            Self::Enum(variant) => f.pad(variant.name),
            Self::Bits(bits) => bits.fmt(f),
            Self::Identity(identity) => f.pad(&format_compact!(
                "{}:{}",
                identity.module.name,
                identity.name
            )),
            Self::Unlisted(name) => name.fmt(f),
            Self::Path(path) => path.fmt(f),
            Self::XPath(xpath) => xpath.fmt(f),
        }
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("()"),
            Self::String(_) | Self::Binary(_) | Self::Bits(_) | Self::Path(_) | Self::XPath(_) => {
                write!(f, "{:?}", self.to_text())
            }
            _ => write!(f, "{self}"),
        }
    }
}

impl fmt::Debug for Scalar<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
