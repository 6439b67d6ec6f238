//! Turns statements into draft nodes, with each `uses` replaced by its grouping.

use super::Compiler;
use super::draft::{Draft, Fate, Site, Substatements};
use super::names::Namespace;
use crate::limits;
use crate::parse::{Keyword, Statement};
use crate::reading::Reading;
use crate::schema::{Node, NodeId, NodeKind, NodeList};

/// The kind of node that a statement defines.
pub fn node_kind(keyword: Keyword) -> Option<NodeKind> {
    Some(match keyword {
        Keyword::Container => NodeKind::Container,
        Keyword::List => NodeKind::List,
        Keyword::Leaf => NodeKind::Leaf,
        Keyword::LeafList => NodeKind::LeafList,
        Keyword::Choice => NodeKind::Choice,
        Keyword::Case => NodeKind::Case,
        Keyword::Anydata => NodeKind::AnyData,
        Keyword::Anyxml => NodeKind::AnyXml,
        Keyword::Rpc => NodeKind::Rpc,
        Keyword::Action => NodeKind::Action,
        Keyword::Input => NodeKind::Input,
        Keyword::Output => NodeKind::Output,
        Keyword::Notification => NodeKind::Notification,
        Keyword::Structure => NodeKind::Structure,
        Keyword::YangData => NodeKind::YangData,
        _ => return None,
    })
}

impl<'a> Compiler<'a> {
    pub(super) fn expand_modules(&mut self) {
        for module in self.implemented_modules() {
            for part in &self.loaded.modules[module.index()].parts {
                self.expand_children(part, Site::top(module), &mut Vec::new());
            }
        }
    }

    /// Expands the substatements of `parent`. The children that the site gains go to `added`.
    pub(super) fn expand_children(
        &mut self,
        parent: &'a Statement,
        site: Site,
        added: &mut Vec<NodeId>,
    ) {
        for statement in &parent.children {
            if statement.keyword == Keyword::Uses {
                self.expand_uses(statement, site, added);
            } else if let Some(kind) = node_kind(statement.keyword) {
                let node = self.expand_node(statement, kind, site, added);
                added.extend(node);
            }
        }
    }

    /// Leaves `added` as it is, but uses its spare room for the children.
    fn expand_node(
        &mut self,
        statement: &'a Statement,
        kind: NodeKind,
        site: Site,
        added: &mut Vec<NodeId>,
    ) -> Option<NodeId> {
        self.check_placement(statement, kind, site)?;
        let name = statement.argument.as_deref().unwrap_or(kind.keyword());
        let in_choice = site
            .parent
            .is_some_and(|id| self.schema[id].kind == NodeKind::Choice);
        if in_choice && kind != NodeKind::Case {
            let case = self.add_node(statement, name, NodeKind::Case, site)?;
            self.expand_node(statement, kind, self.site_in(case, site), added);
            return Some(case);
        }
        let id = self.add_node(statement, name, kind, site)?;
        let inside = self.site_in(id, site);
        if matches!(kind, NodeKind::Rpc | NodeKind::Action) {
            for (keyword, kind) in [
                (Keyword::Input, NodeKind::Input),
                (Keyword::Output, NodeKind::Output),
            ] {
                match statement.find(keyword) {
                    Some(written) => self.expand_node(written, kind, inside, added),
                    None => self.add_node(statement, kind.keyword(), kind, inside),
                };
            }
        } else if !matches!(kind, NodeKind::Leaf | NodeKind::LeafList) {
            let already_added = added.len();
            self.expand_children(statement, inside, added);
            added.truncate(already_added);
            self.forget_names(id);
        }
        Some(id)
    }

    /// The grammar cannot see where a `uses` or an `augment` puts a node.
    fn check_placement(&mut self, statement: &Statement, kind: NodeKind, site: Site) -> Option<()> {
        use NodeKind::{Action, Case, Choice, Container, List, Notification, Rpc};
        let parent = site.parent.map(|id| self.schema[id].kind);
        let mut ancestors = site
            .parent
            .into_iter()
            .flat_map(|id| self.schema.ancestors(id));
        let obstacle = match (kind, parent) {
            (Case, Some(Choice)) | (Notification, None) => return Some(()),
            (Action | Notification, Some(Container | List)) => {
                let is_message =
                    |&id: &NodeId| matches!(self.schema[id].kind, Rpc | Action | Notification);
                let Some(message) = ancestors.find(is_message) else {
                    return Some(());
                };
                Some(message)
            }
            (Case | Action | Notification, _) => site.parent,
            _ => return Some(()),
        };
        drop(ancestors);
        let place = obstacle.map_or("at the top of a module".to_owned(), |id| {
            format!("in the {}", self.describe(id))
        });
        let message = format!(
            "the {} `{}` cannot stand {place}",
            kind.keyword(),
            statement.arg()
        );
        // An operation that nothing can name is of no use, while a case's nodes could be meant to stay.
        let reading = (kind != Case).then_some(Reading::NodeLeftOut);
        self.fault_via(site.trail, statement.span, message, reading);
        None
    }

    /// The site for the children of `node`.
    pub(super) fn site_in(&self, node: NodeId, site: Site) -> Site {
        Site {
            parent: Some(node),
            depth: site.depth + 1,
            status: site.status.max(self.schema[node].status),
            allowance: site.allowance.max(self.drafts[node].allowance),
            ..site
        }
    }

