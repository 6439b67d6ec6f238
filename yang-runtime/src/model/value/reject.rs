//! Why a value does not fit a type. Cheap to make, as a union tries its members in turn.

use std::fmt::{self, Write};

use yang_syntax::pattern::PatternError;

use super::{Alternative, Context, LeafType};
use crate::Error;
use crate::model::help::Help;
use crate::model::schema::{Builtin, Identities, Identity, Restriction, Variant};

pub(crate) enum Reject {
    /// The reason, as the end of a sentence.
    Because(&'static str),
    Other(String),
    OutOfBounds(i64, u64),
    Range(&'static Restriction),
    Length(&'static Restriction, usize),
    /// With the typedef that has the statement.
    Pattern(&'static Restriction, Option<&'static str>),
    FaultyPattern(&'static PatternError),
    NotBase64(base64::DecodeError),
    /// With a listed identity that has the name, in another module.
    NoIdentity(&'static Identities, Option<&'static Identity>),
    Character(char),
    NotOneOf(&'static [Variant]),
    /// The reason of each member, in their order.
    Union(Vec<Reject>),
}

/// What is known of a refused value besides the reason.
#[derive(Clone, Copy)]
pub(crate) struct Refused<'r> {
    /// As it prints in a message.
    pub(crate) shown: &'r str,
    /// Its text, if it came as text, and the place where that stood.
    pub(crate) text: Option<(&'r str, &'r Context<'r>)>,
}

const NO_ANCHORS: &str = "the pattern has ^ or $, which are plain characters in YANG; they are \
                          anchors only with `pattern_anchors(true)`";

impl Reject {
    pub(crate) const WRONG_KIND: Self = Self::Because("it is the wrong kind of value");

    /// The error for a value that is not of the type `ty`.
    #[cold]
    pub(crate) fn explain(&self, value: Refused<'_>, ty: &LeafType) -> Error {
        let name = match (ty.typedef, ty.alternatives.as_slice()) {
            (Some(typedef), _) => typedef,
            (None, [only]) => only.name(),
            (None, _) => "union value",
        };
        // With room for the end, the text is not moved as it grows.
        let mut reason = String::with_capacity(value.shown.len() + 128);
        reason.extend([value.shown, " is not a valid ", name, ": "]);
        self.append_to(&mut reason, name);
        if let Self::Union(reasons) = self {
            for (member, own) in ty.alternatives.iter().zip(reasons) {
                reason.extend(["; (", member.name(), ") "]);
                own.append_to(&mut reason, member.name());
            }
        }
        let mut error = Error::invalid_value(reason).with_help(self.help(value, ty));
        if let Self::Pattern(rule, _) = self {
            error = error.with_pattern(rule.value);
        }
        match self {
            Self::Range(rule) | Self::Length(rule, _) | Self::Pattern(rule, _) => {
                error.with_message(rule.message).with_app_tag(rule.app_tag)
            }
            _ => error,
        }
    }

    /// Appends the reason to a text that has just called the type `name`.
    fn append_to(&self, text: &mut String, name: &str) {
        let _ = write!(text, "{self}");
        if let Self::Pattern(_, Some(typedef)) = self
            && *typedef != name
        {
            text.extend([", which it has from ", typedef]);
        }
    }

    fn help(&self, value: Refused<'_>, ty: &LeafType) -> Help {
        /// No name is this long, and a copy of a large value is not worth keeping.
        const LONGEST: usize = 1024;
        let reasons = match self {
            Self::Union(reasons) => reasons,
            _ => std::slice::from_ref(self),
        };
        let has_anchors = |reason: &Self| {
            matches!(reason, Self::Pattern(rule, _)
                if !rule.invert && (rule.value.starts_with('^') || rule.value.ends_with('$')))
        };
        if reasons.iter().any(has_anchors) {
            return Help::new(|| Some(NO_ANCHORS.into()));
        }
        let is_of_name = |reason: &Self| matches!(reason, Self::NotOneOf(_) | Self::NoIdentity(..));
        match value.text {
            Some((text, context)) if text.len() <= LONGEST && reasons.iter().any(is_of_name) => {
                let types = ty.alternatives.iter().map(|member| member.builtin);
                Help::for_value(text, types.collect(), context.bindings.is_some())
            }
            _ => Help::default(),
        }
    }
}

impl Alternative {
    fn name(&self) -> &'static str {
        self.typedef.unwrap_or(self.builtin.name())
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
            // Without a typedef there is no name to give, and a short pattern can be read.
            Self::Pattern(rule, None) if rule.value.len() <= 24 => match rule.invert {
                true => write!(f, "it matches the inverted pattern '{}'", rule.value),
                false => write!(f, "it does not match the pattern '{}'", rule.value),
            },
            Self::Pattern(rule, typedef) => f.write_str(match (rule.invert, typedef) {
                (true, Some(_)) => "it matches the type's inverted pattern",
                (true, None) => "it matches the leaf's inverted pattern",
                (false, Some(_)) => "it does not match the type's pattern",
                (false, None) => "it does not match the leaf's pattern",
            }),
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
            Self::Union(_) => f.write_str("no member of the union takes it"),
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
