//! The operations that lock, check and commit a configuration.

use yang_runtime::{Container, Extra, Yang};

use super::datastores::{LockTarget, LockTargetNode, ValidateSource, ValidateSourceNode};
use super::output;
use super::schema::SCHEMA;
use crate::netconf::modules::NETCONF;

macro_rules! locking {
    ($($name:ident $operation:literal $doc:literal)+) => {$(
        #[doc = concat!("`", $operation, "`: ", $doc)]
        #[derive(Clone, Yang)]
        #[yang(module = NETCONF, input = $operation, reply = output::$name, schema = SCHEMA)]
        #[non_exhaustive]
        pub struct $name {
            #[yang(container = "target")]
            target: Container<LockTargetNode>,
            /// Attributes, and what a lenient read could not type.
            pub extra: Extra,
        }

        impl $name {
            /// The operation on `target`.
            pub fn new(target: LockTarget) -> Self {
                Self { target: target.into(), ..Self::default() }
            }

            /// The datastore. A strict read makes sure that there is one.
            pub fn target(&self) -> Option<&LockTarget> {
                self.target.choice.as_ref()
            }
        }
    )+};
}

locking! {
    Lock "lock" "keeps all other sessions from changing a datastore."
    Unlock "unlock" "gives up a lock of this session."
}

/// `validate`: checks a configuration. It needs `:validate`.
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "validate", reply = output::Validate, schema = SCHEMA)]
#[non_exhaustive]
pub struct Validate {
    #[yang(container = "source")]
    source: Container<ValidateSourceNode>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl Validate {
    /// Checks `source`.
    pub fn new(source: ValidateSource) -> Self {
        Self {
            source: source.into(),
            ..Self::default()
        }
    }

    /// The configuration to check. A strict read makes sure that there is one.
    pub fn source(&self) -> Option<&ValidateSource> {
        self.source.choice.as_ref()
    }
}

/// `commit`: makes the candidate the running configuration. Its parameters need
/// `:confirmed-commit`.
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "commit", reply = output::Commit, schema = SCHEMA)]
#[non_exhaustive]
pub struct Commit {
    /// The server undoes this commit unless another follows in time.
    #[yang(leaf = "confirmed", empty)]
    pub confirmed: bool,
    /// How many seconds it waits for that.
    #[yang(leaf = "confirm-timeout", range = "1..4294967295", default = "600")]
    pub confirm_timeout: Option<u32>,
    /// A token by which any session can confirm or cancel this commit, also after this one ends.
    #[yang(leaf = "persist")]
    pub persist: Option<String>,
    /// The token of the commit that this one confirms.
    #[yang(leaf = "persist-id")]
    pub persist_id: Option<String>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

/// `cancel-commit`: undoes a commit that is not confirmed yet.
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "cancel-commit", reply = output::CancelCommit, schema = SCHEMA)]
#[non_exhaustive]
pub struct CancelCommit {
    /// The token of that commit, if it has one.
    #[yang(leaf = "persist-id")]
    pub persist_id: Option<String>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

/// `discard-changes`: resets the candidate to the running configuration.
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "discard-changes", reply = output::DiscardChanges, schema = SCHEMA)]
#[non_exhaustive]
pub struct DiscardChanges {
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}
