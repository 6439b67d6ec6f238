//! Groupings before and after expansion: cycles, size, and faults in those that nothing uses.

use foldhash::{HashMap, HashSet};

use super::Compiler;
use super::draft::Site;
use crate::parse::{Keyword, Statement};
use crate::reading::Reading;
use crate::schema::{NodeKind, Span};
use crate::{graph, limits};

#[derive(Default)]
pub struct Groupings<'a> {
    /// Each grouping after those that it uses.
    order: Vec<&'a Statement>,
    sizes: HashMap<Span, Size>,
    /// The size of all that is to be expanded.
    total: Size,
    pub expanded: HashSet<Span>,
}

/// What a statement expands to. It is worked out without expanding, so groupings that multiply
/// are refused before they take any memory.
#[derive(Default, Clone, Copy)]
struct Size {
    nodes: usize,
    statements: usize,
    /// The length of the longest chain of `uses`.
    uses: usize,
}

impl Size {
    fn add(&mut self, other: Size) {
        self.nodes = self.nodes.saturating_add(other.nodes);
        self.statements = self.statements.saturating_add(other.statements);
        self.uses = self.uses.max(other.uses);
    }

    /// The limit that it is over, if any, with `factor` times the usual room.
    fn excess(self, factor: usize) -> Option<String> {
        let (nodes, statements) = (factor * limits::NODES, factor * limits::STATEMENTS);
        if self.nodes > nodes {
            Some(format!("expands to more than {nodes} nodes"))
        } else if self.statements > statements {
            Some(format!("expands to more than {statements} statements"))
        } else if self.uses > limits::NESTING {
            Some(format!(
                "has `uses` nested more than {} deep",
                limits::NESTING
            ))
        } else {
            None
        }
    }
}

impl<'a> Compiler<'a> {
    /// Returns whether the modules can be expanded: with no cycle, and within the limits.
    pub(super) fn measure_groupings(&mut self, groupings: Vec<&'a Statement>) -> bool {
        let positions: HashMap<Span, usize> = groupings.iter().map(|g| g.span).zip(0..).collect();
        let used_by = |grouping| {
            self.groupings_used(grouping)
                .iter()
                .map(|g| positions[g])
                .collect()
        };
        let edges: Vec<Vec<usize>> = groupings.iter().copied().map(used_by).collect();
        let sorted = graph::sort(&edges);
        for cycle in &sorted.cycles {
            let chain = graph::describe(cycle, |index| groupings[index].arg());
            let message = format!("the groupings form a cycle: {chain}");
            self.report.error(groupings[cycle[0]].span, message);
        }
        if !sorted.cycles.is_empty() {
            return false;
        }
        for grouping in sorted.order.into_iter().map(|index| groupings[index]) {
            let size = self.measure(&grouping.children);
            if let Some(excess) = size.excess(1) {
                let message = format!("the grouping `{}` {excess}", grouping.arg());
                self.report.error(grouping.span, message);
                return false;
            }
            self.groupings.sizes.insert(grouping.span, size);
            self.groupings.order.push(grouping);
        }
        let loaded = self.loaded;
        let modules = self.implemented_modules();
        let mut parts = modules
            .iter()
            .flat_map(|id| &loaded.modules[id.index()].parts);
        parts.all(|part| self.charge(part, self.measure(&part.children)))
    }

    fn groupings_used(&self, grouping: &Statement) -> Vec<Span> {
        let mut used = Vec::new();
        let mut pending = vec![grouping];
        while let Some(statement) = pending.pop() {
            if statement.keyword == Keyword::Uses {
                used.extend(self.referents.get(&statement.span).map(|g| g.span));
            }
            pending.extend(statement.children.iter().filter(|child| is_expanded(child)));
        }
        used
    }

    fn measure(&self, statements: &[Statement]) -> Size {
        let mut total = Size::default();
        for statement in statements {
            total.statements = total.statements.saturating_add(self.weight(statement));
            if !is_expanded(statement) {
                continue;
            }
            let mut size = self.measure(&statement.children);
            if statement.keyword == Keyword::Uses {
                let grouping = self.referents.get(&statement.span);
                size.add(grouping.map_or(Size::default(), |g| self.groupings.sizes[&g.span]));
                size.uses += 1;
            } else if super::expand::node_kind(statement.keyword).is_some() {
                size.nodes = size.nodes.saturating_add(1);
            }
            total.add(size);
        }
        total
    }

    /// How many statements one counts as. A long XPath or a wide union costs more at each use.
    fn weight(&self, statement: &Statement) -> usize {
        const BYTES_PER_STATEMENT: usize = 64;
        let length = |text: &str| text.len() / BYTES_PER_STATEMENT;
        match self.types.of(statement).map(|ty| self.types.facts(ty)) {
            Some(facts) => {
                facts.members
                    + facts
                        .leafrefs
                        .iter()
                        .map(|(_, path)| length(path.statement.arg()))
                        .sum::<usize>()
            }
            None if statement.keyword.is_prose() => 1,
            None => 1 + length(statement.arg()),
        }
    }

    /// Adds `size` to the total, and returns whether that stays within the limits.
    fn charge(&mut self, statement: &Statement, size: Size) -> bool {
        let was_within = self.groupings.total.excess(1).is_none();
        self.groupings.total.add(size);
        let Some(excess) = self.groupings.total.excess(1) else {
            return true;
        };
        let too_much = self.groupings.total.excess(limits::LENIENT_FACTOR);
        let is_lenient = self.settings.lenient_modules;
        let reading = too_much.is_none().then_some(Reading::AsWritten);
        if was_within || too_much.is_some() {
            let excess = too_much.filter(|_| is_lenient).unwrap_or(excess);
            let message = format!("with `{}`, the set of modules {excess}", statement.arg());
            self.report.fault(statement.span, message, reading);
        }
        is_lenient && reading.is_some()
    }

    /// Expands each grouping that an implemented module defines and nothing uses, to find the
    /// faults that it would have anywhere. The nodes are then thrown away.
    pub(super) fn check_unused_groupings(&mut self) {
        let kept = self.schema.nodes.len();
        for grouping in std::mem::take(&mut self.groupings.order).into_iter().rev() {
            let module = self.module_of(grouping);
            if !self.schema[module].implemented
                || self.is_off_device(module)
                || self.groupings.expanded.contains(&grouping.span)
            {
                continue;
            }
            if !self.charge(grouping, self.groupings.sizes[&grouping.span]) {
                break;
            }
            let site = Site {
                grouping_module: Some(module),
                ..Site::top(module)
            };
            let holder = self.new_node(grouping, NodeKind::Container, site);
            self.expand_children(grouping, self.site_in(holder, site), &mut Vec::new());
            self.settle_children(holder);
            for node in self.live_nodes_from(&[holder]) {
                self.settle_defaults(node);
            }
        }
        self.schema.nodes.truncate(kept);
        self.schema.nodes.shrink_to_fit();
    }
}

/// Whether each `uses` of a grouping has to work through the inside of this statement again.
fn is_expanded(statement: &Statement) -> bool {
    use Keyword::{Grouping, Prefixed, Type, Typedef};
    !matches!(statement.keyword, Grouping | Typedef | Type | Prefixed)
}
