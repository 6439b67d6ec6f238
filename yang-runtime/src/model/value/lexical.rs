//! Values from their lexical form (RFC 7950 section 9).

use std::borrow::Cow;

use yang_syntax::Quoted;
use yang_syntax::number::parse_integer;
use yang_syntax::time::Instant;

use super::scan::{leading_integer, run_length};
use super::time::is_time_with_offset;
use super::{
    Alternative, Bindings, BitSet, Characters, Decimal, Format, LeafType, Refused, Reject, Scalar,
    Value, binary,
};
use crate::model::path::parse_instance;
use crate::model::schema::{Bitfield, Builtin, Module, Scope, Variant};
use crate::{Result, XPath};

/// What gives the names inside a value their meaning.
#[derive(Clone, Copy)]
pub(crate) struct Context<'c> {
    pub(crate) scope: &'c Scope,
    /// The leaf's module. `None` for a value that stands alone.
    pub(crate) module: Option<&'static Module>,
    /// The namespaces in scope, if the text is XML's. Otherwise prefixes are module names.
    pub(crate) bindings: Option<&'c Bindings<'c>>,
}

impl<'c> Context<'c> {
    /// For text whose prefixes are module names.
    pub(crate) fn of_json(scope: &'c Scope, module: Option<&'static Module>) -> Self {
        Self {
            scope,
            module,
            bindings: None,
        }
    }
}

impl LeafType {
    /// Parses `text` as the first alternative that takes it.
    pub(crate) fn parse<'v>(&self, text: &'v str, context: &Context<'_>) -> Result<Scalar<'v>> {
        self.first(|alternative| alternative.parse(text, context))
            .map_err(|reject| {
                let (shown, text) = (&Quoted(text).to_string(), Some((text, context)));
                reject.explain(Refused { shown, text }, self)
            })
    }

    /// Parses RFC 7951's form with no known schema.
    pub(crate) fn parse_alone<'v>(&self, text: &'v str) -> Result<Scalar<'v>> {
        self.parse(text, &Context::of_json(&Scope::default(), None))
    }
}

