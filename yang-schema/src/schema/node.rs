//! Schema nodes and their constraints.

use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::{
    ErrorInfo, Extension, ModuleId, NodeId, NodeList, Span, Status, Text, ThinVec, TypeId,
};

/// What a [`Node`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// `container`
    Container,
    /// `list`
    List,
    /// `leaf`
    Leaf,
    /// `leaf-list`
    LeafList,
    /// `choice`. All its children are cases.
    Choice,
    /// `case`, written or implied.
    Case,
    /// `anydata`
    AnyData,
    /// `anyxml`
    AnyXml,
    /// `rpc`. Its children are always an input and then an output.
    Rpc,
    /// `action`. Its children are always an input and then an output.
    Action,
    /// `input`, written or implied. Its name is `input`.
    Input,
    /// `output`, written or implied. Its name is `output`.
    Output,
    /// `notification`, at the top or nested.
    Notification,
    /// `sx:structure` (RFC 8791), which is encoded as a container of its name.
    Structure,
    /// `rc:yang-data` (RFC 8040). Its name is not encoded: the document is its one child, a
    /// container, or one of the containers of its one choice.
    YangData,
}

impl NodeKind {
    /// The keyword that defines such a node.
    pub fn keyword(self) -> &'static str {
        match self {
            NodeKind::Container => "container",
            NodeKind::List => "list",
            NodeKind::Leaf => "leaf",
            NodeKind::LeafList => "leaf-list",
            NodeKind::Choice => "choice",
            NodeKind::Case => "case",
            NodeKind::AnyData => "anydata",
            NodeKind::AnyXml => "anyxml",
            NodeKind::Rpc => "rpc",
            NodeKind::Action => "action",
            NodeKind::Input => "input",
            NodeKind::Output => "output",
            NodeKind::Notification => "notification",
            NodeKind::Structure => "structure",
            NodeKind::YangData => "yang-data",
        }
    }

    /// Whether it is a choice or a case, which data does not show.
    pub fn is_choice_or_case(self) -> bool {
        matches!(self, NodeKind::Choice | NodeKind::Case)
    }

    /// Whether it is a container, list, leaf, leaf-list, anydata or anyxml.
    pub fn is_data(self) -> bool {
        use NodeKind::{AnyData, AnyXml, Container, Leaf, LeafList, List};
        matches!(self, Container | List | Leaf | LeafList | AnyData | AnyXml)
    }
}

/// A schema node, with refines and deviations applied. Fields that do not bear on its kind are
/// empty.
///
/// It holds what differs from one use of a grouping to the next, and dereferences to the rest.
/// Writing through it first gives the node a copy of those [`Properties`].
#[derive(Debug, Clone)]
pub struct Node {
    /// The module whose namespace it is in.
    pub module: ModuleId,
    /// The kind.
    pub kind: NodeKind,
    /// The parent, which may be a choice or a case.
    pub parent: Option<NodeId>,
    /// The children: its own as written (keys are not moved to the front), then those of
    /// augments, by module name and then as written.
    pub children: NodeList,
    /// The keys of a list, in the order of the `key` statement.
    pub keys: NodeList,
    /// The `status`: its own, or that of the `uses`, `augment` or parent if that is further on.
    pub status: Status,
    /// The `config` in effect. `None` in and below an operation, notification or structure.
    pub config: Option<bool>,
    /// Whether a top-level `augment` put it into its parent. Not set on the nodes below it.
    pub augmenting: bool,
    /// Whether it is a case, input or output that the module does not spell out.
    pub implicit: bool,
    /// What its statement says. Nodes with the same properties mostly share them.
    pub properties: Arc<Properties>,
}

impl Node {
    /// Removes each `must` and `when` that cannot be evaluated.
    pub(crate) fn drop_xpaths(&mut self, is_blind: impl Fn(&XPath) -> bool) {
        if self.xpaths().any(&is_blind) {
            self.has_unchecked_condition |= self.when.iter().any(|when| is_blind(&when.xpath));
            self.must.retain(|must| !is_blind(&must.xpath));
            self.when.retain(|when| !is_blind(&when.xpath));
        }
    }
}

impl Deref for Node {
    type Target = Properties;

    fn deref(&self) -> &Properties {
        &self.properties
    }
}

impl DerefMut for Node {
    fn deref_mut(&mut self) -> &mut Properties {
        Arc::make_mut(&mut self.properties)
    }
}

/// The part of a [`Node`] that is usually the same in all uses of a grouping.
#[derive(Debug, Clone)]
pub struct Properties {
    /// The name.
    pub name: Text,
    /// The `description`.
    pub description: Option<Text>,
    /// The `presence` of a container.
    pub presence: Option<Text>,
    /// The `mandatory` of a leaf, choice, anydata or anyxml. Being a key does not set it.
    pub mandatory: bool,
    /// The `unique` statements of a list.
    pub unique: ThinVec<Unique>,
    /// Whether a list or leaf-list says `ordered-by user`.
    pub ordered_by_user: bool,
    /// The `min-elements` of a list or leaf-list.
    pub min_elements: u32,
    /// The `max-elements` of a list or leaf-list, unless unbounded.
    pub max_elements: Option<u32>,
    /// The default case of a choice.
    pub default_case: Option<NodeId>,
    /// The type and defaults of a leaf or leaf-list.
    pub leaf: Option<Leaf>,
    /// The `must` statements.
    pub must: ThinVec<Must>,
    /// Its own `when`, and those of the `uses` and `augment` statements that put it here. Those of
    /// a choice or case above it stay on that node.
    pub when: ThinVec<When>,
    /// The `if-feature` expressions as written: its own, and those of a `refine`, `uses` or
    /// `augment`. All of them hold, or the node would not be here.
    pub if_features: ThinVec<Text>,
    /// Whether a `when` is missing from `when`, because it names nodes that the schema lacks. The
    /// node is then never demanded.
    pub has_unchecked_condition: bool,
    /// If its statement is in a grouping, the module that defines the grouping.
    pub grouping_module: Option<ModuleId>,
    /// The label of a `yangmnt:mount-point` (RFC 8528).
    pub mount_point: Option<Box<Text>>,
    /// Uses of extensions that the compiler gives no meaning to.
    pub extensions: ThinVec<Extension>,
    /// The statement that defines it. All uses of a grouping have the same spans.
    pub span: Span,
}

