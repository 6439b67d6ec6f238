//! What can stand alone on the wire, and the three types at the root of a set.

use std::collections::HashMap;

use yang_syntax::Order;

use super::Lowering;
use super::ir::{Attr, DeclaredBy, Def, DefId, Docs, Member, Shape, Ty};
use super::names::Case;
use super::nodes::extra_field;
use super::scope::{Scope, Wish};
use crate::schema::{NodeId, NodeKind};

impl Lowering<'_> {
    /// The attributes that make the node's struct a `Document`; none if it is not one.
    pub(super) fn document_attrs(&self, id: NodeId) -> Vec<Attr> {
        let schema = self.schema;
        let node = &schema[id];
        let (kind, named) = match self.schema.message_of(id) {
            Some(message) => (node.kind.keyword(), message),
            None if self.schema.is_structure(id) => ("structure", id),
            None if self.schema.is_top_level_container(id) => ("container", id),
            None => return Vec::new(),
        };
        let mut attrs = vec![Attr::Text(kind, schema[named].name.clone()), Attr::Schema];
        if node.kind == NodeKind::Input {
            let output = schema[named]
                .children
                .iter()
                .find_map(|id| self.messages.get(id));
            attrs.extend(output.map(|&output| Attr::Type("reply", output)));
        }
        for ancestor in self.schema.data_ancestors(id) {
            let ancestor = &schema[ancestor];
            let mut arguments = vec![Attr::Text(ancestor.kind.keyword(), ancestor.name.clone())];
            if ancestor.module != node.module {
                arguments.push(self.module_attr("module", ancestor.module));
            }
            attrs.push(Attr::List("ancestor", arguments));
        }
        attrs
    }

    pub(super) fn ancestor_keys(&mut self, id: NodeId, fields: &mut Scope) -> Vec<Member> {
        let schema = self.schema;
        let mut members = Vec::new();
        for (index, list) in (0..).zip(self.schema.data_ancestors(id)) {
            for &key in &schema[list].keys {
                let (list, name) = (&schema[list].name, &schema[key].name);
                let value = self.value_of(key);
                let mut attrs = vec![
                    Attr::Text("ancestor_key", name.clone()),
                    Attr::Number("of", index),
                ];
                attrs.extend(value.restrictions);
                let docs = Docs::markdown(format!("The key `{name}` of the ancestor `{list}`."));
                let field = fields.claim(&format!("{list}-{name}"));
                members.push(Member {
                    node: Some(key),
                    ..Member::new(field, docs, Some(value.ty), attrs)
                });
            }
        }
        members
    }

    /// `content` has the top-level data nodes and choices, in order.
    pub(super) fn datastore(&mut self, content: Vec<(NodeId, Ty)>) -> DefId {
        let schema = self.schema;
        let declared = schema
            .module_ids()
            .flat_map(|module| self.declared_at_top(module));
        let declared: Vec<NodeId> = declared
            .copied()
            .filter(|&id| self.schema.is_field(id))
            .collect();
        let wishes = declared.iter().map(|&id| self.wish(id, &schema[id].name));
        let names = Scope::new(Case::Snake, &["extra"]).assign(wishes);
        let mut names: HashMap<NodeId, String> = declared.into_iter().zip(names).collect();

        let mut fields = Vec::with_capacity(content.len() + 1);
        for (id, ty) in content {
            fields.extend(names.remove(&id).map(|name| self.field(id, name, ty, None)));
        }
        fields.push(extra_field());
        let attrs = vec![Attr::Flag("datastore"), Attr::Schema];
        self.defs.intern(Def::new(
            DeclaredBy::Set("Datastore"),
            Shape::Struct(fields),
            attrs,
        ))
    }

    /// The enum `name` of all notifications, or of all inputs.
    pub(super) fn message_enum(&mut self, name: &'static str, kind: NodeKind) -> DefId {
        let schema = self.schema;
        let all = schema.messages(kind);
        let mut uses = HashMap::<_, usize>::new();
        for &(_, message) in &all {
            *uses
                .entry((schema[message].module, &schema[message].name))
                .or_default() += 1;
        }
        let wishes = all.iter().map(|&(id, message)| {
            let mut path = self.schema.data_ancestors(id);
            if uses[&(schema[message].module, &schema[message].name)] == 1 {
                path.clear();
            }
            path.push(message);
            let steps: Vec<&str> = path.iter().map(|&step| &*schema[step].name).collect();
            self.wish(message, &steps.join("-"))
        });
        let names = Scope::new(Case::Camel, &["Unknown"]).assign(wishes);

        let mut variants = Vec::with_capacity(all.len() + 1);
        for (ident, (id, message)) in names.into_iter().zip(all) {
            if let Some(&def) = self.messages.get(&id) {
                let docs = Docs::markdown(format!("`{}`", schema.path(message)));
                variants.push(Member {
                    rust_attrs: self
                        .options
                        .field_attributes
                        .get(message)
                        .unwrap_or_default(),
                    ..Member::new(ident, docs, Some(Ty::Def(def)), Vec::new())
                });
            }
        }
        variants.push(Member::new(
            "Unknown",
            Docs::markdown("One that a lenient read could not type, as it came."),
            Some(Ty::Runtime("AnyData")),
            vec![Attr::Flag("unknown")],
        ));
        let attrs = vec![Attr::Flag("messages"), Attr::Schema];
        self.defs.intern(Def::new(
            DeclaredBy::Set(name),
            Shape::Enum(variants),
            attrs,
        ))
    }

    /// The documents that neither enum holds: structures and outputs.
    pub(super) fn other_messages(&self) -> Vec<DefId> {
        let mut found: Vec<_> = self.messages.iter().map(|(&id, &def)| (id, def)).collect();
        found.retain(|&(id, _)| {
            self.schema.is_structure(id) || self.schema[id].kind == NodeKind::Output
        });
        found.order_by(|&(id, def)| (self.schema.path(id), def));
        found.into_iter().map(|(_, def)| def).collect()
    }

    fn wish(&self, node: NodeId, name: &str) -> Wish {
        Wish::owned_by(&self.schema[self.schema[node].module].name, name)
    }
}
