//! The values of leaves. CBOR is the format that is not human-readable.

use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ciborium::tag::{Captured, Required};
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(crate) use crate::forms::enumeration;

/// A field of a struct.
pub trait Member {
    fn is_absent(&self) -> bool {
        false
    }
}

impl Member for String {}
impl Member for u16 {}
impl Member for u32 {}

impl<T> Member for Option<T> {
    fn is_absent(&self) -> bool {
        self.is_none()
    }
}

impl<T> Member for Vec<T> {
    fn is_absent(&self) -> bool {
        self.is_empty()
    }
}

pub trait InNamespace {
    const NAMESPACE: &str;
}

/// The attribute `xmlns` of `T`, which takes no room.
pub struct Namespace<T>(PhantomData<T>);

impl<T> Default for Namespace<T> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<T: InNamespace> Serialize for Namespace<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(T::NAMESPACE)
    }
}

/// One of a fixed set of texts.
pub trait Word: Sized {
    fn parse(text: &str) -> Option<Self>;
    fn text(&self) -> &'static str;
}

/// Reads a string without keeping it.
pub fn from_text<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    parse: impl FnOnce(&str) -> Option<T>,
) -> Result<T, D::Error> {
    struct Text<F>(F);
    impl<T, F: FnOnce(&str) -> Option<T>> Visitor<'_> for Text<F> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a string")
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
            self.0(text).ok_or_else(|| E::custom(format_args!("{text} does not fit")))
        }
    }
    deserializer.deserialize_str(Text(parse))
}

/// Reads bytes without keeping them.
fn from_bytes<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    parse: impl FnOnce(&[u8]) -> T,
) -> Result<T, D::Error> {
    struct Bytes<F>(F);
    impl<T, F: FnOnce(&[u8]) -> T> Visitor<'_> for Bytes<F> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("bytes")
        }

        fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<T, E> {
            Ok(self.0(bytes))
        }
    }
    deserializer.deserialize_bytes(Bytes(parse))
}

/// A text that is put together on the stack.
struct Short {
    bytes: [u8; 96],
    length: usize,
}

impl Short {
    fn new() -> Self {
        Self {
            bytes: [0; 96],
            length: 0,
        }
    }

    fn push(&mut self, text: &str) {
        self.bytes[self.length..][..text.len()].copy_from_slice(text.as_bytes());
        self.length += text.len();
    }

    fn text(&self) -> &str {
        std::str::from_utf8(&self.bytes[..self.length]).unwrap()
    }
}

/// A 64-bit number, which RFC 7951 has as a string.
pub struct Wide<T>(T);

impl<T: itoa::Integer + Serialize> Serialize for Wide<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => serializer.serialize_str(itoa::Buffer::new().format(self.0)),
            false => self.0.serialize(serializer),
        }
    }
}

impl<'de, T: FromStr + Deserialize<'de>> Deserialize<'de> for Wide<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => from_text(deserializer, |text| text.parse().ok().map(Wide)),
            false => T::deserialize(deserializer).map(Wide),
        }
    }
}

/// A number with `N` digits after the point, as a count of its smallest unit.
pub struct Decimal<const N: u32>(i64);

impl<const N: u32> Decimal<N> {
    fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        let (mut units, mut places) = (0_i64, None);
        for byte in digits.bytes() {
            match (byte, &mut places) {
                (b'0'..=b'9', _) => {
                    units = units.checked_mul(10)?.checked_add(i64::from(byte - b'0'))?;
                    places = places.map(|places: u32| places + 1);
                }
                (b'.', None) => places = Some(0),
                _ => return None,
            }
        }
        let sign = if digits.len() < text.len() { -1 } else { 1 };
        Self::scaled(sign * units, places.unwrap_or(0))
    }

    fn scaled(units: i64, places: u32) -> Option<Self> {
        units
            .checked_mul(10_i64.pow(N.checked_sub(places)?))
            .map(Self)
    }
}

impl<const N: u32> Serialize for Decimal<N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return Required::<_, 4>((-(N as i8), self.0)).serialize(serializer);
        }
        let (unit, size) = (10_u64.pow(N), self.0.unsigned_abs());
        let (mut text, mut digits) = (Short::new(), itoa::Buffer::new());
        if self.0 < 0 {
            text.push("-");
        }
        text.push(digits.format(size / unit));
        text.push(".");
        text.push(&digits.format(size % unit + unit)[1..]);
        serializer.serialize_str(text.text())
    }
}

impl<'de, const N: u32> Deserialize<'de> for Decimal<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return from_text(deserializer, Self::parse);
        }
        let Required((exponent, units)) = Required::<(i8, i64), 4>::deserialize(deserializer)?;
        Self::scaled(units, exponent.unsigned_abs().into())
            .ok_or_else(|| de::Error::custom("too many digits"))
    }
}

/// The names of up to eight bits, from position 0.
pub trait BitNames {
    const NAMES: &[&str];
}

pub struct Bits<T>(u8, PhantomData<T>);

