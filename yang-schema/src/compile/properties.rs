//! Reads the [`Properties`] of nodes from their statements. All uses of a grouping share them, until
//! a use changes them.

use std::sync::Arc;

use foldhash::HashMap;

use super::draft::{Fate, Site};
use super::{Compiler, types};
use crate::parse::{Keyword, Statement};
use crate::schema::{Leaf, Must, NodeId, NodeKind, Properties, Span, When, WhenContext};

#[derive(Default)]
pub struct SharedProperties {
    /// By the statement in a grouping, and the kind of node that it defines or implies.
    written: HashMap<(Span, NodeKind), Arc<Properties>>,
    /// By the address of earlier properties and a statement whose conditions were added to them.
    /// The earlier ones are kept too, so that their address is not used again.
    conditional: HashMap<(*const Properties, Span), [Arc<Properties>; 2]>,
}

impl<'a> Compiler<'a> {
    /// The properties of the node that `statement` defines, or implies if it is of another kind.
    pub(super) fn properties_of(
        &mut self,
        statement: &'a Statement,
        kind: NodeKind,
        is_implicit: bool,
        site: Site,
    ) -> Arc<Properties> {
        let key = (statement.span, kind);
        if let Some(known) = self.shared.written.get(&key) {
            return known.clone();
        }
        let name = match kind {
            NodeKind::Input | NodeKind::Output => kind.keyword().into(),
            _ => statement.text(),
        };
        let mut properties = Properties::new(name, statement.span, site.grouping_module);
        if !is_implicit {
            let context = match kind.is_choice_or_case() {
                true => WhenContext::Parent,
                false => WhenContext::Node,
            };
            self.read_properties(&mut properties, statement.children.iter());
            self.read_conditions(&mut properties, statement, context);
        }
        let properties = Arc::new(properties);
        if site.grouping_module.is_some() {
            self.shared.written.insert(key, properties.clone());
        }
        properties
    }

    /// Reads the properties again, after a refine or a deviation has changed them.
    pub(super) fn reread_properties(&mut self, id: NodeId) {
        let old = &self.schema[id];
        let mut new = Properties::new(old.name.clone(), old.span, old.grouping_module);
        (new.when, new.if_features) = (old.when.clone(), old.if_features.clone());
        new.has_unchecked_condition = old.has_unchecked_condition;
        self.read_properties(&mut new, self.drafts.properties(id));
        self.schema[id].properties = Arc::new(new);
    }

    fn read_properties(
        &self,
        node: &mut Properties,
        statements: impl Iterator<Item = &'a Statement>,
    ) {
        let (mut ty, mut units) = (None, None);
        for property in statements {
            match property.keyword {
                Keyword::Description => node.description = Some(property.text()),
                Keyword::Presence => node.presence = Some(property.text()),
                Keyword::Mandatory => node.mandatory = property.is_true(),
                Keyword::OrderedBy => node.ordered_by_user = property.arg() == "user",
                Keyword::MinElements => node.min_elements = property.arg().parse().unwrap_or(0),
                Keyword::MaxElements => node.max_elements = property.arg().parse().ok(),
                Keyword::Type => ty = self.types.of(property),
                Keyword::Units => units = Some(property),
                Keyword::Must => {
                    node.must
                        .extend(self.xpaths.get(&property.span).map(|(xpath, _)| Must {
                            xpath: xpath.clone(),
                            error: types::error_info(property),
                        }))
                }
                Keyword::Prefixed => {
                    for extension in self.extensions([property]) {
                        let module = &*self.schema[extension.module].name;
                        match (module, &*extension.name) {
                            ("ietf-yang-schema-mount", "mount-point")
                                if node.mount_point.is_none() =>
                            {
                                node.mount_point = extension.argument.map(Box::new);
                            }
                            _ => node.extensions.push(extension),
                        }
                    }
                }
                _ => {}
            }
        }
        node.leaf = ty.map(|ty| Leaf {
            ty,
            units: self.units(units, ty),
            defaults: Default::default(),
            leafrefs: Default::default(),
        });
    }

    fn read_conditions(&self, node: &mut Properties, statement: &Statement, context: WhenContext) {
        if let Some(when) = statement.find(Keyword::When) {
            match self.xpaths.get(&when.span) {
                Some((xpath, _)) => node.when.push(When {
                    xpath: xpath.clone(),
                    context,
                }),
                None => node.has_unchecked_condition = true,
            }
        }
        let if_features = statement.all(Keyword::IfFeature);
        node.if_features.extend(if_features.map(Statement::text));
    }

    /// Puts the `when` and `if-feature` of a `uses`, `augment` or `refine` on `nodes`.
    pub(super) fn add_conditions(&mut self, statement: &Statement, nodes: &[NodeId]) {
        if !statement.has_conditions() {
            return;
        }
        let is_disabled = self.is_disabled(statement);
        for &id in nodes {
            let old = &self.schema[id].properties;
            let key = (Arc::as_ptr(old), statement.span);
            if !self.shared.conditional.contains_key(&key) {
                let mut new = Properties::clone(old);
                self.read_conditions(&mut new, statement, WhenContext::Parent);
                self.shared
                    .conditional
                    .insert(key, [old.clone(), Arc::new(new)]);
            }
            self.schema[id].properties = self.shared.conditional[&key][1].clone();
            if is_disabled && self.drafts[id].fate == Fate::Kept {
                self.drafts[id].fate = Fate::Disabled;
            }
        }
    }
}
