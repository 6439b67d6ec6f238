//! A *reading* is the one sensible meaning of a fault in a module, which the setting
//! `lenient_modules` accepts.
//!
//! The compiler takes the reading whether or not it is lenient. The switch decides only whether the
//! fault is a warning or an error, so a lenient schema cannot differ from a strict one in silence.
//! `docs/modules.md` lists the faults and their readings for users.

/// How a fault is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    AsWritten,
    AsYang11,
    Respelt,
    Backslash,
    Ignored,
    FirstCounts,
    InnerCounts,
    OtherRevision,
    OtherFile,
    DependentsLeftOut,
    StatementLeftOut,
    NodeLeftOut,
    FeatureOff,
    PrefixOfImport,
    NearestNode,
    Replaces,
    Adds,
    ComparedAsValue,
    RemovalWins,
    DefaultLeftOut,
    IdentityByName,
    BooleanByValue,
    WithinBase,
    FreeNumber,
    State,
    KeyStays,
    TypeOnly,
    NoInstanceRequired,
    PathAsXPath,
    NamesOfWriter,
}

impl Reading {
    /// The reading as a clause that follows the fault's message.
    pub fn clause(self) -> &'static str {
        match self {
            Reading::AsWritten => "it applies as written",
            Reading::AsYang11 => "it is read as in YANG 1.1",
            Reading::Respelt => "it is read as if it were spelt correctly",
            Reading::Backslash => "the backslash stands for itself",
            Reading::Ignored => "the statement is ignored",
            Reading::FirstCounts => "the first one counts",
            Reading::InnerCounts => "the inner one counts in its scope",
            Reading::OtherRevision => "the revision that is there is used",
            Reading::OtherFile => "the file that holds it under another name is used",
            Reading::DependentsLeftOut => "what depends on it is left out",
            Reading::FreeNumber => "the name gets a number after the last one",
            Reading::StatementLeftOut => "the statement is left out",
            Reading::NodeLeftOut => "the node is left out",
            Reading::FeatureOff => "the feature is off",
            Reading::PrefixOfImport => "it stands for the module with that name or prefix",
            Reading::NearestNode => "the path leads to the node of that name",
            Reading::Replaces => "it replaces what is there",
            Reading::Adds => "it is added",
            Reading::ComparedAsValue => "the one with the same value is deleted",
            Reading::RemovalWins => "`not-supported` wins",
            Reading::DefaultLeftOut => "the default is left out",
            Reading::IdentityByName => "it means the one identity of that name under the base",
            Reading::BooleanByValue => "the leaf's value is compared",
            Reading::WithinBase => "it allows what both it and the base type allow",
            Reading::State => "the node is state",
            Reading::KeyStays => "the key is in every entry, with its list's `config`",
            Reading::TypeOnly => "the leaf has the target's type, and no instance is required",
            Reading::NoInstanceRequired => "it is read as with `require-instance false`",
            Reading::PathAsXPath => "the path is evaluated as XPath",
            Reading::NamesOfWriter => "names without a prefix are in the module that has the path",
        }
    }
}
