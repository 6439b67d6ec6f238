//! The rules of RFC 7950, 7951 and 9254 for typing what stands on the wire.
//!
//! A source hands over a value as an [`Atom`] that borrows from the input, and
//! it goes straight into its field. Only a value that was refused, or whose syntax is unusual,
//! becomes a [`Token`] first, and then comes here too.

use std::borrow::Cow;

use super::cbor::{bits, tag};
use super::{Token, instance_id};
use crate::Encoding;
use crate::model::schema::{Builtin, Identities};
use crate::model::value::{
    Alternative, Characters, Context, Decimal, LeafType, Reject, Value, trim_space,
};

/// A value without the syntax of its encoding.
#[derive(Clone, Copy)]
pub(crate) enum Atom<'t> {
    Text(&'t str, Characters),
    Integer(i128),
    /// CBOR's decimal fraction.
    Fraction {
        exponent: i128,
        mantissa: i128,
    },
    Bytes(&'t [u8]),
    Bool(bool),
    /// `[null]` in JSON, `null` in CBOR.
    Empty,
}

/// An atom, with the tag that CBOR gives some members of a union.
pub(crate) type Tagged<'t> = (Atom<'t>, Option<u64>);

/// The rules that say which kind of atom a type has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wire {
    Xml,
    Json,
    Cbor,
    /// Inside the tag of a union's member.
    TaggedCbor,
}

impl LeafType {
    /// Hands the value to `take` as the first alternative that has it, with that one's index.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn accept<'t, T>(
        &self,
        (atom, tag): Tagged<'t>,
        encoding: Encoding,
        context: &Context<'_>,
        mut take: impl FnMut(Value<'t>, usize) -> T,
    ) -> Option<T> {
        for (index, alternative) in self.alternatives.iter().enumerate() {
            let wire = match encoding {
                Encoding::Xml => Wire::Xml,
                Encoding::Json => Wire::Json,
                Encoding::Cbor => match alternative.builtin.cbor_wire(tag, self.is_union) {
                    Ok(wire) => wire,
                    Err(_) => continue,
                },
            };
            let outcome = alternative.read_atom(
                atom,
                wire,
                context,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |value| take(value, index),
            );
            if let Ok(taken) = outcome {
                return Some(taken);
            }
        }
        None
    }
}

impl Alternative {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_atom<'t, T>(
        &self,
        atom: Atom<'t>,
        wire: Wire,
        context: &Context<'_>,
        take: impl FnOnce(Value<'t>) -> T,
    ) -> Result<T, Reject> {
        use Builtin as B;
        Ok(match (atom, self.builtin, wire) {
            (Atom::Text(text, characters), builtin, _) if builtin.is_text(wire) => {
                let is_padded = wire == Wire::Xml && !matches!(builtin, B::String | B::DateAndTime);
                let text = if is_padded { trim_space(text) } else { text };
                return self.parse_for(text, characters, context, take);
            }
            (Atom::Integer(number), builtin, _) if builtin.is_integer(wire) => {
                return self.integer_for(number, take);
            }
            (Atom::Bool(flag), B::Boolean, _) => take(Value::Bool(flag)),
            (Atom::Empty, B::Empty, _) => take(Value::Empty),
            (Atom::Bool(_) | Atom::Empty, ..) => return Err(Reject::WRONG_KIND),
            (_, builtin, Wire::Xml | Wire::Json) => return Err(builtin.misfit(wire)),
            (Atom::Integer(number), B::Enumeration(variants), Wire::Cbor) => {
                // Mostly the values count from 0 or 1.
                let near = (number as usize).saturating_sub(1).min(variants.len());
                let mut all = variants[near..].iter().chain(&variants[..near]);
                match all.find(|variant| i128::from(variant.value) == number) {
                    Some(variant) => take(Value::Enum(variant)),
                    None => return Err(Reject::Because("no enum has that value")),
                }
            }
            (Atom::Integer(sid), B::Identityref(all), _) => {
                take(self.identity_by_sid(all, sid, context)?)
            }
            (Atom::Integer(sid), B::InstanceIdentifier, _) => {
                let path = instance_id::from_sid(&Token::CborInteger(sid), context);
                take(Value::Path(path.map_err(Reject::Other)?))
            }
            (Atom::Fraction { exponent, mantissa }, B::Decimal64(digits), _) => {
                let number = Decimal::from_parts(mantissa, exponent, digits)?;
                self.check_range(number.units.into())?;
                take(Value::Decimal(number))
            }
            (Atom::Bytes(bytes), B::Binary, _) => {
                self.check_length(bytes.len())?;
                take(Value::Binary(Cow::Borrowed(bytes)))
            }
            (Atom::Bytes(bytes), B::Bits(field), Wire::Cbor) => {
                take(Value::Bits(bits::read(bytes, field)?))
            }
            (_, builtin, _) => return Err(builtin.misfit(wire)),
        })
    }

