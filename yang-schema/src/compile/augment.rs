//! `augment` (RFC 7950 7.17), and the schema node paths that it shares with `refine` and `deviation`.

use yang_syntax::Order;

use super::Compiler;
use super::draft::{Site, Trail};
use super::faults::MissingChild;
use super::names::Namespace;
use crate::parse::{Keyword, Statement, split_prefix};
use crate::reading::Reading;
use crate::schema::{Augment, NodeId, NodeKind};

/// The prefix and name of each step of a schema node path.
pub fn steps(path: &str) -> impl Iterator<Item = (Option<&str>, &str)> {
    let steps = path.split('/').map(str::trim_ascii);
    steps.filter(|step| !step.is_empty()).map(split_prefix)
}

/// An augment of a node that another augment adds has the longer path of the two, so in this order
/// every target exists in time. Augments of one target stay in the order given.
pub fn shallowest_first<'a>(augments: impl Iterator<Item = &'a Statement>) -> Vec<&'a Statement> {
    let mut augments: Vec<_> = augments.collect();
    augments.order_by(|augment| steps(augment.arg()).count());
    augments
}

impl<'a> Compiler<'a> {
    pub(super) fn apply_augments(&mut self) {
        let modules = self.implemented_modules();
        let augments = (modules.iter().flat_map(|&module| self.body(module)))
            .filter(|s| matches!(s.keyword, Keyword::Augment | Keyword::AugmentStructure));
        for statement in shallowest_first(augments) {
            let module = self.module_of(statement);
            let Some(target) = self.find_absolute(statement) else {
                self.drafts.incomplete_modules.insert(module);
                continue;
            };
            let nodes = self.augment(statement, target, Site::top(module));
            for &node in &nodes {
                self.schema[node].augmenting = true;
            }
            self.schema[module].augments.push(Augment {
                path: statement.text(),
                target,
                nodes,
                span: statement.span,
            });
        }
        for module in &mut self.schema.modules {
            module.augments.order_by(|augment| augment.span);
        }
    }

    /// Adds the nodes of `statement` to `target`, and returns them.
    pub(super) fn augment(
        &mut self,
        statement: &'a Statement,
        target: NodeId,
        site: Site,
    ) -> Vec<NodeId> {
        use NodeKind::{Case, Choice, Container, Input, List, Notification, Output, Structure};
        let mut added = Vec::new();
        let kind = self.schema[target].kind;
        if matches!(
            kind,
            Container | List | Choice | Case | Input | Output | Notification | Structure
        ) {
            let depth = self.schema.ancestors(target).count();
            let inside = self.drafts.enter(
                statement,
                Site {
                    depth,
                    ..self.site_in(target, site)
                },
            );
            self.expand_children(statement, inside, &mut added);
            self.add_conditions(statement, &added);
        } else {
            let message = format!("the {} cannot be augmented", self.describe(target));
            let adds_nodes = statement
                .children
                .iter()
                .any(|child| child.keyword.defines_data());
            self.drafts
                .incomplete_modules
                .extend(adds_nodes.then_some(site.module));
            let reading = if adds_nodes {
                Reading::StatementLeftOut
            } else {
                Reading::Ignored
            };
            self.fault_via(site.trail, statement.span, message, reading);
        }
        added
    }

    /// The node that a top-level `augment` or `deviation` names. If there is none, that is reported.
    pub(super) fn find_absolute(&mut self, statement: &Statement) -> Option<NodeId> {
        let mut node = None;
        for (prefix, name) in steps(statement.arg()) {
            let module = self.prefixed_module(statement, prefix)?;
            let module = self.scopes.principal(module);
            let structure = || self.lookup(Namespace::Structures, module, name);
            let child = match (node, statement.keyword) {
                (None, Keyword::AugmentStructure) => structure(),
                (None, Keyword::Deviation) => {
                    self.schema_child(None, module, name).or_else(structure)
                }
                _ => self.schema_child(node, module, name),
            };
            let missing = MissingChild {
                parent: node,
                module,
                name,
            };
            node =
                Some(child.or_else(|| {
                    self.nearest_child((None, statement), missing, prefix.is_none())
                })?);
        }
        node
    }

