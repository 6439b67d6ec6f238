//! Values from their lexical form (RFC 7950 section 9).

use std::borrow::Cow;

use yang_syntax::Quoted;
use yang_syntax::number::parse_integer;
use yang_syntax::time::Instant;

use super::{Alternative, Bindings, BitSet, Decimal, LeafType, Reject, Scalar, Value, binary};
use crate::model::path::parse_instance;
use crate::model::schema::{Builtin, Module, Scope};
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
            .map_err(|reject| reject.explain(&Quoted(text).to_string(), self))
    }

    /// Parses RFC 7951's form with no known schema.
    pub(crate) fn parse_alone<'v>(&self, text: &'v str) -> Result<Scalar<'v>> {
        self.parse(text, &Context::of_json(&Scope::default(), None))
    }
}

impl Alternative {
    /// Parses and checks `text`, and makes it canonical.
    #[inline]
    pub(crate) fn parse<'v>(
        &self,
        text: &'v str,
        context: &Context<'_>,
    ) -> Result<Value<'v>, Reject> {
        let value = match self.builtin {
            Builtin::String => return self.string(text),
            Builtin::Empty if text.is_empty() => Value::Empty,
            Builtin::Empty => return Err(Reject::Because("the type has no value")),
            Builtin::Boolean => match text {
                "true" => Value::Bool(true),
                "false" => Value::Bool(false),
                _ => return Err(Reject::Because("it must be true or false")),
            },
            Builtin::Decimal64(digits) => Value::Decimal(Decimal::parse(text, digits)?),
            Builtin::Binary => {
                Value::Binary(binary::decode(text, context.bindings.is_some())?.into())
            }
            Builtin::DateAndTime => match Instant::parse(text) {
                Some(_) => Value::Time(Cow::Borrowed(text)),
                None => return Err(Reject::Because(super::time::EXPECTED)),
            },
            Builtin::XPath => Value::XPath(xpath(text, context).map_err(Reject::Other)?),
            Builtin::InstanceIdentifier => {
                Value::Path(parse_instance(text, context).map_err(Reject::Other)?)
            }
            Builtin::Enumeration(variants) => {
                let found = self.find(variants, text, |variant| variant.name == text);
                Value::Enum(found.ok_or(Reject::NotOneOf(variants))?)
            }
            Builtin::Bits(field) => {
                let mut bits = BitSet::new(field);
                for name in text.split(is_space).filter(|name| !name.is_empty()) {
                    let bit = self.find(field.0, name, |bit| bit.name == name);
                    if !bits.insert(bit.ok_or(Reject::NotOneOf(field.0))?.index) {
                        return Err(Reject::Other(format!("the bit {name} is there twice")));
                    }
                }
                Value::Bits(bits)
            }
            Builtin::Identityref(identities) => self.identity(identities, text, context)?,
            _ => {
                let number = parse_integer(text).ok_or(Reject::Because("it is not an integer"))?;
                return self.integer(number);
            }
        };
        self.check(&value)?;
        Ok(value)
    }

    /// `number` as a value of this type, if it is an integer type.
    #[inline]
    pub(crate) fn integer(&self, number: i128) -> Result<Value<'static>, Reject> {
        let (low, high) = self
            .builtin
            .bounds()
            .ok_or(Reject::Because("it is a number"))?;
        if number < low || high < number {
            return Err(Reject::OutOfBounds(low, high));
        }
        self.check_range(number)?;
        Ok(match self.builtin {
            Builtin::Int64 => Value::Int64(number as i64),
            Builtin::Uint64 => Value::Uint64(number as u64),
            _ => Value::Int(number as i64),
        })
    }

    #[inline]
    fn string<'v>(&self, text: &'v str) -> Result<Value<'v>, Reject> {
        self.check_string(text)?;
        let Some(format) = self.format else {
            return Ok(Value::String(Cow::Borrowed(text)));
        };
        Ok(Value::String(match format.canonical(text)? {
            // A derived type's pattern can rule the canonical form out.
            Some(canonical) if self.check_string(&canonical).is_ok() => Cow::Owned(canonical),
            _ => Cow::Borrowed(text),
        }))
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
    text.trim_matches(is_space)
}
