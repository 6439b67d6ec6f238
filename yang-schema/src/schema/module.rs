//! Modules, and what they define apart from nodes and types.

use super::{
    Augment, IdentityId, LeafrefTarget, ModuleId, NodeId, Span, Status, Text, TypeId, TypedefId,
};

/// One revision of a module, with its submodules merged in.
///
/// Several revisions of one module may be present if imports ask for them. At most one is
/// implemented, and [`Schema::module`](super::Schema::module) finds the one that counts.
#[derive(Debug, Clone)]
pub struct Module {
    /// The name.
    pub name: Text,
    /// The XML namespace.
    pub namespace: Text,
    /// The prefix that the module gives itself.
    pub prefix: Text,
    /// The newest `revision`.
    pub revision: Option<Text>,
    /// Whether it says `yang-version 1.1`.
    pub yang_1_1: bool,
    /// Whether the settings name it, or take it from a device's list.
    pub root: bool,
    /// Whether its nodes, augments and deviations are in the schema (RFC 7950 5.6.5).
    pub implemented: bool,
    /// Whether a device's list makes its deviations of implemented modules apply in any case.
    pub lends_deviations: bool,
    /// The `description`.
    pub description: Option<Text>,
    /// The top-level nodes of every kind, in schema order. Empty unless implemented.
    pub children: Vec<NodeId>,
    /// The top-level augments that were applied, in the order written.
    pub augments: Vec<Augment>,
    /// The top-level typedefs, used or not.
    pub typedefs: Vec<TypedefId>,
    /// The identities.
    pub identities: Vec<IdentityId>,
    /// The features.
    pub features: Vec<Feature>,
    /// The annotations of RFC 7952, but for those that a feature turns off.
    pub annotations: Vec<Annotation>,
    /// Top-level uses of extensions that the compiler gives no meaning to.
    pub extensions: Vec<Extension>,
    /// The `module` statement.
    pub span: Span,
}

/// A `feature`.
#[derive(Debug, Clone)]
pub struct Feature {
    /// The name.
    pub name: Text,
    /// Whether the settings turn it on, and its own `if-feature` statements hold.
    pub enabled: bool,
    /// The `description`.
    pub description: Option<Text>,
    /// The `status`.
    pub status: Status,
}

/// An `identity`.
///
/// Where several revisions of a module are loaded, identities of one name are one identity.
#[derive(Debug, Clone)]
pub struct Identity {
    /// The name.
    pub name: Text,
    /// The module that defines it.
    pub module: ModuleId,
    /// The identities that it names as `base`.
    pub bases: Vec<IdentityId>,
    /// The identities that name it as `base`, ordered by id.
    pub derived: Vec<IdentityId>,
    /// False if an `if-feature` turns it off. It is then no value, but may still be a base.
    pub enabled: bool,
    /// The `description`.
    pub description: Option<Text>,
    /// The `status`.
    pub status: Status,
    /// The statement.
    pub span: Span,
}

/// An `md:annotation` (RFC 7952).
#[derive(Debug, Clone)]
pub struct Annotation {
    /// The name.
    pub name: Text,
    /// The type of its value.
    pub ty: TypeId,
    /// The targets of the type's leafrefs, for those with an absolute path that leads to a node.
    pub leafrefs: Vec<LeafrefTarget>,
    /// The `units`.
    pub units: Option<Text>,
    /// The `description`.
    pub description: Option<Text>,
    /// The `status`.
    pub status: Status,
    /// The statement.
    pub span: Span,
}

/// A use of an extension, such as `nacm:default-deny-all`.
#[derive(Debug, Clone)]
pub struct Extension {
    /// The module that defines the extension.
    pub module: ModuleId,
    /// The name of the extension.
    pub name: Text,
    /// The argument.
    pub argument: Option<Text>,
    /// The statement.
    pub span: Span,
}
