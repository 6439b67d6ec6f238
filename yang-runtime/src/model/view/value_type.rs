//! The type of a leaf or leaf-list.

use std::fmt;

use crate::model::schema::Builtin;
use crate::model::value::{Alternative, LeafType};

/// The type of a leaf or leaf-list, or one member of a union. A leafref has its target's type.
///
/// It prints as the name of its typedef, or else of its built-in type.
///
/// ```
/// use acme::Fan;
/// use yang_runtime::view;
///
/// let fan = view::Node::of(&Fan::new(1)).schema();
/// let mode = fan.child("mode").unwrap().value_type().unwrap();
/// assert_eq!(mode.to_string(), "enumeration");
/// assert!(mode.names().map(|(name, _)| name).eq(["auto", "quiet"]));
/// ```
#[derive(Clone, Copy)]
pub struct ValueType {
    typedef: Option<&'static str>,
    /// One, or the members of a union.
    alternatives: &'static [Alternative],
    is_union: bool,
}

/// The built-in type that a [`ValueType`] derives from (RFC 7950 section 9). It prints as YANG
/// spells it.
///
/// ```
/// use yang_runtime::view;
///
/// assert_eq!(view::BuiltinType::InstanceIdentifier.to_string(), "instance-identifier");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the YANG type of its name")]
pub enum BuiltinType {
    Binary,
    Bits,
    Boolean,
    Decimal64,
    Empty,
    Enumeration,
    Identityref,
    InstanceIdentifier,
    Int8,
    Int16,
    Int32,
    Int64,
    String,
    Uint8,
    Uint16,
    Uint32,
    Uint64,
    Union,
}

impl ValueType {
    pub(super) fn new(ty: &'static LeafType) -> Self {
        Self {
            typedef: ty.typedef,
            alternatives: &ty.alternatives,
            is_union: ty.is_union,
        }
    }

    /// The built-in type that it derives from.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::view;
    ///
    /// let fan = view::Node::of(&Fan::new(1)).schema();
    /// let spare = fan.child("spare").unwrap().value_type().unwrap();
    /// assert_eq!(spare.builtin(), view::BuiltinType::Uint32);
    /// ```
    pub fn builtin(self) -> BuiltinType {
        let Some(only) = self.only() else {
            return BuiltinType::Union;
        };
        match only.builtin {
            Builtin::Empty => BuiltinType::Empty,
            Builtin::Boolean => BuiltinType::Boolean,
            Builtin::Int8 => BuiltinType::Int8,
            Builtin::Int16 => BuiltinType::Int16,
            Builtin::Int32 => BuiltinType::Int32,
            Builtin::Int64 => BuiltinType::Int64,
            Builtin::Uint8 => BuiltinType::Uint8,
            Builtin::Uint16 => BuiltinType::Uint16,
            Builtin::Uint32 => BuiltinType::Uint32,
            Builtin::Uint64 => BuiltinType::Uint64,
            Builtin::Decimal64(_) => BuiltinType::Decimal64,
            Builtin::String | Builtin::DateAndTime | Builtin::XPath => BuiltinType::String,
            Builtin::Binary => BuiltinType::Binary,
            Builtin::InstanceIdentifier => BuiltinType::InstanceIdentifier,
            Builtin::Enumeration(_) => BuiltinType::Enumeration,
            Builtin::Bits(_) => BuiltinType::Bits,
            Builtin::Identityref(_) => BuiltinType::Identityref,
        }
    }

    /// The name of its typedef, without a module. A typedef that only renames a type, as `counter64`
    /// does, leaves no name here. Nor does that of an enumeration, of bits or of an identityref.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// let address = rack.child("server").unwrap().child("address").unwrap();
    /// let first = address.value_type().unwrap().members().next().unwrap();
    /// assert_eq!(first.typedef(), Some("ipv4-address"));
    /// ```
    pub fn typedef(self) -> Option<&'static str> {
        self.typedef.or_else(|| match self.only()?.builtin {
            Builtin::DateAndTime => Some("date-and-time"),
            Builtin::XPath => Some("xpath1.0"),
            _ => None,
        })
    }

    /// The members of a union in order, with those of the unions among them in their place.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// let address = rack.child("server").unwrap().child("address").unwrap();
    /// let members = address.value_type().unwrap().members().map(|member| member.to_string());
    /// assert!(members.eq(["ipv4-address", "ipv6-address"]));
    /// ```
    pub fn members(self) -> impl ExactSizeIterator<Item = ValueType> {
        let members = if self.is_union {
            self.alternatives
        } else {
            &[]
        };
        members.iter().map(|member| Self {
            typedef: member.typedef,
            alternatives: std::slice::from_ref(member),
            is_union: false,
        })
    }

    /// The `fraction-digits` of a decimal64.
    ///
    /// ```
    /// use acme::Rack;
    /// use yang_runtime::Document;
    ///
    /// let rack = Rack::default().view().schema();
    /// let voltage = rack.child("power").unwrap().child("voltage").unwrap();
    /// assert_eq!(voltage.value_type().unwrap().fraction_digits(), Some(2));
    /// ```
    pub fn fraction_digits(self) -> Option<u8> {
        match self.only()?.builtin {
            Builtin::Decimal64(digits) => Some(digits),
            _ => None,
        }
    }

    /// Each name of an enumeration with its value, or of bits with its position.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::view;
    ///
    /// let fan = view::Node::of(&Fan::new(1)).schema();
    /// let alarms = fan.child("alarms").unwrap().value_type().unwrap();
    /// assert!(alarms.names().eq([("stalled", 0), ("worn", 1), ("hot", 2)]));
    /// ```
    pub fn names(self) -> impl ExactSizeIterator<Item = (&'static str, i64)> {
        let variants = match self.only().map(|only| only.builtin) {
            Some(Builtin::Enumeration(variants)) => variants,
            Some(Builtin::Bits(bits)) => bits.0,
            _ => &[],
        };
        variants.iter().map(|variant| (variant.name, variant.value))
    }

    /// The `path` of a leafref, with the prefixes of the module that has it.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::view;
    ///
    /// let fan = view::Node::of(&Fan::new(1)).schema();
    /// let spare = fan.child("spare").unwrap().value_type().unwrap();
    /// assert_eq!(spare.leafref(), Some("../../fan/id"));
    /// ```
    pub fn leafref(self) -> Option<&'static str> {
        // A leafref to a union gives all members its path.
        let path = self.alternatives.first()?.leafref?;
        let has_path =
            |member: &Alternative| member.leafref.is_some_and(|own| std::ptr::eq(own, path));
        self.alternatives.iter().all(has_path).then_some(path.text)
    }

    fn only(self) -> Option<&'static Alternative> {
        self.alternatives.first().filter(|_| !self.is_union)
    }
}

impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.typedef() {
            Some(name) => f.pad(name),
            None => self.builtin().fmt(f),
        }
    }
}

impl fmt::Debug for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ValueType({self})")
    }
}

impl fmt::Display for BuiltinType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InstanceIdentifier => f.pad("instance-identifier"),
            one_word => f.pad(&format!("{one_word:?}").to_lowercase()),
        }
    }
}
