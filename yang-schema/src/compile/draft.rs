//! Nodes while they can still be refined, augmented and deviated.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

use foldhash::{HashMap, HashSet};

use super::Compiler;
use crate::parse::{Keyword, Statement};
use crate::reading::Reading;
use crate::report::Fault;
use crate::schema::{ModuleId, NodeId, NodeKind, Status};

/// A [`Draft`] for each node of the schema.
#[derive(Default)]
pub struct Drafts<'a> {
    pub nodes: Vec<Draft<'a>>,
    amended: HashMap<NodeId, Vec<&'a Statement>>,
    /// The nodes whose children may be missing because of a fault that is already reported.
    pub incomplete: HashSet<NodeId>,
    /// The modules that may likewise lack nodes anywhere.
    pub incomplete_modules: HashSet<ModuleId>,
    /// The leaves whose typedef's default a deviation deletes.
    pub without_default: HashSet<NodeId>,
    /// The `deviation` statements of each node.
    pub deviations: HashMap<NodeId, Vec<&'a Statement>>,
    /// Whether any node has the fate [`Fate::LeftOut`].
    pub has_left_out: bool,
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
    /// It depends on something that is missing, or cannot stand where it is.
    LeftOut,
    /// The device does not implement its module.
    NotImplemented,
}

impl Fate {
    /// Whether the node is taken away in a manner that spares it all checks.
    pub fn is_removed(self) -> bool {
        !matches!(self, Fate::Kept | Fate::Disabled)
    }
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

    /// Adds a note for each `uses` and `augment` of the trail, the innermost first. A warning gets only that one.
    pub fn add_trail(&self, trail: Option<Trail>, fault: &mut Fault) {
        let shown = if fault.is_warning { 1 } else { 20 };
        for statement in self.trail(trail).take(shown) {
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
    /// Leaves a node out, and its list too if it is a key.
    pub(super) fn leave_out(&mut self, id: NodeId) {
        self.drafts[id].fate = Fate::LeftOut;
        self.drafts.has_left_out = true;
        if let Some(list) = self.schema[id].parent.filter(|_| self.drafts[id].is_key) {
            let message = format!(
                "the {} lacks its key `{}`",
                self.describe(list),
                self.schema[id].name
            );
            self.report
                .lenient_warning(self.schema[list].span, message, Reading::NodeLeftOut);
            self.leave_out(list);
        }
    }

    /// Leaves out a leaf whose type depends on something that is missing.
    pub(super) fn leave_out_untyped(&mut self, id: NodeId) {
        let message = format!("the type of the {} is not known", self.describe(id));
        let fault =
            self.report
                .lenient_warning(self.schema[id].span, message, Reading::NodeLeftOut);
        self.drafts.add_trail(self.drafts[id].trail, fault);
        self.leave_out(id);
    }

    /// The fate of the node, or else of the nearest one above it that is not kept.
    pub(super) fn fate_of(&self, node: NodeId) -> Fate {
        let mut fates = self.schema.ancestors(node).map(|id| self.drafts[id].fate);
        fates.find(|&fate| fate != Fate::Kept).unwrap_or(Fate::Kept)
    }

    /// Whether the node or one above it is removed.
    pub(super) fn is_removed(&self, node: NodeId) -> bool {
        self.schema
            .ancestors(node)
            .any(|id| self.drafts[id].fate.is_removed())
    }

    /// Whether the node and all above it will be in the schema.
    pub(super) fn is_live(&self, node: NodeId) -> bool {
        self.fate_of(node) == Fate::Kept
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
