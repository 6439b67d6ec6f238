//! The many calls of serde's `Visitor`, as the four kinds of value that a reader tells apart.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, Visitor};

/// A value without parts.
#[derive(Clone, Copy)]
pub(super) enum Simple<'t> {
    Null,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(&'t str),
    Bytes(&'t [u8]),
}

/// Takes one value of any kind.
pub(super) trait Receiver<'de>: Sized {
    type Output;

    fn simple<E: de::Error>(self, value: Simple<'_>) -> Result<Self::Output, E>;
    fn array<A: SeqAccess<'de>>(self, items: A) -> Result<Self::Output, A::Error>;
    fn map<A: MapAccess<'de>>(self, members: A) -> Result<Self::Output, A::Error>;
    /// ciborium has CBOR's tags as an enum.
    fn tagged<A: EnumAccess<'de>>(self, tagged: A) -> Result<Self::Output, A::Error>;
}

/// Gives a [`Receiver`] serde's traits.
pub(super) struct Receive<R>(pub(super) R);

impl<'de, R: Receiver<'de>> DeserializeSeed<'de> for Receive<R> {
    type Value = R::Output;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<R::Output, D::Error> {
        from.deserialize_any(self)
    }
}

macro_rules! simple {
    ($($method:ident($($value:ident: $ty:ty)?) => $simple:expr;)*) => {$(
        #[inline]
        fn $method<E: de::Error>(self $(, $value: $ty)?) -> Result<R::Output, E> {
            self.0.simple($simple)
        }
    )*};
}

impl<'de, R: Receiver<'de>> Visitor<'de> for Receive<R> {
    type Value = R::Output;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("YANG data")
    }

    simple! {
        visit_unit() => Simple::Null;
        visit_none() => Simple::Null;
        visit_bool(flag: bool) => Simple::Bool(flag);
        visit_i64(number: i64) => Simple::Integer(number.into());
        visit_u64(number: u64) => Simple::Integer(number.into());
        visit_i128(number: i128) => Simple::Integer(number);
        visit_u128(number: u128) => Simple::Integer(number.try_into().map_err(E::custom)?);
        // The shortest digits of an `f32` are what was written. As an `f64` it would get more.
        visit_f32(number: f32) => Simple::Float(number.to_string().parse().map_err(E::custom)?);
        visit_f64(number: f64) => Simple::Float(number);
        visit_str(text: &str) => Simple::Text(text);
        visit_bytes(bytes: &[u8]) => Simple::Bytes(bytes);
    }

    fn visit_some<D: Deserializer<'de>>(self, from: D) -> Result<R::Output, D::Error> {
        from.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, from: D) -> Result<R::Output, D::Error> {
        from.deserialize_any(self)
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<R::Output, A::Error> {
        self.0.array(items)
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<R::Output, A::Error> {
        self.0.map(members)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<R::Output, A::Error> {
        self.0.tagged(tagged)
    }
}

/// The methods of a [`Receiver`] for the kinds of value that it has `self.pull` read.
macro_rules! pulled {
    ($($method:ident: $access:ident),*) => {$(
        #[cold]
        fn $method<A: $access<'de>>(self, access: A) -> Result<Self::Output, A::Error> {
            self.pull(|transcript| transcript.$method(access))
        }
    )*};
}

pub(super) use pulled;