    #[inline(never)]
    fn identity_by_sid(
        &self,
        all: &'static Identities,
        sid: i128,
        context: &Context<'_>,
    ) -> Result<Value<'static>, Reject> {
        const UNKNOWN: Reject = Reject::Because("no SID table has that SID");
        let sid = u64::try_from(sid).map_err(|_| UNKNOWN)?;
        let find = |text: &str| self.listed_identity(all, text, context);
        let listed =
            (context.scope.sid_tables()).find_map(|table| table.listed_identity(all, sid, find));
        if let Some(identity) = listed.flatten() {
            return Ok(Value::Identity(identity));
        }
        let name = context.scope.sid_tables().find_map(|table| table.item(sid));
        self.parse(name.ok_or(UNKNOWN)?, context)
            .map(Value::into_owned)
    }
}

impl Builtin {
    #[inline]
    pub(super) fn is_json_number(self) -> bool {
        use Builtin as B;
        matches!(
            self,
            B::Int8 | B::Int16 | B::Int32 | B::Uint8 | B::Uint16 | B::Uint32
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_integer(self, wire: Wire) -> bool {
        self.is_json_number() || (wire == Wire::Cbor && matches!(self, Self::Int64 | Self::Uint64))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_text(self, wire: Wire) -> bool {
        use Builtin as B;
        match (wire, self) {
            (Wire::Xml, _) | (Wire::TaggedCbor, _) => true,
            (Wire::Json, _) => !(self.is_json_number() || matches!(self, B::Empty | B::Boolean)),
            (Wire::Cbor, _) => matches!(
                self,
                B::String | B::DateAndTime | B::XPath | B::Identityref(_) | B::InstanceIdentifier
            ),
        }
    }

    /// The rules for a CBOR item that came with this tag, if this type can have it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn cbor_wire(self, tag: Option<u64>, in_union: bool) -> Result<Wire, Reject> {
        let wanted = match self {
            _ if !in_union => None,
            Self::Bits(_) => Some(tag::BITS),
            Self::Enumeration(_) => Some(tag::ENUMERATION),
            Self::Identityref(_) => Some(tag::IDENTITYREF),
            Self::InstanceIdentifier => Some(tag::INSTANCE_IDENTIFIER),
            _ => None,
        };
        match (wanted, tag) {
            (None, None) => Ok(Wire::Cbor),
            (None, Some(_)) => Err(self.misfit(Wire::Cbor)),
            _ if tag == wanted => Ok(Wire::TaggedCbor),
            _ => Err(Reject::Because("in a union, CBOR has a tag on this type")),
        }
    }

    /// Why a value of another kind is refused.
    #[inline]
    pub(super) fn misfit(self, wire: Wire) -> Reject {
        Reject::Because(match (wire, self) {
            (Wire::Xml, _) => "XML has this type as text",
            (Wire::Json, Self::Empty) => "JSON has this type as [null]",
            (Wire::Json, Self::Boolean) => "JSON has this type as true or false, without quotes",
            (Wire::Json, _) if self.is_json_number() => "JSON has this type as a number",
            (Wire::Json, _) => "JSON has this type as a string",
            (Wire::TaggedCbor, Self::Enumeration(_) | Self::Bits(_)) => {
                "in a union, CBOR has this type as tagged text"
            }
            (_, Self::Empty) => "CBOR has this type as null",
            (_, Self::Boolean) => "CBOR has this type as true or false",
            (_, Self::Decimal64(_)) => "CBOR has this type as two integers with tag 4",
            (_, Self::Binary | Self::Bits(_)) => "CBOR has this type as bytes",
            (_, Self::String | Self::DateAndTime | Self::XPath) => "CBOR has this type as text",
            (_, Self::Identityref(_) | Self::InstanceIdentifier) => {
                "CBOR has this type as text or a SID"
            }
            _ => "CBOR has this type as an integer",
        })
    }
}