    /// Reports a step of a schema node path that names no child. If the step only lacks a prefix, or
    /// the choices and cases before it, this gives the node that it means.
    fn nearest_child(
        &mut self,
        via: (Option<Trail>, &Statement),
        missing: MissingChild,
        is_bare: bool,
    ) -> Option<NodeId> {
        let MissingChild {
            parent,
            module,
            name,
        } = missing;
        let inherited = parent
            .filter(|_| is_bare)
            .map(|parent| self.schema[parent].module);
        // A path may also name a case where it means the node in it, which has the same name.
        let inner = parent
            .filter(|&case| self.schema[case].kind == NodeKind::Case && self.schema[case].implicit)
            .and_then(|case| self.schema[case].children.first().copied());
        let mut candidates = [parent]
            .into_iter()
            .chain(inner.map(Some))
            .flat_map(|parent| {
                [module]
                    .into_iter()
                    .chain(inherited)
                    .map(move |module| (parent, module))
            });
        let meant = candidates.find_map(|(parent, module)| {
            let found = self.lookup(self.namespace_below(parent), module, name)?;
            let is_below = parent
                .is_none_or(|parent| self.schema.ancestors(found).skip(1).any(|id| id == parent));
            is_below.then_some(found)
        });
        let reading = if meant.is_some() {
            Reading::NearestNode
        } else {
            Reading::StatementLeftOut
        };
        self.report_missing_child(via, missing, Some(reading));
        meant
    }

    /// The node that a `refine` or an `augment` in a `uses` names, if any. The nodes of the
    /// grouping are those from `first_node` on.
    pub(super) fn find_in_grouping(
        &mut self,
        statement: &Statement,
        grouping: &Statement,
        first_node: NodeId,
        site: Site,
    ) -> Option<NodeId> {
        let mut node = site.parent;
        for (index, (prefix, name)) in steps(statement.arg()).enumerate() {
            // A grouping's nodes are in the namespace of whoever uses it, which no prefix in it can
            // foresee. So a module's own prefix stands for that namespace.
            let named = self.prefixed_module(statement, prefix)?;
            let is_own = named == self.module_of(statement);
            let module = if is_own { site.module } else { named };
            let mut child = self
                .schema_child(node, module, name)
                .filter(|&child| child >= first_node);
            let is_excused = node.is_some_and(|parent| self.drafts.incomplete.contains(&parent));
            if child.is_none() && index == 0 && is_own && !is_excused {
                let (word, grouping) = (statement.keyword_text(), grouping.arg());
                let message =
                    format!("`{word}` names no node: the grouping `{grouping}` has no `{name}`");
                let fault = self
                    .report
                    .fault(statement.span, message, Reading::StatementLeftOut);
                self.drafts.add_trail(site.trail, fault);
                let nodes = self.schema.nodes[first_node.index()..].iter();
                fault.suggest(name, nodes.filter(|n| n.parent == node).map(|n| &*n.name));
            } else if child.is_none() {
                let missing = MissingChild {
                    parent: node,
                    module,
                    name,
                };
                match index {
                    0 => self.report_missing_child(
                        (site.trail, statement),
                        missing,
                        Some(Reading::StatementLeftOut),
                    ),
                    _ => child = self.nearest_child((site.trail, statement), missing, false),
                }
            }
            node = Some(child?);
        }
        node
    }

    /// Checks that no augment adds a mandatory node to another module, whose clients would not know
    /// to set it.
    pub(super) fn check_mandatory_augments(&mut self) {
        for augment in self.top_level(Keyword::Augment) {
            let module = &self.schema[self.module_of(augment)];
            let Ok(index) = module
                .augments
                .binary_search_by_key(&augment.span, |a| a.span)
            else {
                continue;
            };
            let Augment { target, nodes, .. } = module.augments[index].clone();
            if self.schema[target].module != self.module_of(augment) && self.is_live(target) {
                nodes
                    .into_iter()
                    .for_each(|node| self.check_added_node(augment, node));
            }
        }
    }

    fn check_added_node(&mut self, augment: &Statement, added: NodeId) {
        let Some(node) = self.mandatory_within(added) else {
            return;
        };
        let span = self.schema[node].span;
        let message = format!(
            "the mandatory {} is added to another module",
            self.describe(node)
        );
        if self.schema[node].config == Some(true) && augment.find(Keyword::When).is_none() {
            (self.node_fault(&[node], span, message, Reading::AsWritten))
                .help("make it optional, or give the `augment` a `when`");
        } else if !self.is_yang_1_1(augment) {
            (self.report.warning(span, message)).help("this needs `yang-version 1.1`");
        }
    }
}
