//! The judgement on a message.

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Unchecked,
    Valid,
    Tolerated,
    UnknownModules,
    Invalid,
    Unreadable,
}

impl Verdict {
    pub const ALL: [Self; 6] = [
        Self::Unchecked,
        Self::Valid,
        Self::Tolerated,
        Self::UnknownModules,
        Self::Invalid,
        Self::Unreadable,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Unchecked => "unchecked",
            Self::Valid => "valid",
            Self::Tolerated => "tolerated",
            Self::UnknownModules => "unknown-modules",
            Self::Invalid => "invalid",
            Self::Unreadable => "unreadable",
        }
    }
}
