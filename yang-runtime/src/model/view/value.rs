//! The value of a leaf, whatever its Rust type.

use std::borrow::Cow;
use std::fmt;

use crate::model::value::{BitSet, Decimal, Value as Stored};
use crate::{Name, Path, XPath};

/// The value of a leaf or of one leaf-list entry. In a union it is that of the member that took it.
///
/// It prints in the canonical form that JSON has (RFC 7951), without quotes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Type `empty`: the leaf is there.
    Empty,
    /// Type `boolean`.
    Bool(bool),
    /// Any of the eight integer types.
    Integer(i128),
    /// Type `decimal64`: `units` divided by ten to the power of `fraction_digits`.
    Decimal {
        /// The number in units of its last digit.
        units: i64,
        /// The digits after the point, from 1 to 18.
        fraction_digits: u8,
    },
    /// Type `string`, and its typedefs that have no variant here.
    String(&'a str),
    /// A `yang:date-and-time`, as it was sent.
    DateAndTime(&'a str),
    /// Type `binary`.
    Binary(&'a [u8]),
    /// Type `enumeration`.
    Enum {
        /// The name of the `enum`.
        name: &'static str,
        /// Its `value`.
        value: i64,
    },
    /// Type `bits`.
    Bits(BitNames),
    /// Type `identityref`.
    Identity(Identity),
    /// Type `instance-identifier`.
    Path(Path),
    /// A `yang:xpath1.0`.
    XPath(XPath),
}

/// The bits that are set in a [`Value`].
#[derive(Clone)]
pub struct BitNames(BitSet);

/// The identity that a [`Value`] names. It prints as `module:name`.
#[derive(Clone)]
pub struct Identity(Result<&'static crate::model::schema::Identity, Name>);

impl<'a> Value<'a> {
    pub(super) fn new(stored: Stored<'a>) -> Self {
        match stored {
            Stored::Empty => Self::Empty,
            Stored::Bool(flag) => Self::Bool(flag),
            Stored::Int(number) | Stored::Int64(number) => Self::Integer(number.into()),
            Stored::Uint64(number) => Self::Integer(number.into()),
            Stored::Decimal(Decimal { units, digits }) => Self::Decimal {
                units,
                fraction_digits: digits,
            },
            Stored::String(text) => Self::String(lent(text)),
            Stored::Time(text) => Self::DateAndTime(lent(text)),
            Stored::Binary(bytes) => Self::Binary(lent(bytes)),
            Stored::Enum(variant) => Self::Enum {
                name: variant.name,
                value: variant.value,
            },
            Stored::Bits(bits) => Self::Bits(BitNames(bits)),
            Stored::Identity(listed) => Self::Identity(Identity(Ok(listed))),
            Stored::Unlisted(name) => Self::Identity(Identity(Err(name))),
            Stored::Path(path) => Self::Path(path),
            Stored::XPath(xpath) => Self::XPath(xpath),
        }
    }

    /// An integer or decimal as a float, which may lose digits. Anything else is `None`.
    pub fn to_f64_lossy(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Decimal {
                units,
                fraction_digits,
            } => Some(units as f64 / 10_f64.powi(fraction_digits.into())),
            _ => None,
        }
    }
}

fn lent<T: ToOwned + ?Sized>(content: Cow<'_, T>) -> &T {
    match content {
        Cow::Borrowed(content) => content,
        Cow::Owned(_) => unreachable!("a tree lends its text and bytes"),
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.pad(""),
            Self::Bool(flag) => flag.fmt(f),
            Self::Integer(number) => number.fmt(f),
            &Self::Decimal {
                units,
                fraction_digits: digits @ ..=18,
            } => Decimal { units, digits }.fmt(f),
            // No tree has one, but a program can make it.
            Self::Decimal {
                units,
                fraction_digits,
            } => write!(f, "{units}e-{fraction_digits}"),
            Self::String(text) | Self::DateAndTime(text) => f.pad(text),
            Self::Enum { name, .. } => f.pad(name),
            Self::Binary(bytes) => Stored::Binary(Cow::Borrowed(bytes)).fmt(f),
            Self::Bits(bits) => bits.0.fmt(f),
            Self::Identity(identity) => identity.fmt(f),
            Self::Path(path) => path.fmt(f),
            Self::XPath(xpath) => xpath.fmt(f),
        }
    }
}

impl BitNames {
    /// The names, in position order.
    pub fn iter(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|bit| bit.name)
    }
}

impl PartialEq for BitNames {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for BitNames {}

impl fmt::Debug for BitNames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl Identity {
    /// The name of its module. `None` if a lenient read took it from a module that is not known.
    pub fn module(&self) -> Option<&str> {
        self.0
            .as_ref()
            .map_or_else(Name::module, |listed| Some(listed.module.name))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        self.0
            .as_ref()
            .map_or_else(Name::name, |listed| listed.name)
    }

    fn stored(&self) -> Stored<'static> {
        self.0
            .clone()
            .map_or_else(Stored::Unlisted, Stored::Identity)
    }
}

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        self.stored() == other.stored()
    }
}

impl Eq for Identity {}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.stored(), f)
    }
}

impl fmt::Debug for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
