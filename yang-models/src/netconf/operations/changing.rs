//! The operations that change a datastore.

use yang_runtime::{AnyData, Container, Extra, Yang};

use super::datastores::{
    CopySource, CopySourceNode, CopyTarget, CopyTargetNode, DeleteTarget, DeleteTargetNode,
    EditTarget, EditTargetNode,
};
use super::output;
use super::reading::WithDefaults;
use super::schema::SCHEMA;
use crate::ietf_datastores::Datastore;
use crate::ietf_inet_types::Uri;
use crate::netconf::modules::{self, NETCONF, NMDA};

/// `edit-config`: changes a part of a configuration.
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "edit-config", reply = output::EditConfig, schema = SCHEMA)]
#[non_exhaustive]
pub struct EditConfig {
    #[yang(container = "target")]
    target: Container<EditTargetNode>,
    /// What to do with the nodes that name no operation.
    #[yang(leaf = "default-operation", default = "merge")]
    pub default_operation: Option<DefaultOperation>,
    /// Whether to validate the edit, make it, or both. It needs `:validate`.
    #[yang(leaf = "test-option", default = "test-then-set")]
    pub test_option: Option<TestOption>,
    /// What to do when a part of the edit fails.
    #[yang(leaf = "error-option", default = "stop-on-error")]
    pub error_option: Option<ErrorOption>,
    /// The edit as it is on the wire.
    #[yang(choice = "edit-content", mandatory)]
    pub content: Option<EditContent>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl EditConfig {
    /// The configuration to change. A strict read makes sure that there is one.
    pub fn target(&self) -> Option<&EditTarget> {
        self.target.choice.as_ref()
    }
}

/// The edit of an `edit-config`.
#[derive(Clone, Yang)]
#[yang(choice, module = NETCONF)]
#[non_exhaustive]
pub enum EditContent {
    /// In the request itself.
    #[yang(case = "config", anyxml = "config")]
    Config(AnyData),
    /// In a file at this address, which needs `:url`.
    #[yang(case = "url", leaf = "url")]
    Url(Uri),
}

/// `edit-data`: changes a part of any datastore that can be written (RFC 8526).
#[derive(Clone, Yang)]
#[yang(module = NMDA, input = "edit-data", reply = output::EditData, schema = SCHEMA)]
#[non_exhaustive]
pub struct EditData {
    /// The datastore to change.
    #[yang(leaf = "datastore")]
    pub datastore: Datastore,
    /// What to do with the nodes that name no operation.
    #[yang(leaf = "default-operation", default = "merge")]
    pub default_operation: Option<DefaultOperation>,
    /// The edit as it is on the wire.
    #[yang(choice = "edit-content", mandatory)]
    pub content: Option<EditDataContent>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

/// The edit of an `edit-data`.
#[derive(Clone, Yang)]
#[yang(choice, module = NMDA)]
#[non_exhaustive]
pub enum EditDataContent {
    /// In the request itself.
    #[yang(case = "config", anydata = "config")]
    Config(AnyData),
    /// In a file at this address, which needs `:url`.
    #[yang(case = "url", leaf = "url")]
    Url(Uri),
}

/// What an edit does with the nodes that name no operation.
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
#[non_exhaustive]
pub enum DefaultOperation {
    /// Adds them to what is there.
    #[yang(name = "merge")]
    Merge,
    /// Makes them the whole configuration.
    #[yang(name = "replace")]
    Replace,
    /// Nothing. They must be there.
    #[yang(name = "none")]
    None,
}

/// Whether a server validates an edit.
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
#[non_exhaustive]
pub enum TestOption {
    /// It validates the edit, and makes it if it is valid.
    #[yang(name = "test-then-set")]
    TestThenSet,
    /// It makes the edit without validating it.
    #[yang(name = "set")]
    Set,
    /// It validates the edit, and changes nothing.
    #[yang(name = "test-only")]
    TestOnly,
}

/// What a server does when a part of an edit fails.
#[derive(Clone, Copy, Yang)]
#[yang(enumeration)]
#[non_exhaustive]
pub enum ErrorOption {
    /// It goes no further.
    #[yang(name = "stop-on-error")]
    StopOnError,
    /// It does the rest.
    #[yang(name = "continue-on-error")]
    ContinueOnError,
    /// It undoes what it did. This needs `:rollback-on-error`.
    #[yang(name = "rollback-on-error")]
    RollbackOnError,
}

/// `copy-config`: overwrites a whole configuration with another.
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "copy-config", reply = output::CopyConfig, schema = SCHEMA)]
#[non_exhaustive]
pub struct CopyConfig {
    #[yang(container = "target")]
    target: Container<CopyTargetNode>,
    #[yang(container = "source")]
    source: Container<CopySourceNode>,
    /// Which defaults to put into a file. It needs `:with-defaults`.
    #[yang(leaf = "with-defaults", module = modules::WITH_DEFAULTS)]
    pub with_defaults: Option<WithDefaults>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl CopyConfig {
    /// Copies `source` to `target`.
    pub fn new(source: CopySource, target: CopyTarget) -> Self {
        Self {
            target: target.into(),
            source: source.into(),
            ..Self::default()
        }
    }

    /// The configuration to read. A strict read makes sure that there is one.
    pub fn source(&self) -> Option<&CopySource> {
        self.source.choice.as_ref()
    }

    /// The configuration to overwrite. A strict read makes sure that there is one.
    pub fn target(&self) -> Option<&CopyTarget> {
        self.target.choice.as_ref()
    }
}

/// `delete-config`: erases a configuration.
#[derive(Clone, Yang)]
#[yang(module = NETCONF, input = "delete-config", reply = output::DeleteConfig, schema = SCHEMA)]
#[non_exhaustive]
pub struct DeleteConfig {
    #[yang(container = "target")]
    target: Container<DeleteTargetNode>,
    /// Attributes, and what a lenient read could not type.
    pub extra: Extra,
}

impl DeleteConfig {
    /// Erases `target`.
    pub fn new(target: DeleteTarget) -> Self {
        Self {
            target: target.into(),
            ..Self::default()
        }
    }

    /// The configuration to erase. A strict read makes sure that there is one.
    pub fn target(&self) -> Option<&DeleteTarget> {
        self.target.choice.as_ref()
    }
}