impl Alternative {
    /// Parses and checks `text`, and makes it canonical.
    pub(crate) fn parse<'v>(
        &self,
        text: &'v str,
        context: &Context<'_>,
    ) -> Result<Value<'v>, Reject> {
        self.parse_for(text, Characters::Unchecked, context, |value| value)
    }

    /// Like [`parse`](Self::parse), but hands the value to `take`. A reader stores it from there:
    /// to return it would copy what was just written in parts, which stalls the processor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn parse_for<'v, T>(
        &self,
        text: &'v str,
        characters: Characters,
        context: &Context<'_>,
        take: impl FnOnce(Value<'v>) -> T,
    ) -> Result<T, Reject> {
        Ok(match self.builtin {
            Builtin::String => {
                let is_free = self.takes_any_string() && characters != Characters::Unchecked;
                if !is_free && let Some(canonical) = self.string(text, characters)? {
                    return Ok(take(Value::String(Cow::Owned(canonical))));
                }
                take(Value::String(Cow::Borrowed(text)))
            }
            Builtin::Empty if text.is_empty() => take(Value::Empty),
            Builtin::Empty => return Err(Reject::Because("the type has no value")),
            Builtin::Boolean => match text {
                "true" | "false" => take(Value::Bool(text == "true")),
                _ => return Err(Reject::Because("it must be true or false")),
            },
            Builtin::Decimal64(digits) => {
                let number = Decimal::parse(text, digits)?;
                self.check_range(number.units.into())?;
                take(Value::Decimal(number))
            }
            Builtin::DateAndTime if self.takes_any_string() && is_time_with_offset(text) => {
                take(Value::Time(Cow::Borrowed(text)))
            }
            Builtin::Enumeration(variants) => match self.variant(variants, text) {
                Some(variant) => take(Value::Enum(variant)),
                None => return Err(Reject::NotOneOf(variants)),
            },
            Builtin::Bits(field) => take(Value::Bits(self.bits(field, text)?)),
            Builtin::Identityref(all) => match self.listed_identity(all, text, context) {
                Some(identity) => take(Value::Identity(identity)),
                None => take(Value::Unlisted(self.unlisted_identity(all, text, context)?)),
            },
            Builtin::Binary
            | Builtin::DateAndTime
            | Builtin::XPath
            | Builtin::InstanceIdentifier => take(self.composite(text, context)?),
            _ => match integer(text) {
                Some(number) => return self.integer_for(number, take),
                None => return Err(Reject::Because("it is not an integer")),
            },
        })
    }

    /// Hands `number` to `take` as a value of this type, which is an integer type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn integer_for<'v, T>(
        &self,
        number: i128,
        take: impl FnOnce(Value<'v>) -> T,
    ) -> Result<T, Reject> {
        self.check_range(number)?;
        Ok(take(match self.builtin {
            Builtin::Int64 => Value::Int64(number as i64),
            Builtin::Uint64 => Value::Uint64(number as u64),
            _ => Value::Int(number as i64),
        }))
    }

    #[inline(never)]
    fn variant(&self, variants: &'static [Variant], name: &str) -> Option<&'static Variant> {
        self.find(variants, name, |_| true)
    }

    /// Checks a string. Gives its canonical form, if that differs.
    #[inline(never)]
    fn string(&self, text: &str, characters: Characters) -> Result<Option<String>, Reject> {
        match self.format {
            None => self.check_string(text, characters).map(|()| None),
            Some(format) if !matches!(format, Format::Lowercase) && format.is_plain(text) => {
                self.check_address(text, format).map(|()| None)
            }
            Some(format) => {
                self.check_string(text, characters)?;
                // A derived type's pattern can rule the canonical form out.
                let is_valid = |text: &String| self.check_string(text, characters).is_ok();
                Ok(format.canonical(text)?.filter(is_valid))
            }
        }
    }

    #[inline(never)]
    fn bits(&self, field: &'static Bitfield, text: &str) -> Result<BitSet, Reject> {
        let (mut bits, mut rest) = (BitSet::new(field), text);
        while !rest.is_empty() {
            let (name, after) = rest.split_at(run_length::<false, 1>(rest.as_bytes(), *b" "));
            if name.is_empty() {
                rest = rest
                    .strip_prefix(is_space)
                    .ok_or(Reject::NotOneOf(field.0))?;
                continue;
            }
            let Some(bit) = self.variant(field.0, name) else {
                return Err(Reject::NotOneOf(field.0));
            };
            if !bits.insert(bit.index) {
                return Err(Reject::Other(format!("the bit {name} is there twice")));
            }
            rest = after.strip_prefix(' ').unwrap_or(after);
        }
        Ok(bits)
    }

    /// The types whose parsing takes much longer than a call.
    #[inline(never)]
    fn composite<'v>(&self, text: &'v str, context: &Context<'_>) -> Result<Value<'v>, Reject> {
        let value = match self.builtin {
            Builtin::Binary => {
                Value::Binary(binary::decode(text, context.bindings.is_some())?.into())
            }
            Builtin::XPath => Value::XPath(xpath(text, context).map_err(Reject::Other)?),
            Builtin::InstanceIdentifier => {
                Value::Path(parse_instance(text, context).map_err(Reject::Other)?)
            }
            _ if Instant::parse(text).is_some() => Value::Time(Cow::Borrowed(text)),
            _ => return Err(Reject::Because(super::time::EXPECTED)),
        };
        self.check(&value)?;
        Ok(value)
    }
}

impl Builtin {
    /// The least and greatest value of an integer type.
    #[inline]
    pub(crate) fn bounds(self) -> Option<(i128, i128)> {
        Some(match self {
            Self::Int8 => (i8::MIN.into(), i8::MAX.into()),
            Self::Int16 => (i16::MIN.into(), i16::MAX.into()),
            Self::Int32 => (i32::MIN.into(), i32::MAX.into()),
            Self::Int64 => (i64::MIN.into(), i64::MAX.into()),
            Self::Uint8 => (0, u8::MAX.into()),
            Self::Uint16 => (0, u16::MAX.into()),
            Self::Uint32 => (0, u32::MAX.into()),
            Self::Uint64 => (0, u64::MAX.into()),
            _ => return None,
        })
    }
}

#[inline(never)]
fn integer(text: &str) -> Option<i128> {
    match leading_integer(text.as_bytes(), true) {
        Some((number, length)) if length == text.len() => Some(number.into()),
        _ => parse_integer(text),
    }
}

fn xpath(text: &str, context: &Context<'_>) -> Result<XPath, String> {
    if let Some(character) = super::illegal_character(text) {
        return Err(Reject::Character(character).to_string());
    }
    match context.bindings {
        Some(bindings) => {
            XPath::from_xml(text, &|prefix| bindings.namespace(prefix), context.scope)
        }
        None => XPath::from_json(text),
    }
}

/// White space as XML and YANG have it.
pub(super) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

#[inline]
pub(crate) fn trim_space(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=0xff, .., b'!'..=0xff] | [b'!'..=0xff] => text,
        _ => text.trim_matches(is_space),
    }
}
