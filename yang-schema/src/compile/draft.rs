//! Nodes while they can still be refined, augmented and deviated, and how to find them by name.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

use super::Compiler;
use crate::parse::{Keyword, Statement};
use crate::report::Fault;
use crate::schema::{ModuleId, NodeId, NodeKind, Span, Status};

/// A [`Draft`] for each node of the schema.
#[derive(Default)]
pub struct Drafts<'a> {
    pub nodes: Vec<Draft<'a>>,
    pub names: HashMap<(Namespace, ModuleId, &'a str), NodeId>,
    /// Each `uses` and `augment` that was expanded, and the one that led to it.
    trails: Vec<(&'a Statement, Option<Trail>)>,
}

/// A chain of `uses` and `augment` statements.
#[derive(Clone, Copy)]
pub struct Trail(usize);

/// A scope in which node names are unique (RFC 7950 6.2.1).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// The top-level data nodes, RPCs and notifications.
    Top,
    Structures,
    YangData,
    /// The cases of a choice; or the children of another node, through choices and cases.
    Below(NodeId),
    /// The choices directly in a node or module. Elsewhere a namesake may have taken their place.
    Choices(Option<NodeId>),
}

/// Whether a node will be in the schema. Those that will not stay until the end, so that paths
/// which lead through them are not errors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Kept,
    /// An `if-feature` is false.
    Disabled,
    /// A deviation removes it.
    NotSupported,
}

pub struct Draft<'a> {
    pub statement: &'a Statement,
    /// The substatements that a refine or a deviation can add, replace or delete.
    pub properties: Vec<&'a Statement>,
    pub trail: Option<Trail>,
    pub fate: Fate,
    /// The most deprecated status that the definitions which it refers to may have.
    pub allowance: Status,
    pub depth: usize,
    pub is_key: bool,
    /// Whether children may be missing because of an error that is already reported.
    pub is_incomplete: bool,
}

impl<'a> Draft<'a> {
    pub fn all(&self, keyword: Keyword) -> Vec<&'a Statement> {
        let properties = self.properties.iter().copied();
        properties.filter(|s| s.keyword == keyword).collect()
    }

    pub fn find(&self, keyword: Keyword) -> Option<&'a Statement> {
        self.properties
            .iter()
            .copied()
            .find(|s| s.keyword == keyword)
    }
}

/// The parent and module that statements are being expanded into.
#[derive(Clone, Copy)]
pub struct Site {
    pub parent: Option<NodeId>,
    /// The module whose namespace new nodes are in.
    pub module: ModuleId,
    pub status: Status,
    /// As `status`, but also counting that of the groupings around.
    pub allowance: Status,
    pub grouping_module: Option<ModuleId>,
    pub trail: Option<Trail>,
}

impl Site {
    pub fn top(module: ModuleId) -> Site {
        Site {
            parent: None,
            module,
            status: Status::Current,
            allowance: Status::Current,
            grouping_module: None,
            trail: None,
        }
    }
}

impl<'a> Drafts<'a> {
    /// The site inside a `uses` or an `augment`.
    pub fn enter(&mut self, statement: &'a Statement, site: Site) -> Site {
        self.trails.push((statement, site.trail));
        Site {
            status: site.status.max(statement.status()),
            allowance: site.allowance.max(statement.status()),
            trail: Some(Trail(self.trails.len() - 1)),
            ..site
        }
    }

    /// Adds a note for each `uses` and `augment` of the trail, the innermost first.
    pub fn add_trail(&self, trail: Option<Trail>, fault: &mut Fault) {
        const SHOWN: usize = 20;
        let steps = std::iter::successors(trail, |step| self.trails[step.0].1);
        for statement in steps.take(SHOWN).map(|step| self.trails[step.0].0) {
            fault.note(
                statement.span,
                format!("through this `{}`", statement.keyword_text()),
            );
        }
    }
}

impl<'a> Index<NodeId> for Drafts<'a> {
    type Output = Draft<'a>;

    fn index(&self, id: NodeId) -> &Draft<'a> {
        &self.nodes[id.index()]
    }
}

impl IndexMut<NodeId> for Drafts<'_> {
    fn index_mut(&mut self, id: NodeId) -> &mut Self::Output {
        &mut self.nodes[id.index()]
    }
}