impl<T: BitNames> Serialize for Bits<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return serializer.serialize_bytes(&[self.0][..usize::from(self.0 != 0)]);
        }
        let mut text = Short::new();
        for (position, name) in T::NAMES.iter().enumerate() {
            if self.0 & (1 << position) != 0 {
                if text.length > 0 {
                    text.push(" ");
                }
                text.push(name);
            }
        }
        serializer.serialize_str(text.text())
    }
}

impl<'de, T: BitNames> Deserialize<'de> for Bits<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let add = |set: u8, name: &str| {
            Some(set | 1 << T::NAMES.iter().position(|known| *known == name)?)
        };
        let set = match deserializer.is_human_readable() {
            true => from_text(deserializer, |text| {
                text.split_ascii_whitespace().try_fold(0, add)
            }),
            false => from_bytes(deserializer, |bytes| bytes.first().copied().unwrap_or(0)),
        };
        set.map(|set| Self(set, PhantomData))
    }
}

pub struct Binary(Vec<u8>);

impl Serialize for Binary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return serializer.serialize_bytes(&self.0);
        }
        let mut text = Short::new();
        text.length = STANDARD.encode_slice(&self.0, &mut text.bytes).unwrap();
        serializer.serialize_str(text.text())
    }
}

impl<'de> Deserialize<'de> for Binary {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => from_text(deserializer, |text| STANDARD.decode(text).ok().map(Self)),
            false => from_bytes(deserializer, |bytes| Self(bytes.to_vec())),
        }
    }
}

/// A member of a union, which takes what fits it.
pub trait Alternative: Sized {
    /// From a string, or from any value if the format is `XML`.
    fn from_text<const XML: bool>(text: &str) -> Option<Self>;

    fn from_integer(_: i64) -> Option<Self> {
        None
    }

    fn from_fraction(_exponent: i8, _units: i64) -> Option<Self> {
        None
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

impl Alternative for i32 {
    fn from_text<const XML: bool>(text: &str) -> Option<Self> {
        if XML { text.parse().ok() } else { None }
    }

    fn from_integer(number: i64) -> Option<Self> {
        number.try_into().ok()
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.serialize(serializer)
    }
}

impl Alternative for String {
    fn from_text<const XML: bool>(text: &str) -> Option<Self> {
        Some(text.into())
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.serialize(serializer)
    }
}

impl<const N: u32> Alternative for Decimal<N> {
    fn from_text<const XML: bool>(text: &str) -> Option<Self> {
        Self::parse(text)
    }

    fn from_fraction(exponent: i8, units: i64) -> Option<Self> {
        Self::scaled(units, exponent.unsigned_abs().into())
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.serialize(serializer)
    }
}

/// An enumeration, which in a union is a name in CBOR too.
impl<T: Word> Alternative for T {
    fn from_text<const XML: bool>(text: &str) -> Option<Self> {
        T::parse(text)
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => serializer.serialize_str(self.text()),
            false => Required::<_, 44>(self.text()).serialize(serializer),
        }
    }
}

/// A union. serde's `untagged` would buffer each value, and make an error for each member that fails.
pub enum Union<A, B, const XML: bool> {
    First(A),
    Second(B),
}

impl<A: Alternative, B: Alternative, const XML: bool> Union<A, B, XML> {
    fn parse(text: &str) -> Option<Self> {
        let first = A::from_text::<XML>(text).map(Self::First);
        first.or_else(|| B::from_text::<XML>(text).map(Self::Second))
    }
}

impl<A: Alternative, B: Alternative, const XML: bool> Serialize for Union<A, B, XML> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::First(value) => value.write(serializer),
            Self::Second(value) => value.write(serializer),
        }
    }
}

impl<'de, A: Alternative, B: Alternative, const XML: bool> Deserialize<'de> for Union<A, B, XML> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if XML {
            from_text(deserializer, Self::parse)
        } else if deserializer.is_human_readable() {
            Untagged::deserialize(deserializer).map(|Untagged(value)| value)
        } else {
            Captured::deserialize(deserializer).map(|Captured(_, Untagged(value))| value)
        }
    }
}

/// A union's value, after any CBOR tag.
struct Untagged<U>(U);

impl<'de, A: Alternative, B: Alternative, const XML: bool> Deserialize<'de>
    for Untagged<Union<A, B, XML>>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let found = deserializer.deserialize_any(Untagged(PhantomData))?;
        found
            .map(Self)
            .ok_or_else(|| de::Error::custom("no member fits"))
    }
}

impl<'de, A: Alternative, B: Alternative, const XML: bool> Visitor<'de>
    for Untagged<PhantomData<Union<A, B, XML>>>
{
    type Value = Option<Union<A, B, XML>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number or a string")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(Union::parse(text))
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Self::Value, E> {
        Ok(A::from_integer(number).map(Union::First))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Self::Value, E> {
        self.visit_i64(number.try_into().map_err(E::custom)?)
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut parts: S) -> Result<Self::Value, S::Error> {
        let fraction = parts.next_element()?.zip(parts.next_element()?);
        Ok(fraction
            .and_then(|(exponent, units)| A::from_fraction(exponent, units))
            .map(Union::First))
    }
}
