//! A leaf's value as the wire has it, and the rules of RFC 7951 and RFC 9254 for typing it.

use std::borrow::Cow;

use yang_syntax::Quoted;
use yang_syntax::number::parse_integer;

use super::cbor::{bits, tag};
use super::instance_id;
use crate::Result;
use crate::model::schema::Builtin;
use crate::model::value::{
    Alternative, Context, Decimal, LeafType, Reject, Scalar, Value, trim_space,
};

pub(crate) enum Token<'a> {
    XmlText(Cow<'a, str>),
    JsonString(Cow<'a, str>),
    /// As it was written.
    JsonNumber(&'a str),
    /// `null` alone, which no type has.
    JsonNull,
    CborText(Cow<'a, str>),
    CborInteger(i128),
    CborBytes(Cow<'a, [u8]>),
    CborArray(Vec<Token<'a>>),
    CborTag(u64, Box<Token<'a>>),
    Bool(bool),
    /// `[null]` in JSON, `null` in CBOR.
    Empty,
    /// Something that no leaf is, with its article.
    Other(&'static str),
}

impl Token<'_> {
    /// The text of a string.
    pub(crate) fn text(&self) -> Option<&str> {
        match self {
            Self::XmlText(text) | Self::JsonString(text) | Self::CborText(text) => Some(text),
            _ => None,
        }
    }

    /// For a message.
    pub(crate) fn describe(&self) -> String {
        match self {
            Self::XmlText(text) | Self::JsonString(text) | Self::CborText(text) => {
                Quoted(text).to_string()
            }
            Self::JsonNumber(digits) => format!("the number {digits:.100}"),
            Self::JsonNull => "null".into(),
            Self::CborInteger(number) => format!("the number {number}"),
            Self::CborBytes(bytes) => format!("a string of {} bytes", bytes.len()),
            Self::CborArray(_) => "an array".into(),
            Self::CborTag(tag, inner) => format!("{} with tag {tag}", inner.describe()),
            Self::Bool(flag) => format!("the boolean {flag}"),
            Self::Empty => "the empty value".into(),
            Self::Other(what) => (*what).into(),
        }
    }
}

impl LeafType {
    /// Types `token` by the rules of its encoding.
    #[inline]
    pub(crate) fn read<'t>(
        &self,
        token: &'t Token<'_>,
        context: &Context<'_>,
    ) -> Result<Scalar<'t>> {
        self.first(|alternative| alternative.read(token, self.is_union, context))
            .map_err(|reject| reject.explain(&token.describe(), self))
    }
}

impl Alternative {
    #[inline]
    fn read<'t>(
        &self,
        token: &'t Token<'_>,
        in_union: bool,
        context: &Context<'_>,
    ) -> Result<Value<'t>, Reject> {
        use Builtin as B;
        match (token, self.builtin) {
            (Token::XmlText(text), B::String | B::DateAndTime) => self.parse(text, context),
            (Token::XmlText(text), _) => self.parse(trim_space(text), context),
            (Token::Bool(flag), B::Boolean) => Ok(Value::Bool(*flag)),
            (Token::Empty, B::Empty) => Ok(Value::Empty),
            (Token::JsonString(text), builtin) if builtin.is_json_string() => {
                self.parse(text, context)
            }
            (Token::JsonNumber(digits), builtin) if builtin.is_json_number() => {
                self.integer(json_integer(digits)?)
            }
            (Token::JsonString(_) | Token::JsonNumber(_) | Token::JsonNull, builtin) => {
                Err(Reject::Because(builtin.json_form()))
            }
            (Token::Bool(_) | Token::Empty | Token::Other(_), _) => {
                Err(Reject::Because("it is the wrong kind of value"))
            }
            (_, builtin) => match (builtin.union_tag().filter(|_| in_union), token) {
                (None, _) => self.read_cbor(token, context),
                (Some(wanted), Token::CborTag(tag, inner)) if *tag == wanted => {
                    match (builtin, &**inner) {
                        (B::Enumeration(_) | B::Bits(_), Token::CborText(text)) => {
                            self.parse(text, context)
                        }
                        (B::Enumeration(_) | B::Bits(_), _) => Err(Reject::Because(TAGGED_TEXT)),
                        _ => self.read_cbor(inner, context),
                    }
                }
                (Some(_), _) => Err(Reject::Because("in a union, CBOR has a tag on this type")),
            },
        }
    }

    #[inline]
    pub(super) fn read_cbor<'t>(
        &self,
        token: &'t Token<'_>,
        context: &Context<'_>,
    ) -> Result<Value<'t>, Reject> {
        use Builtin as B;
        let value = match (token, self.builtin) {
            (Token::CborInteger(number), builtin) if builtin.bounds().is_some() => {
                return self.integer(*number);
            }
            (
                Token::CborText(text),
                B::String | B::DateAndTime | B::XPath | B::Identityref(_) | B::InstanceIdentifier,
            ) => return self.parse(text, context),
            (Token::CborInteger(number), B::Enumeration(variants)) => {
                let found = variants
                    .iter()
                    .find(|variant| i128::from(variant.value) == *number);
                Value::Enum(found.ok_or(Reject::Because("no enum has that value"))?)
            }
            (Token::CborInteger(sid), B::Identityref(_)) => {
                let item = |sid| context.scope.sid_tables().find_map(|table| table.item(sid));
                let name = u64::try_from(*sid).ok().and_then(item);
                let name = name.ok_or(Reject::Because("no SID table has that SID"))?;
                return self.parse(name, context).map(Value::into_owned);
            }
            (Token::CborInteger(_) | Token::CborArray(_), B::InstanceIdentifier) => {
                Value::Path(instance_id::from_sid(token, context).map_err(Reject::Other)?)
            }
            (Token::CborBytes(bytes), B::Binary) => Value::Binary(Cow::Borrowed(bytes)),
            (Token::CborBytes(_) | Token::CborArray(_), B::Bits(field)) => {
                Value::Bits(bits::read(token, field)?)
            }
            (Token::CborTag(tag::DECIMAL, inner), B::Decimal64(digits)) => {
                let Token::CborArray(parts) = &**inner else {
                    return Err(Reject::Because(self.builtin.cbor_form()));
                };
                let [Token::CborInteger(exponent), Token::CborInteger(mantissa)] = parts[..] else {
                    return Err(Reject::Because(self.builtin.cbor_form()));
                };
                Value::Decimal(Decimal::from_parts(mantissa, exponent, digits)?)
            }
            (_, builtin) => return Err(Reject::Because(builtin.cbor_form())),
        };
        self.check(&value)?;
        Ok(value)
    }
}