impl Compiler<'_> {
    /// An error at `span`, with the chain of `uses` and `augment` that led there.
    pub(super) fn error_via(
        &mut self,
        trail: Option<Trail>,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Fault {
        let fault = self.report.error(span, message);
        self.drafts.add_trail(trail, fault);
        fault
    }

    /// An error at `span` that shows in `node`.
    pub(super) fn node_error(
        &mut self,
        node: NodeId,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Fault {
        self.error_via(self.drafts[node].trail, span, message)
    }

    /// The kind and name of a node, for a message.
    pub(super) fn describe(&self, node: NodeId) -> String {
        let node = &self.schema[node];
        format!("{} `{}`", node.kind.keyword(), node.name)
    }

    /// The namespace of a child of `parent` that is not a case.
    pub(super) fn namespace_below(&self, parent: Option<NodeId>) -> Namespace {
        let mut ancestors = parent.into_iter().flat_map(|id| self.schema.ancestors(id));
        let owner = ancestors.find(|&id| !self.schema[id].kind.is_choice_or_case());
        owner.map_or(Namespace::Top, Namespace::Below)
    }

    pub(super) fn lookup(
        &self,
        namespace: Namespace,
        module: ModuleId,
        name: &str,
    ) -> Option<NodeId> {
        self.drafts.names.get(&(namespace, module, name)).copied()
    }

    /// A child in the schema tree, where choices and cases are nodes too.
    pub(super) fn schema_child(
        &self,
        parent: Option<NodeId>,
        module: ModuleId,
        name: &str,
    ) -> Option<NodeId> {
        let namespace = match parent {
            Some(choice) if self.schema[choice].kind == NodeKind::Choice => {
                Namespace::Below(choice)
            }
            _ => self.namespace_below(parent),
        };
        (self.lookup(namespace, module, name))
            .filter(|&child| self.schema[child].parent == parent)
            .or_else(|| self.lookup(Namespace::Choices(parent), module, name))
    }

    /// Reports that `parent` has no child `name`, unless an earlier error accounts for that.
    pub(super) fn report_missing_child(
        &mut self,
        (trail, statement): (Option<Trail>, &Statement),
        parent: Option<NodeId>,
        module: ModuleId,
        name: &str,
    ) {
        if parent.is_some_and(|parent| self.drafts[parent].is_incomplete) {
            return;
        }
        let place = match parent {
            Some(parent) => self.describe(parent),
            None => format!("module `{}`", self.schema[module].name),
        };
        let word = statement.keyword_text();
        let message = format!("`{word}` names no node: the {place} has no `{name}`");
        let fault = self.report.error(statement.span, message);
        if !fault.will_be_printed() {
            return;
        }
        self.drafts.add_trail(trail, fault);
        let schema = &self.schema;
        let children = parent.map_or(&schema[module].children, |id| &schema[id].children);
        let mut nearby = schema.without_choices(children);
        nearby.extend(children);
        match nearby.iter().find(|&&id| *schema[id].name == *name) {
            Some(&id) => fault.help(format!("there is `{}`", schema.path(id))),
            None => fault.suggest(name, nearby.iter().map(|&id| &*schema[id].name)),
        };
    }

    /// Whether the node and all above it will be in the schema.
    pub(super) fn is_live(&self, node: NodeId) -> bool {
        self.schema
            .ancestors(node)
            .all(|id| self.drafts[id].fate == Fate::Kept)
    }

    /// All nodes that will be in the schema, each before its children.
    pub(super) fn live_nodes(&self) -> Vec<NodeId> {
        let modules = self.schema.modules.iter();
        modules
            .flat_map(|module| self.live_nodes_from(&module.children))
            .collect()
    }

    pub(super) fn live_nodes_from(&self, tops: &[NodeId]) -> Vec<NodeId> {
        let mut nodes = Vec::new();
        let mut pending: Vec<NodeId> = tops.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            if self.drafts[id].fate == Fate::Kept {
                nodes.push(id);
                pending.extend(self.schema[id].children.iter().rev());
            }
        }
        nodes
    }

    /// Unlinks the nodes that features and deviations took away.
    pub(super) fn prune(&mut self, live: &[NodeId]) {
        let mut kept = vec![false; self.schema.nodes.len()];
        for &id in live.iter().rev() {
            let node = &mut self.schema[id];
            node.children.retain(|child| kept[child.index()]);
            node.default_case.take_if(|case| !kept[case.index()]);
            // An entry that lacks one of the leaves is exempt, and now all of them do.
            node.unique
                .retain(|unique| unique.paths.iter().flatten().all(|id| kept[id.index()]));
            kept[id.index()] =
                !(node.kind == NodeKind::Case && node.implicit && node.children.is_empty());
        }
        for module in &mut self.schema.modules {
            module.children.retain(|child| kept[child.index()]);
            for augment in &mut module.augments {
                augment.nodes.retain(|node| kept[node.index()]);
            }
            module.augments.retain(|augment| !augment.nodes.is_empty());
        }
    }
}
