//! A node as a field of its parent's struct, or as the value of a case that has no other.

use yang_schema::mapping;
use yang_schema::mapping::Site;

use super::Lowering;
use super::ir::{Attr, Member, Ty, Wrapper};
use super::values::Value;
use crate::schema::{ModuleId, NodeId, NodeKind};

impl Lowering<'_> {
    pub(super) fn value_of(&mut self, leaf: NodeId) -> Value {
        self.leaf_value(leaf, Site::Leaf(leaf)).unwrap_or_else(|| {
            self.untyped_leaves.push(leaf);
            Value::new(Ty::String)
        })
    }

    /// `host` is the module that the field has if it names none.
    pub(super) fn field(
        &mut self,
        id: NodeId,
        name: String,
        content: Ty,
        host: Option<ModuleId>,
    ) -> Member {
        let node = &self.schema[id];
        let mut field = self.member(id, name, host);
        field.ty = Some(match node.kind {
            NodeKind::Leaf if self.schema.is_key(id) => content,
            NodeKind::Leaf if self.value_of(id).is_empty => {
                field.attrs.insert(1, Attr::Flag("empty"));
                Ty::Primitive("bool")
            }
            NodeKind::Leaf if self.schema.is_always_sent(id) => {
                field.attrs.retain(|attr| *attr != Attr::Flag("mandatory"));
                content
            }
            NodeKind::Container if node.presence.is_none() => content.within(Wrapper::Container),
            NodeKind::List | NodeKind::LeafList => self.held(id, content),
            _ => self.held(id, content).within(Wrapper::Option),
        });
        field
    }

    /// What the variant of a case of one node takes from that node.
    pub(super) fn sole_field(&mut self, id: NodeId, content: Ty, host: Option<ModuleId>) -> Member {
        let mut field = self.member(id, String::new(), host);
        if self.schema[id].kind == NodeKind::Leaf && self.value_of(id).is_empty {
            field.attrs.insert(1, Attr::Flag("empty"));
        } else {
            field.ty = Some(self.held(id, content));
        }
        field
    }

    /// The type of a node that is known to be there.
    fn held(&self, id: NodeId, content: Ty) -> Ty {
        let node = &self.schema[id];
        let is_indirect = self.indirect.contains(&id);
        match node.kind {
            NodeKind::List if is_indirect || !node.keys.is_empty() => content.within(Wrapper::List),
            NodeKind::List | NodeKind::LeafList => content.within(Wrapper::Vec),
            NodeKind::Container if is_indirect => content.within(Wrapper::Container),
            _ => content,
        }
    }

    /// Everything but the type. The first attribute gives the kind and the name.
    fn member(&mut self, id: NodeId, name: String, host: Option<ModuleId>) -> Member {
        let schema = self.schema;
        let node = &schema[id];
        let kind = match node.kind {
            NodeKind::LeafList => "leaf_list",
            kind => kind.keyword(),
        };
        let mut attrs = vec![Attr::Text(kind, node.name.clone())];
        attrs.extend((host != Some(node.module)).then(|| self.module_attr("module", node.module)));

        let flags = [
            ("presence", node.presence.is_some()),
            ("state", self.schema.starts_state(id)),
            ("mandatory", schema.is_demanded(id, self.subtrees)),
            ("ordered_by_user", node.ordered_by_user),
        ];
        attrs.extend(
            flags
                .iter()
                .filter(|flag| flag.1)
                .map(|flag| Attr::Flag(flag.0)),
        );
        let min = Some(node.min_elements).filter(|&min| min > 0);
        attrs.extend(min.map(|min| Attr::Number("min_elements", min.into())));
        attrs.extend(
            node.max_elements
                .map(|max| Attr::Number("max_elements", max.into())),
        );

        let defaults = schema.usable_defaults(id, self.subtrees);
        attrs.extend(defaults.map(|text| Attr::Text("default", text.clone())));
        if node.leaf.is_some() {
            attrs.extend(self.value_of(id).attrs());
        }
        attrs.extend(self.conditions(id, "when", "if_feature"));
        if !matches!(node.kind, NodeKind::Container | NodeKind::List) {
            attrs.extend(self.musts(id));
        }
        let typed_by = mapping::typed_by(schema, id).filter(|&id| self.subtrees.keeps(id));
        attrs.extend(typed_by.map(|id| Attr::Text("typed_by", schema[id].name.clone())));
        let grouping = schema.foreign_grouping(id);
        attrs.extend(grouping.map(|grouping| self.module_attr("grouping_of", grouping)));

        Member {
            rust_attrs: self.options.field_attributes.get(id).unwrap_or_default(),
            node: Some(id),
            ..Member::new(name, self.node_docs(id), None, attrs)
        }
    }
}