const TAGGED_TEXT: &str = "in a union, CBOR has this type as tagged text";

impl Builtin {
    #[inline]
    fn is_json_number(self) -> bool {
        use Builtin as B;
        matches!(
            self,
            B::Int8 | B::Int16 | B::Int32 | B::Uint8 | B::Uint16 | B::Uint32
        )
    }

    #[inline]
    fn is_json_string(self) -> bool {
        !(self.is_json_number() || matches!(self, Self::Empty | Self::Boolean))
    }

    fn json_form(self) -> &'static str {
        match self {
            Self::Empty => "JSON has this type as [null]",
            Self::Boolean => "JSON has this type as true or false, without quotes",
            _ if self.is_json_number() => "JSON has this type as a number",
            _ => "JSON has this type as a string",
        }
    }

    fn cbor_form(self) -> &'static str {
        match self {
            Self::Empty => "CBOR has this type as null",
            Self::Boolean => "CBOR has this type as true or false",
            Self::Decimal64(_) => "CBOR has this type as two integers with tag 4",
            Self::Binary | Self::Bits(_) => "CBOR has this type as bytes",
            Self::String | Self::DateAndTime | Self::XPath => "CBOR has this type as text",
            Self::Identityref(_) | Self::InstanceIdentifier => {
                "CBOR has this type as text or a SID"
            }
            _ => "CBOR has this type as an integer",
        }
    }

    #[inline]
    fn union_tag(self) -> Option<u64> {
        match self {
            Self::Bits(_) => Some(tag::BITS),
            Self::Enumeration(_) => Some(tag::ENUMERATION),
            Self::Identityref(_) => Some(tag::IDENTITYREF),
            Self::InstanceIdentifier => Some(tag::INSTANCE_IDENTIFIER),
            _ => None,
        }
    }
}

/// The value of a JSON number, which may be written as `1.0` or `1e3` if it is whole.
#[inline]
fn json_integer(number: &str) -> Result<i128, Reject> {
    const FRACTION: Reject = Reject::Because("it is not an integer of that size");
    if let Some(integer) = parse_integer(number) {
        return Ok(integer);
    }
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let digits =
        parse_integer(&format!("{whole}{fraction}")).filter(|digits| digits.abs() < 1 << 90);
    let exponent = parse_integer(exponent).ok_or(FRACTION)? - fraction.len() as i128;
    let scaled = Decimal::from_parts(digits.ok_or(FRACTION)?, exponent, 0);
    scaled
        .map(|number| number.units.into())
        .map_err(|_| FRACTION)
}