impl Properties {
    pub(crate) fn new(name: Text, span: Span, grouping_module: Option<ModuleId>) -> Self {
        Properties {
            name,
            description: None,
            presence: None,
            mandatory: false,
            unique: ThinVec::default(),
            ordered_by_user: false,
            min_elements: 0,
            max_elements: None,
            default_case: None,
            leaf: None,
            must: ThinVec::default(),
            when: ThinVec::default(),
            if_features: ThinVec::default(),
            has_unchecked_condition: false,
            grouping_module,
            mount_point: None,
            extensions: ThinVec::default(),
            span,
        }
    }

    /// The expression of each `must`, and then of each `when`.
    pub fn xpaths(&self) -> impl Iterator<Item = &XPath> {
        let musts = self.must.iter().map(|must| &must.xpath);
        musts.chain(self.when.iter().map(|when| &when.xpath))
    }

    /// Whether the node depends on something that the data cannot show, and so is never demanded.
    pub fn is_optional_by_condition(&self) -> bool {
        self.has_unchecked_condition || !self.if_features.is_empty()
    }
}

/// What only leaves and leaf-lists have.
#[derive(Debug, Clone)]
pub struct Leaf {
    /// The type.
    pub ty: TypeId,
    /// The `units`, its own or the nearest typedef's.
    pub units: Option<Text>,
    /// The defaults in effect, its own or the nearest typedef's; none for a key or a mandatory
    /// node. They are valid, and in the lexical form of RFC 7951 without quotes: integers are
    /// decimal, an identity is `module:name`, and an instance-identifier has module names.
    pub defaults: ThinVec<Text>,
    /// The target of each leafref in the type, through typedefs and unions.
    pub leafrefs: ThinVec<LeafrefTarget>,
}

/// Where a leafref leads from one leaf.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LeafrefTarget {
    /// The type that holds the `path`: the last of its chain.
    pub ty: TypeId,
    /// A leaf or leaf-list.
    pub target: NodeId,
    /// The type's path, spelled so that a name without a prefix is in the module of the leaf.
    pub path: Text,
    /// What the target means for data.
    pub target_use: TargetUse,
}

/// What the target of a leafref means for data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TargetUse {
    /// An instance is required if the type says so.
    AsWritten,
    /// No instance is required, whatever the type says.
    NotRequired,
    /// The target, or a node on the way, is not in the schema or not kept. The target gives
    /// the leaf its type, and the path is not followed.
    TypeOnly,
}

/// A `unique` statement.
#[derive(Debug, Clone)]
pub struct Unique {
    /// For each leaf, the data nodes from a child of the list down to it, without choices and cases.
    pub paths: Vec<Vec<NodeId>>,
    /// The argument as written.
    pub text: Text,
}

/// An XPath expression, whose syntax and prefixes are known to be good.
///
/// A node name without a prefix is in the module of the node that carries the expression
/// (RFC 7950 6.4.1). An identity without a prefix is in [`XPath::module`].
#[derive(Debug, Clone)]
pub struct XPath {
    /// The expression as written.
    pub text: Text,
    /// From prefix to module name, for every prefix of the module or submodule that has the text.
    pub prefixes: Arc<BTreeMap<Text, Text>>,
    /// The module that has the text.
    pub module: ModuleId,
    /// The statement.
    pub span: Span,
}

impl XPath {
    /// The names, prefixes and operator names outside of literals.
    pub(crate) fn words(&self) -> impl Iterator<Item = &str> {
        let is_name_char = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.');
        let outside_literals = self.text.split(['\'', '"']).step_by(2);
        outside_literals.flat_map(move |text| text.split(move |c| !is_name_char(c)))
    }
}

/// A `must` statement.
#[derive(Debug, Clone)]
pub struct Must {
    /// The condition.
    pub xpath: XPath,
    /// What to report when it is false.
    pub error: ErrorInfo,
}

/// A `when` statement.
#[derive(Debug, Clone)]
pub struct When {
    /// The condition.
    pub xpath: XPath,
    /// The node that it is evaluated at.
    pub context: WhenContext,
}

/// The context node of a `when` (RFC 7950 7.21.5).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum WhenContext {
    /// The node that carries it.
    Node,
    /// The nearest data node above, or the root: for a choice, a case, a `uses` or an `augment`.
    Parent,
}

/// A top-level `augment` or `sx:augment-structure` that was applied.
#[derive(Debug, Clone)]
pub struct Augment {
    /// The argument as written.
    pub path: Text,
    /// The node that it names.
    pub target: NodeId,
    /// The children that it gave the target.
    pub nodes: Vec<NodeId>,
    /// The statement.
    pub span: Span,
}