    /// Makes a node that nothing leads to yet. It is implicit if `statement` is of another kind.
    pub(super) fn new_node(
        &mut self,
        statement: &'a Statement,
        kind: NodeKind,
        site: Site,
    ) -> NodeId {
        let implicit = node_kind(statement.keyword) != Some(kind);
        let status = site.status.max(statement.status());
        let properties = self.properties_of(statement, kind, implicit, site);
        let is_disabled = !properties.if_features.is_empty() && self.is_disabled(statement);
        self.drafts.nodes.push(Draft {
            statement,
            substatements: if implicit {
                Substatements::None
            } else {
                Substatements::Written
            },
            trail: site.trail,
            fate: match is_disabled {
                _ if self.is_off_device(site.module) => Fate::NotImplemented,
                true => Fate::Disabled,
                false => Fate::Kept,
            },
            allowance: site.allowance.max(status),
            is_key: false,
        });
        self.schema.nodes.push(Node {
            module: site.module,
            kind,
            parent: site.parent,
            children: NodeList::default(),
            keys: NodeList::default(),
            status,
            config: None,
            augmenting: false,
            implicit,
            properties,
        });
        NodeId::new(self.schema.nodes.len() - 1)
    }

    /// Makes a node and gives it to its parent, unless its name is taken.
    fn add_node(
        &mut self,
        statement: &'a Statement,
        name: &'a str,
        kind: NodeKind,
        site: Site,
    ) -> Option<NodeId> {
        if site.depth >= limits::NESTING {
            let message = format!("nodes are nested more than {} deep", limits::NESTING);
            self.fault_via(site.trail, statement.span, message, None);
            return None;
        }
        let namespace = match (kind, site.parent) {
            (NodeKind::Structure, _) => Namespace::Structures,
            (NodeKind::YangData, _) => Namespace::YangData,
            (NodeKind::Case, Some(choice)) => Namespace::Below(choice),
            _ => self.namespace_below(site.parent),
        };
        let choices = Namespace::Choices(site.parent);
        let is_named_like_data = !matches!(namespace, Namespace::Structures | Namespace::YangData);
        if let Some(first) = self.lookup(namespace, site.module, name) {
            let choice = self
                .lookup(choices, site.module, name)
                .filter(|_| is_named_like_data);
            self.check_namesake(statement, kind, choice.unwrap_or(first), site)?;
        }
        let id = self.new_node(statement, kind, site);
        self.register(namespace, id);
        if kind == NodeKind::Choice {
            self.register(choices, id);
        }
        match site.parent {
            Some(parent) => self.schema[parent].children.push(id),
            None => self.schema[site.module].children.push(id),
        }
        Some(id)
    }

    /// Reports that `first` has the name. Data does not show a choice, so where one of the two is
    /// a choice and they are not siblings, both can stay.
    fn check_namesake(
        &mut self,
        statement: &Statement,
        kind: NodeKind,
        first: NodeId,
        site: Site,
    ) -> Option<()> {
        let node = &self.schema[first];
        let (name, parent, span) = (&node.name, &node.parent, &node.span);
        let is_clear =
            *parent != site.parent && [kind, self.schema[first].kind].contains(&NodeKind::Choice);
        let is_repeat = *parent == site.parent && self.repeats(statement, site, first);
        let message = format!("duplicate node `{name}`");
        let fault = match is_clear {
            true => self.report.warning(statement.span, message),
            false => self.report.fault(
                statement.span,
                message,
                is_repeat.then_some(Reading::FirstCounts),
            ),
        };
        self.drafts.add_trail(site.trail, fault);
        fault.note(*span, format!("the first is `{}`", self.schema.path(first)));
        self.drafts.add_trail(self.drafts[first].trail, fault);
        if *parent != site.parent {
            fault.help("the nodes of a choice's cases share their names with the choice's siblings and with each other");
        }
        is_clear.then_some(())
    }

    /// Whether `statement` would give the same node as `first`, under the same conditions.
    fn repeats(&self, statement: &Statement, site: Site, first: NodeId) -> bool {
        let changes = |trail| {
            let changing = self.drafts.trail(trail).filter(|step| match step.keyword {
                Keyword::Uses => step.without_prose().next().is_some(),
                _ => step.has_conditions(),
            });
            changing.map(|step| step.span)
        };
        let first = &self.drafts[first];
        statement.says_the_same_as(first.statement)
            && self.module_of(statement) == self.module_of(first.statement)
            && changes(site.trail).eq(changes(first.trail))
    }

    fn expand_uses(&mut self, uses: &'a Statement, site: Site, added: &mut Vec<NodeId>) {
        let Some(&grouping) = self.referents.get(&uses.span) else {
            self.drafts.incomplete.extend(site.parent);
            match site.parent.and_then(|parent| self.data_node(parent)) {
                Some(owner) => self.drafts.incomplete.insert(owner),
                None => self.drafts.incomplete_modules.insert(site.module),
            };
            return;
        };
        let around = self.drafts.enter(uses, site);
        if let Some(message) = self.status_conflict(uses, around.allowance, grouping) {
            self.fault_via(site.trail, uses.span, message, Reading::AsWritten);
        }
        let inside = Site {
            allowance: around.allowance.max(grouping.status()),
            grouping_module: Some(self.scopes.principal(self.module_of(grouping))),
            ..around
        };
        self.groupings.expanded.insert(grouping.span);
        let (first_node, already_added) = (NodeId::new(self.schema.nodes.len()), added.len());
        self.expand_children(grouping, inside, added);
        self.add_conditions(uses, &added[already_added..]);

        let around = Site {
            trail: site.trail,
            ..around
        };
        for augment in super::augment::shallowest_first(uses.all(Keyword::Augment)) {
            if let Some(target) = self.find_in_grouping(augment, grouping, first_node, around) {
                self.augment(augment, target, around);
            } else {
                self.drafts.incomplete_modules.insert(site.module);
            }
        }
        for refine in uses.all(Keyword::Refine) {
            if let Some(target) = self.find_in_grouping(refine, grouping, first_node, around) {
                self.refine(refine, target, site.trail);
            }
        }
    }
}
