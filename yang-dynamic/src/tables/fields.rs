//! A node as a field of its parent's table.

use yang_runtime::__private::{Case, Field, Kind, Link, Restrictions, Rules, loaded_entries};
use yang_schema::mapping::typed_by;
use yang_schema::schema::{NodeId, NodeKind};

use super::{Source, leak, slice};

impl Source {
    pub(super) fn field(&'static self, id: NodeId) -> Field {
        let (schema, node) = (&self.schema, &self.schema[id]);
        let value = node.leaf.is_some().then(|| self.types().of_leaf(id));
        let kind = match (node.kind, value) {
            (NodeKind::Leaf, Some(value)) => Kind::Leaf(value.ty),
            (_, Some(value)) => Kind::LeafList(value.ty),
            (NodeKind::Container, _) => Kind::Container(self.table(Some(id))),
            (NodeKind::List, _) => Kind::List(self.table(Some(id)), loaded_entries),
            (NodeKind::Choice, _) => Kind::Choice(Link::to(slice(
                self.kept_children(id).map(|case| self.case(case)),
            ))),
            (NodeKind::AnyXml, _) => Kind::AnyXml,
            _ => Kind::AnyData,
        };
        let is_value = node.kind == NodeKind::Leaf && value.is_some_and(|value| !value.is_empty);
        let is_always_sent = is_value && schema.is_always_sent(id);
        let has_own_table = matches!(node.kind, NodeKind::Container | NodeKind::List);
        let typed_by = typed_by(schema, id).filter(|&sibling| self.subtrees.keeps(sibling));
        let rules = Rules {
            plain: schema.is_key(id) || is_always_sent,
            state: schema.starts_state(id),
            mandatory: schema.is_demanded(id, &self.subtrees) && !is_always_sent,
            if_feature: node.is_optional_by_condition(),
            presence: node.presence.is_some(),
            ordered_by_user: node.ordered_by_user,
            min_elements: node.min_elements.into(),
            max_elements: node.max_elements.map(u64::from),
            default: slice(
                schema
                    .usable_defaults(id, &self.subtrees)
                    .map(|text| &**text),
            ),
            units: self.units(id),
            when: self.whens(id),
            must: if has_own_table { &[] } else { self.musts(id) },
            typed_by: typed_by.map(|sibling| &*schema[sibling].name),
            grouping_of: schema
                .foreign_grouping(id)
                .map(|module| self.module(module)),
            ancestor: None,
            restrictions: value.map_or(&Restrictions::NONE, |value| value.restrictions),
        };
        self.named(id, kind, leak(rules))
    }

    /// The keys of the lists around a nested notification or action, as fields of it.
    pub(super) fn ancestor_keys(&'static self, message: NodeId) -> Vec<Field> {
        let mut fields = Vec::new();
        for (depth, ancestor) in self.schema.data_ancestors(message).into_iter().enumerate() {
            for &key in &self.schema[ancestor].keys {
                let value = self.types().of_leaf(key);
                let rules = Rules {
                    plain: true,
                    ancestor: Some(depth),
                    units: self.units(key),
                    restrictions: value.referring(None, false).restrictions,
                    ..Rules::NONE
                };
                fields.push(self.named(key, Kind::Leaf(value.ty), leak(rules)));
            }
        }
        fields
    }

    fn case(&'static self, id: NodeId) -> Case {
        let node = &self.schema[id];
        let content = match node.children.len() {
            ..=1 => self
                .fields_of(Some(id))
                .first()
                .map(|&only| self.field(only)),
            _ => Some(self.named(id, Kind::Case(self.table(Some(id))), &Rules::NONE)),
        };
        Case {
            name: &node.name,
            module: self.module(node.module),
            when: self.whens(id),
            if_feature: node.is_optional_by_condition(),
            content,
        }
    }

    fn named(&'static self, id: NodeId, kind: Kind, rules: &'static Rules) -> Field {
        Field {
            name: &self.schema[id].name,
            module: self.module(self.schema[id].module),
            kind,
            rules,
        }
    }

    fn units(&'static self, id: NodeId) -> Option<&'static str> {
        self.schema[id].leaf.as_ref()?.units.as_deref()
    }
}
