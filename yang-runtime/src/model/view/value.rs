//! The value of a leaf, whatever its Rust type.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use crate::model::value::{BitSet, Decimal, Value as Stored};
use crate::{Name, Path, SortKey, XPath};

/// The value of a leaf or of one leaf-list entry. In a union it is that of the member that took it.
///
/// It prints in the canonical form that JSON has (RFC 7951), without quotes, and sorts as its
/// [`SortKey`] does.
///
/// ```
/// use acme::{Fan, Mode};
/// use yang_runtime::view;
///
/// let fan = Fan { mode: Some(Mode::Quiet), ..Fan::new(1) };
/// let value = view::Node::of(&fan).child("mode").unwrap().value().unwrap();
/// assert_eq!(value, view::Value::Enum { name: "quiet", value: 1 });
/// assert_eq!(value.to_string(), "quiet");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
///
/// ```
/// use acme::{Alarm, Fan};
/// use yang_runtime::view;
///
/// let fan = Fan { alarms: Some(Alarm::Hot | Alarm::Worn), ..Fan::new(1) };
/// let value = view::Node::of(&fan).child("alarms").unwrap().value();
/// assert!(matches!(value, Some(view::Value::Bits(bits)) if bits.to_string() == "worn hot"));
/// ```
#[derive(Clone)]
pub struct BitNames(BitSet);

/// The identity that a [`Value`] names. It prints as `module:name`.
///
/// ```
/// use acme::{Cooling, Rack};
/// use yang_runtime::{Document, view};
///
/// let rack = Rack { cooling: Some(Cooling::Air), ..Rack::default() };
/// let value = rack.view().child("cooling").unwrap().value();
/// assert!(matches!(value, Some(view::Value::Identity(air)) if air.to_string() == "acme:air"));
/// ```
#[derive(Clone)]
pub struct Identity(Result<&'static crate::model::schema::Identity, Name>);

impl<'a> Value<'a> {
    pub(crate) fn new(stored: Stored<'a>) -> Self {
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
    ///
    /// ```
    /// use yang_runtime::view;
    ///
    /// assert_eq!(
    ///     view::Value::Decimal { units: 1225, fraction_digits: 2 }.to_f64_lossy(),
    ///     Some(12.25)
    /// );
    /// assert_eq!(view::Value::String("12").to_f64_lossy(), None);
    /// ```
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

    /// What tells apart the values that have one [`SortKey`], such as 1 and 1.0.
    fn spelling(&self) -> (Option<(u8, i64)>, Option<&str>) {
        match *self {
            Self::Decimal {
                units,
                fraction_digits,
            } => (Some((fraction_digits, units)), None),
            Self::DateAndTime(text) => (None, Some(text)),
            _ => (None, None),
        }
    }
}

impl PartialOrd for Value<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Value<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        (SortKey::from(self), self.spelling()).cmp(&(SortKey::from(other), other.spelling()))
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
    ///
    /// ```
    /// use acme::{Alarm, Fan};
    /// use yang_runtime::view;
    ///
    /// let fan = Fan { alarms: Some(Alarm::Hot | Alarm::Worn), ..Fan::new(1) };
    /// let value = view::Node::of(&fan).child("alarms").unwrap().value();
    /// assert!(matches!(value, Some(view::Value::Bits(bits)) if bits.iter().eq(["worn", "hot"])));
    /// ```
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

impl PartialOrd for BitNames {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for BitNames {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other.iter())
    }
}

impl Hash for BitNames {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Vec::from_iter(self.iter()).hash(state);
    }
}

/// The names, with spaces between them.
impl fmt::Display for BitNames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for BitNames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl Identity {
    /// The name of its module. `None` if a lenient read took it from a module that is not known.
    ///
    /// ```
    /// use acme::{Cooling, Rack};
    /// use yang_runtime::{Document, view};
    ///
    /// let rack = Rack { cooling: Some(Cooling::Air), ..Rack::default() };
    /// let value = rack.view().child("cooling").unwrap().value();
    /// assert!(matches!(value, Some(view::Value::Identity(air)) if air.module() == Some("acme")));
    /// ```
    pub fn module(&self) -> Option<&str> {
        self.0
            .as_ref()
            .map_or_else(Name::module, |listed| Some(listed.module.name))
    }

    /// Its name.
    ///
    /// ```
    /// use acme::{Cooling, Rack};
    /// use yang_runtime::{Document, view};
    ///
    /// let rack = Rack { cooling: Some(Cooling::Air), ..Rack::default() };
    /// let value = rack.view().child("cooling").unwrap().value();
    /// assert!(matches!(value, Some(view::Value::Identity(air)) if air.name() == "air"));
    /// ```
    pub fn name(&self) -> &str {
        self.0
            .as_ref()
            .map_or_else(Name::name, |listed| listed.name)
    }

    /// The name of its module, or else its namespace, and its own name.
    pub(crate) fn essence(&self) -> (Option<&str>, &str) {
        let namespace = || self.0.as_ref().err()?.namespace();
        (self.module().or_else(namespace), self.name())
    }

    fn stored(&self) -> Stored<'static> {
        self.0
            .clone()
            .map_or_else(Stored::Unlisted, Stored::Identity)
    }
}

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        self.essence() == other.essence()
    }
}

impl Eq for Identity {}

impl PartialOrd for Identity {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Identity {
    fn cmp(&self, other: &Self) -> Ordering {
        self.essence().cmp(&other.essence())
    }
}

impl Hash for Identity {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.essence().hash(state);
    }
}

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
