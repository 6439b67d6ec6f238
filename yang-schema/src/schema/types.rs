//! Types, as chains of typedefs that each add restrictions.

use super::{Extension, IdentityId, LeafrefTarget, ModuleId, Span, Status, Text};
use super::{ThinVec, TypeId, TypedefId, XPath};

macro_rules! builtins {
    ($($variant:ident $name:literal,)*) => {
        /// A built-in type (RFC 7950 4.2.4).
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Builtin {
            /// All of them.
            pub const ALL: &[Builtin] = &[$(Builtin::$variant),*];

            /// The name that YANG uses.
            pub fn name(self) -> &'static str {
                match self {
                    $(Builtin::$variant => $name,)*
                }
            }

            /// The built-in type of this name.
            pub fn from_name(name: &str) -> Option<Builtin> {
                match name {
                    $($name => Some(Builtin::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

builtins! {
    Binary "binary",
    Bits "bits",
    Boolean "boolean",
    Decimal64 "decimal64",
    Empty "empty",
    Enumeration "enumeration",
    Identityref "identityref",
    InstanceIdentifier "instance-identifier",
    Int8 "int8",
    Int16 "int16",
    Int32 "int32",
    Int64 "int64",
    Leafref "leafref",
    String "string",
    Uint8 "uint8",
    Uint16 "uint16",
    Uint32 "uint32",
    Uint64 "uint64",
    Union "union",
}

impl Builtin {
    /// The least and greatest value of an integer type, or of the scaled integer of a decimal64.
    pub fn bounds(self) -> Option<(i128, i128)> {
        Some(match self {
            Builtin::Int8 => (i8::MIN.into(), i8::MAX.into()),
            Builtin::Int16 => (i16::MIN.into(), i16::MAX.into()),
            Builtin::Int32 => (i32::MIN.into(), i32::MAX.into()),
            Builtin::Int64 | Builtin::Decimal64 => (i64::MIN.into(), i64::MAX.into()),
            Builtin::Uint8 => (0, u8::MAX.into()),
            Builtin::Uint16 => (0, u16::MAX.into()),
            Builtin::Uint32 => (0, u32::MAX.into()),
            Builtin::Uint64 => (0, u64::MAX.into()),
            _ => return None,
        })
    }
}

/// What a `type` statement names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum TypeBase {
    /// A built-in type.
    Builtin(Builtin),
    /// A typedef.
    Typedef(TypedefId),
}

/// One `type` statement: a base, and only what this statement adds to it.
///
/// [`Schema::range`](super::Schema::range) and its neighbours give what is in effect.
#[derive(Debug, Clone)]
pub struct Type {
    /// What it names.
    pub base: TypeBase,
    /// The name as written, with its prefix.
    pub name: Text,
    /// The built-in type that the chain ends in.
    pub builtin: Builtin,
    /// The `range`. For a decimal64 the bounds are scaled by ten to the `fraction-digits`.
    pub range: Option<Box<Intervals>>,
    /// The `length`.
    pub length: Option<Box<Intervals>>,
    /// The `pattern` statements.
    pub patterns: ThinVec<Pattern>,
    /// The enums as written, but for those that a feature turns off. On a typedef's use, a subset.
    pub enums: Option<Vec<EnumItem>>,
    /// The bits as written, but for those that a feature turns off. On a typedef's use, a subset.
    pub bits: Option<Vec<Bit>>,
    /// The names of the enums or bits that a feature turns off.
    pub disabled_names: ThinVec<Text>,
    /// The `require-instance`.
    pub require_instance: Option<bool>,
    /// The `fraction-digits`. Only where the base is the built-in.
    pub fraction_digits: Option<u8>,
    /// The bases of an identityref. Only where the base is the built-in.
    pub bases: ThinVec<IdentityId>,
    /// The `path` of a leafref. Only where the base is the built-in.
    pub path: Option<Box<XPath>>,
    /// The members of a union, which may be unions. Only where the base is the built-in.
    pub members: ThinVec<TypeId>,
    /// The statement.
    pub span: Span,
}

impl Type {
    /// A use of `base` that adds nothing.
    pub(crate) fn new(base: TypeBase, name: Text, builtin: Builtin, span: Span) -> Self {
        Type {
            base,
            name,
            builtin,
            range: None,
            length: None,
            patterns: ThinVec::default(),
            enums: None,
            bits: None,
            disabled_names: ThinVec::default(),
            require_instance: None,
            fraction_digits: None,
            bases: ThinVec::default(),
            path: None,
            members: ThinVec::default(),
            span,
        }
    }
}

/// A `typedef`.
#[derive(Debug, Clone)]
pub struct Typedef {
    /// The name. Those of inner scopes need not be unique in their module.
    pub name: Text,
    /// The module that defines it.
    pub module: ModuleId,
    /// Where in the module it stands.
    pub scope: TypedefScope,
    /// Its `type` statement.
    pub ty: TypeId,
    /// The default, its own or the nearest typedef's, in the form of [`Leaf::defaults`]. `None`
    /// if the type has a leafref, since the form then depends on the leaf.
    ///
    /// [`Leaf::defaults`]: super::Leaf::defaults
    pub default: Option<Text>,
    /// The targets of the type's leafrefs, for those whose path is absolute, starts in a module that
    /// does not depend on the leaf, and leads to a node of an implemented module.
    pub leafrefs: Vec<LeafrefTarget>,
    /// The `units`, its own or the nearest typedef's.
    pub units: Option<Text>,
    /// The `description`.
    pub description: Option<Text>,
    /// The `status`.
    pub status: Status,
    /// Uses of extensions.
    pub extensions: Vec<Extension>,
    /// The statement.
    pub span: Span,
}

/// Where a typedef stands.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum TypedefScope {
    /// At the top of a module or submodule.
    Module,
    /// Inside these statements (groupings, containers and so on), named from the outermost in.
    Nested(Vec<Text>),
}

/// The `error-message` and `error-app-tag` of a constraint.
#[derive(Debug, Default, Clone, PartialEq, Eq, Hash)]
pub struct ErrorInfo {
    /// The `error-message`.
    pub message: Option<Text>,
    /// The `error-app-tag`.
    pub app_tag: Option<Text>,
}

/// A `range` or a `length`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Intervals {
    /// Inclusive bounds, ascending and disjoint, with `min` and `max` resolved.
    pub parts: Vec<(i128, i128)>,
    /// What to report for a value outside them.
    pub error: ErrorInfo,
}

/// The canonical form of an integer, or of a decimal64 that is scaled by ten to its `digits`
/// (RFC 7950 9.2.2, 9.3.2).
pub fn canonical_number(value: i128, digits: u8) -> String {
    if digits == 0 {
        return value.to_string();
    }
    let (scale, width) = (10u128.pow(digits.into()), usize::from(digits));
    let (whole, fraction) = (value.unsigned_abs() / scale, value.unsigned_abs() % scale);
    let fraction = format!("{fraction:0width$}");
    let sign = if value < 0 { "-" } else { "" };
    format!("{sign}{whole}.{:0<1}", fraction.trim_end_matches('0'))
}

/// A `pattern`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// A valid XSD regular expression. Where the settings take `^` and `$` as anchors, they are gone.
    pub text: Text,
    /// Whether it has `modifier invert-match`.
    pub invert: bool,
    /// What to report for a value that it refuses.
    pub error: ErrorInfo,
}

/// An `enum`.
#[derive(Debug, Clone)]
pub struct EnumItem {
    /// The name.
    pub name: Text,
    /// The value, written or assigned.
    pub value: i32,
    /// The `description`.
    pub description: Option<Text>,
    /// The `status`.
    pub status: Status,
}

/// A `bit`.
#[derive(Debug, Clone)]
pub struct Bit {
    /// The name.
    pub name: Text,
    /// The position, written or assigned.
    pub position: u32,
    /// The `description`.
    pub description: Option<Text>,
    /// The `status`.
    pub status: Status,
}
