//! The keywords, and the kind of argument that each takes.

use super::argument::Syntax;

macro_rules! keywords {
    ($($variant:ident $name:literal $syntax:ident,)*) => {
        /// What a statement is.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Keyword {
            $($variant,)*
            /// `sx:structure`, at the top of a module.
            Structure,
            /// `sx:augment-structure`, at the top of a module.
            AugmentStructure,
            /// `rc:yang-data`, at the top of a module.
            YangData,
            /// `md:annotation`, at the top of a module.
            Annotation,
            /// Any other keyword with a prefix.
            Prefixed,
            /// A word without a prefix that YANG does not have.
            Unknown,
        }

        impl Keyword {
            /// YANG's own keywords.
            pub const BUILT_IN: &[Keyword] = &[$(Keyword::$variant),*];

            pub fn from_word(word: &str) -> Keyword {
                match word {
                    $($name => Keyword::$variant,)*
                    _ if word.contains(':') => Keyword::Prefixed,
                    _ => Keyword::Unknown,
                }
            }

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Keyword::$variant => $name,)*
                    Keyword::Structure => "structure",
                    Keyword::AugmentStructure => "augment-structure",
                    Keyword::YangData => "yang-data",
                    Keyword::Annotation => "annotation",
                    Keyword::Prefixed | Keyword::Unknown => "statement",
                }
            }

            pub(super) fn syntax(self) -> Syntax {
                match self {
                    $(Keyword::$variant => Syntax::$syntax,)*
                    Keyword::Structure | Keyword::Annotation => Syntax::Identifier,
                    Keyword::AugmentStructure => Syntax::NodePath,
                    Keyword::YangData | Keyword::Prefixed | Keyword::Unknown => Syntax::Text,
                }
            }
        }
    };
}

keywords! {
    Action "action" Identifier,
    Anydata "anydata" Identifier,
    Anyxml "anyxml" Identifier,
    Argument "argument" Identifier,
    Augment "augment" NodePath,
    Base "base" Reference,
    BelongsTo "belongs-to" Identifier,
    Bit "bit" Identifier,
    Case "case" Identifier,
    Choice "choice" Identifier,
    Config "config" Boolean,
    Contact "contact" Text,
    Container "container" Identifier,
    Default "default" Text,
    Description "description" Text,
    Deviate "deviate" Deviate,
    Deviation "deviation" NodePath,
    Enum "enum" EnumName,
    ErrorAppTag "error-app-tag" Text,
    ErrorMessage "error-message" Text,
    Extension "extension" Identifier,
    Feature "feature" Identifier,
    FractionDigits "fraction-digits" FractionDigits,
    Grouping "grouping" Identifier,
    Identity "identity" Identifier,
    IfFeature "if-feature" IfFeature,
    Import "import" Identifier,
    Include "include" Identifier,
    Input "input" None,
    Key "key" Key,
    Leaf "leaf" Identifier,
    LeafList "leaf-list" Identifier,
    Length "length" Text,
    List "list" Identifier,
    Mandatory "mandatory" Boolean,
    MaxElements "max-elements" MaxElements,
    MinElements "min-elements" Unsigned,
    Modifier "modifier" Modifier,
    Module "module" Identifier,
    Must "must" Text,
    Namespace "namespace" Namespace,
    Notification "notification" Identifier,
    OrderedBy "ordered-by" OrderedBy,
    Organization "organization" Text,
    Output "output" None,
    Path "path" Text,
    Pattern "pattern" Text,
    Position "position" Unsigned,
    Prefix "prefix" Identifier,
    Presence "presence" Text,
    Range "range" Text,
    Reference "reference" Text,
    Refine "refine" NodePath,
    RequireInstance "require-instance" Boolean,
    Revision "revision" Date,
    RevisionDate "revision-date" Date,
    Rpc "rpc" Identifier,
    Status "status" Status,
    Submodule "submodule" Identifier,
    Type "type" Reference,
    Typedef "typedef" Identifier,
    Unique "unique" Unique,
    Units "units" Text,
    Uses "uses" Reference,
    Value "value" Signed,
    When "when" Text,
    YangVersion "yang-version" Version,
    YinElement "yin-element" Boolean,
}

impl Keyword {
    /// The keyword of an extension that the compiler gives a meaning to.
    pub(super) fn of_extension(module: &str, name: &str) -> Option<Keyword> {
        match (module, name) {
            ("ietf-yang-structure-ext", "structure") => Some(Keyword::Structure),
            ("ietf-yang-structure-ext", "augment-structure") => Some(Keyword::AugmentStructure),
            ("ietf-restconf", "yang-data") => Some(Keyword::YangData),
            ("ietf-yang-metadata", "annotation") => Some(Keyword::Annotation),
            _ => None,
        }
    }

    /// Whether it is a `data-def-stmt` of RFC 7950 section 14.
    pub fn defines_data(self) -> bool {
        use Keyword::{Anydata, Anyxml, Choice, Container, Leaf, LeafList, List, Uses};
        matches!(
            self,
            Container | Leaf | LeafList | List | Choice | Anydata | Anyxml | Uses
        )
    }

    /// Whether its argument is prose, which has no bearing on data.
    pub fn is_prose(self) -> bool {
        use Keyword::{Contact, Description, Organization, Presence, Reference};
        matches!(
            self,
            Contact | Description | Organization | Presence | Reference
        )
    }
}
