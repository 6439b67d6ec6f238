//! Whatever stands where a leaf's value belongs, however it is written and whether valid or not.

use std::borrow::Cow;

use yang_syntax::Quoted;
use yang_syntax::number::parse_integer;

use super::atom::{Atom, Wire};
use super::cbor::{bits, tag};
use super::instance_id;
use crate::Result;
use crate::model::schema::Builtin;
use crate::model::value::{
    Alternative, Characters, Context, Decimal, LeafType, Refused, Reject, Scalar, Value,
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
    /// Of any precision. No type has one.
    CborFloat(f64),
    CborBytes(Cow<'a, [u8]>),
    CborArray(Vec<Token<'a>>),
    CborTag(u64, Box<Token<'a>>),
    Bool(bool),
    /// `[null]` in JSON, `null` in CBOR.
    Empty,
    /// Something that is no value of a leaf, in words for a message: "an object".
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
            Self::CborFloat(number) => format!("the float {number:?}"),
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
            .map_err(|reject| {
                let (shown, text) = (&token.describe(), token.text().zip(Some(context)));
                reject.explain(Refused { shown, text }, self)
            })
    }
}

impl Alternative {
    fn read<'t>(
        &self,
        token: &'t Token<'_>,
        in_union: bool,
        context: &Context<'_>,
    ) -> Result<Value<'t>, Reject> {
        let (wire, content) = match token {
            Token::XmlText(_) => (Wire::Xml, token),
            Token::JsonString(_) | Token::JsonNumber(_) | Token::JsonNull => (Wire::Json, token),
            Token::Bool(_) | Token::Empty | Token::Other(_) => (Wire::Cbor, token),
            Token::CborTag(tag, inner) if *tag != tag::DECIMAL => {
                (self.builtin.cbor_wire(Some(*tag), in_union)?, &**inner)
            }
            _ => (self.builtin.cbor_wire(None, in_union)?, token),
        };
        self.read_content(content, wire, context)
    }

    /// Types a token that is without the tag of a union's member.
    pub(super) fn read_content<'t>(
        &self,
        token: &'t Token<'_>,
        wire: Wire,
        context: &Context<'_>,
    ) -> Result<Value<'t>, Reject> {
        let misfit = || self.builtin.misfit(wire);
        let atom = match (token, self.builtin) {
            (Token::XmlText(text) | Token::JsonString(text) | Token::CborText(text), _) => {
                Atom::Text(text, Characters::Unchecked)
            }
            (Token::JsonNumber(digits), builtin) if builtin.is_json_number() => {
                Atom::Integer(json_integer(digits)?)
            }
            (Token::CborInteger(number), _) => Atom::Integer(*number),
            (Token::CborBytes(bytes), _) => Atom::Bytes(bytes),
            (Token::Bool(flag), _) => Atom::Bool(*flag),
            (Token::Empty, _) => Atom::Empty,
            (Token::CborTag(tag::DECIMAL, inner), _) => match &**inner {
                Token::CborArray(parts) => match parts[..] {
                    [Token::CborInteger(exponent), Token::CborInteger(mantissa)] => {
                        Atom::Fraction { exponent, mantissa }
                    }
                    _ => return Err(misfit()),
                },
                _ => return Err(misfit()),
            },
            (Token::CborArray(parts), Builtin::Bits(field)) if wire == Wire::Cbor => {
                return bits::read_parts(parts, field).map(Value::Bits);
            }
            (Token::CborArray(_), Builtin::InstanceIdentifier) => {
                let path = instance_id::from_sid(token, context);
                return path.map(Value::Path).map_err(Reject::Other);
            }
            (Token::Other(_), _) => return Err(Reject::WRONG_KIND),
            _ => return Err(misfit()),
        };
        self.read_atom(atom, wire, context, |value| value)
    }
}

/// The value of a JSON number, which may be written as `1.0` or `1e3` if it is whole.
#[inline]
fn json_integer(number: &str) -> Result<i128, Reject> {
    const FRACTION: Reject = Reject::Because("it is not an integer of that size");
    if let Some(integer) = parse_integer(number) {
        return Ok(integer);
    }
    let (mantissa, exponent) = scientific(number).ok_or(FRACTION)?;
    Decimal::from_parts(mantissa, exponent, 0)
        .map(|number| number.units.into())
        .map_err(|_| FRACTION)
}

/// The digits of a decimal number, and the power of ten to multiply them by. It may have an
/// exponent, and needs digits on only one side of its point.
pub(super) fn scientific(number: &str) -> Option<(i128, i128)> {
    let unsigned = number.strip_prefix(['+', '-']).unwrap_or(number);
    let sign = &number[..number.len() - unsigned.len()];
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let fraction = fraction.trim_end_matches('0');
    let digits = parse_integer(&format!("{sign}0{whole}{fraction}"))?;
    let exponent = parse_integer(exponent)? - fraction.len() as i128;
    // `parse_integer` is not exact for huge numbers.
    (digits.abs() < 1 << 90).then_some((digits, exponent))
}
