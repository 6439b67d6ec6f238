//! What the derive, or a loader, says of a value type.

use super::{Expression, Link, Module};
use crate::model::type_erased::Lazy;
use crate::model::value::{Format, LeafType};

/// A built-in type, typedef, enumeration, bits, union or identityref.
pub struct Type {
    pub(crate) base: Base,
    pub(crate) restrictions: &'static Restrictions,
    compiled: Lazy<LeafType>,
}

impl Type {
    pub const fn new(base: Base, restrictions: &'static Restrictions) -> Self {
        Self {
            base,
            restrictions,
            compiled: Lazy::new(),
        }
    }

    pub(crate) const fn builtin(builtin: Builtin) -> Self {
        Self::new(Base::Builtin(builtin), &Restrictions::NONE)
    }

    pub(crate) fn compiled(&'static self) -> &'static LeafType {
        self.compiled.get_or_init(|| LeafType::compile(self))
    }
}

/// What a [`Type`] is made from.
pub enum Base {
    Builtin(Builtin),
    /// A typedef, by its YANG name, of another type.
    Derived(&'static str, Link<Type>),
    /// Each member with the restrictions on its variant.
    Union(&'static [(Link<Type>, &'static Restrictions)]),
}

/// The types that are neither derived nor unions.
#[derive(Clone, Copy)]
pub enum Builtin {
    Empty,
    Boolean,
    Int8,
    Int16,
    Int32,
    Int64,
    Uint8,
    Uint16,
    Uint32,
    Uint64,
    /// With its fraction digits.
    Decimal64(u8),
    String,
    Binary,
    DateAndTime,
    XPath,
    InstanceIdentifier,
    Enumeration(&'static [Variant]),
    /// In position order.
    Bits(&'static Bitfield),
    Identityref(&'static Identities),
}

/// A name of an enumeration or bits.
#[derive(Debug)]
pub struct Variant {
    pub name: &'static str,
    /// The value or position.
    pub value: i64,
    /// Its own place in the slice.
    pub index: usize,
}

/// The bits of a type, behind a thin pointer.
#[derive(Debug)]
pub struct Bitfield(pub &'static [Variant]);

/// The values of an identityref.
pub struct Identities {
    /// Each as `module:name`.
    pub bases: &'static [&'static str],
    pub listed: &'static [Identity],
    /// Whether the enum can hold an identity that it does not list.
    pub open: bool,
}

/// A variant of an identity enum.
#[derive(Debug)]
pub struct Identity {
    pub module: &'static Module,
    pub name: &'static str,
    /// Its own place in the slice.
    pub index: usize,
}

/// The restrictions that one typedef, field or union member adds.
pub struct Restrictions {
    pub range: &'static [Restriction],
    pub length: &'static [Restriction],
    pub pattern: &'static [Restriction],
    pub format: Option<Format>,
    pub leafref: Option<Expression>,
    pub require_instance: bool,
    pub offset_required: bool,
}

impl Restrictions {
    pub const NONE: Self = Self {
        range: &[],
        length: &[],
        pattern: &[],
        format: None,
        leafref: None,
        require_instance: false,
        offset_required: false,
    };

    /// Whether these refuse any value taken alone.
    pub fn narrow(&self) -> bool {
        self.offset_required
            || !(self.range.is_empty() && self.length.is_empty() && self.pattern.is_empty())
    }
}

/// A `range`, `length` or `pattern` statement.
pub struct Restriction {
    /// The argument, in YANG's syntax.
    pub value: &'static str,
    pub invert: bool,
    pub message: Option<&'static str>,
    pub app_tag: Option<&'static str>,
}
