//! Why a value does not fit a type. Cheap to make, as a union tries its members in turn.

use std::fmt::{self, Write};

use yang_syntax::pattern::PatternError;

use super::LeafType;
use crate::Error;
use crate::model::schema::{Builtin, Identities, Identity, Restriction, Variant};

pub(crate) enum Reject {
    /// The reason, as the end of a sentence.
    Because(&'static str),
    Other(String),
    OutOfBounds(i64, u64),
    Range(&'static Restriction),
    Length(&'static Restriction, usize),
    Pattern(&'static Restriction),
    FaultyPattern(&'static PatternError),
    NotBase64(base64::DecodeError),
    /// With a listed identity that has the name, in another module.
    NoIdentity(&'static Identities, Option<&'static Identity>),
    Character(char),
    NotOneOf(&'static [Variant]),
    /// The reasons of all members, and whether one is too long to help.
    Union(String, bool),
}

impl Reject {
    pub(crate) const WRONG_KIND: Self = Self::Because("it is the wrong kind of value");

    /// The refusal by a union whose members have these `reasons`.
    #[cold]
    pub(super) fn of_union(reasons: &mut dyn Iterator<Item = Reject>) -> Self {
        let (mut text, mut is_long) = (String::new(), false);
        for (reason, number) in reasons.zip(1..) {
            let _ = write!(text, "; ({number}) {reason}");
            is_long |= reason.in_short().is_some();
        }
        Self::Union(text, is_long)
    }

    /// The error for the value that prints as `shown`.
    #[cold]
    pub(crate) fn explain(&self, shown: &str, ty: &LeafType) -> Error {
        let name = match (ty.typedef, ty.alternatives.as_slice()) {
            (Some(typedef), _) => typedef,
            (None, [only]) => only.builtin.name(),
            (None, _) => "union value",
        };
        // With room for the end, the text is not moved as it grows.
        let mut reason = String::with_capacity(shown.len() + 128);
        reason.extend([shown, " is not a valid ", name, ": "]);
        let error = Error::invalid_value(reason).ending(self, self.in_short());
        match self {
            Self::Range(rule) | Self::Length(rule, _) | Self::Pattern(rule) => {
                error.with_message(rule.message).with_app_tag(rule.app_tag)
            }
            _ => error,
        }
    }

    /// The reason without the patterns in it, if it has one that is too long to help.
    fn in_short(&self) -> Option<String> {
        const LONGEST_SHOWN: usize = 24;
        match self {
            Self::Pattern(rule) if rule.value.len() <= LONGEST_SHOWN => None,
            Self::Pattern(rule) if rule.invert => {
                Some("it matches a pattern that it must not".into())
            }
            Self::Pattern(_) => Some("it does not match the type's pattern".into()),
            Self::Union(_, true) => Some("no member of the union takes it".into()),
            _ => None,
        }
    }
}

impl fmt::Display for Reject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Because(reason) => f.write_str(reason),
            Self::Other(reason) => f.write_str(reason),
            Self::OutOfBounds(low, high) => write!(f, "it is outside the range {low}..{high}"),
            Self::Range(rule) => write!(f, "it is outside the range {}", rule.value),
            Self::Length(rule, length) => {
                write!(f, "its length is {length}, and must be {}", rule.value)
            }
            Self::Pattern(rule) if rule.invert => {
                write!(f, "it matches the inverted pattern '{}'", rule.value)
            }
            Self::Pattern(rule) => {
                write!(f, "it does not match the pattern '{}'", rule.value)?;
                if rule.value.starts_with('^') || rule.value.ends_with('$') {
                    f.write_str(
                        " (^ and $ are plain characters in YANG; the generator has an option \
                         for modules that mean them as anchors)",
                    )?;
                }
                Ok(())
            }
            Self::FaultyPattern(fault) => write!(f, "its pattern is faulty: {fault}"),
            Self::NotBase64(fault) => write!(f, "it is not base64: {fault}"),
            Self::NoIdentity(identities, near) => {
                let bases = identities.bases.join(" and ");
                write!(f, "no known identity of that name is derived from {bases}")?;
                near.map_or(Ok(()), |near| {
                    write!(f, " (module {} has one)", near.module.name)
                })
            }
            Self::Character(character) => {
                write!(
                    f,
                    "a YANG string cannot hold the character U+{:04X}",
                    *character as u32
                )
            }
            Self::NotOneOf(variants) => {
                const SHOWN: usize = 12;
                let names: Vec<_> = variants
                    .iter()
                    .take(SHOWN)
                    .map(|variant| variant.name)
                    .collect();
                let more = if variants.len() > SHOWN { ", ..." } else { "" };
                write!(f, "the names are {}{more}", names.join(", "))
            }
            Self::Union(reasons, _) => write!(f, "no member of the union takes it{reasons}"),
        }
    }
}

impl Builtin {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Boolean => "boolean",
            Self::Int8 => "int8",
            Self::Int16 => "int16",
            Self::Int32 => "int32",
            Self::Int64 => "int64",
            Self::Uint8 => "uint8",
            Self::Uint16 => "uint16",
            Self::Uint32 => "uint32",
            Self::Uint64 => "uint64",
            Self::Decimal64(_) => "decimal64",
            Self::String => "string",
            Self::Binary => "binary",
            Self::DateAndTime => "date-and-time",
            Self::XPath => "XPath expression",
            Self::InstanceIdentifier => "instance-identifier",
            Self::Enumeration(_) => "enumeration",
            Self::Bits(_) => "bits value",
            Self::Identityref(_) => "identityref",
        }
    }
}
