//! Nodes while they can still be refined, augmented and deviated.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use foldhash::{HashMap, HashSet};

use super::Compiler;
use crate::parse::{Keyword, Statement};
use crate::report::Fault;
use crate::schema::{ModuleId, NodeId, NodeKind, Span, Status};

/// A [`Draft`] for each node of the schema.
#[derive(Default)]
pub struct Drafts<'a> {
    pub nodes: Vec<Draft<'a>>,
    amended: HashMap<NodeId, Vec<&'a Statement>>,
    /// The nodes whose children may be missing because of an error that is already reported.
    pub incomplete: HashSet<NodeId>,
    /// Each `uses` and `augment` that was expanded, and the one that led to it.
    trails: Vec<(&'a Statement, Option<Trail>)>,
}

/// A chain of `uses` and `augment` statements.
#[derive(Clone, Copy)]
pub struct Trail(NonZeroU32);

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

/// Where the substatements are that a refine or a deviation can add, replace or delete.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Substatements {
    /// The node is implicit, and has none.
    None,
    Written,
    /// In [`Drafts::amended`].
    Amended,
}

pub struct Draft<'a> {
    pub statement: &'a Statement,
    pub substatements: Substatements,
    pub trail: Option<Trail>,
    pub fate: Fate,
    /// The most deprecated status that the definitions which it refers to may have.
    pub allowance: Status,
    pub is_key: bool,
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
    /// The number of nodes above.
    pub depth: usize,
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
            depth: 0,
        }
    }
}

impl<'a> Drafts<'a> {
    /// The substatements of a node, as refines and deviations have left them.
    pub fn properties(&self, id: NodeId) -> impl Iterator<Item = &'a Statement> {
        let (written, amended): (&'a [Statement], &[&'a Statement]) = match self[id].substatements {
            Substatements::None => (&[], &[]),
            Substatements::Written => (&self[id].statement.children, &[]),
            Substatements::Amended => (&[], &self.amended[&id]),
        };
        written.iter().chain(amended.iter().copied())
    }

    pub fn properties_mut(&mut self, id: NodeId) -> &mut Vec<&'a Statement> {
        if self[id].substatements != Substatements::Amended {
            self.amended.insert(id, self.properties(id).collect());
            self[id].substatements = Substatements::Amended;
        }
        self.amended.entry(id).or_default()
    }

    pub fn all(&self, id: NodeId, keyword: Keyword) -> Vec<&'a Statement> {
        self.properties(id)
            .filter(|property| property.keyword == keyword)
            .collect()
    }

    pub fn find(&self, id: NodeId, keyword: Keyword) -> Option<&'a Statement> {
        self.properties(id)
            .find(|property| property.keyword == keyword)
    }

    /// The site inside a `uses` or an `augment`.
    pub fn enter(&mut self, statement: &'a Statement, site: Site) -> Site {
        self.trails.push((statement, site.trail));
        Site {
            status: site.status.max(statement.status()),
            allowance: site.allowance.max(statement.status()),
            trail: NonZeroU32::new(self.trails.len() as u32).map(Trail),
            ..site
        }
    }

    /// The statements of a trail, the innermost first.
    pub fn trail(&self, trail: Option<Trail>) -> impl Iterator<Item = &'a Statement> {
        let entry = |step: &Trail| self.trails[step.0.get() as usize - 1];
        std::iter::successors(trail, move |step| entry(step).1).map(move |step| entry(&step).0)
    }

    /// Adds a note for each `uses` and `augment` of the trail, the innermost first.
    pub fn add_trail(&self, trail: Option<Trail>, fault: &mut Fault) {
        const SHOWN: usize = 20;
        for statement in self.trail(trail).take(SHOWN) {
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

    /// Reports that `parent` has no child `name`, unless an earlier error accounts for that.
    pub(super) fn report_missing_child(
        &mut self,
        (trail, statement): (Option<Trail>, &Statement),
        parent: Option<NodeId>,
        module: ModuleId,
        name: &str,
    ) {
        if parent.is_some_and(|parent| self.drafts.incomplete.contains(&parent)) {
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
        let children = parent.map_or(&schema[module].children[..], |id| &schema[id].children);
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
            if node.default_case.is_some_and(|case| !kept[case.index()]) {
                node.default_case = None;
            }
            // An entry that lacks one of the leaves is exempt, and now all of them do.
            if !node.unique.is_empty() {
                node.unique
                    .retain(|unique| unique.paths.iter().flatten().all(|id| kept[id.index()]));
            }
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
