//! The structs, enums and Rust modules of nodes with children.

use std::collections::HashMap;

use yang_syntax::Order;

use super::Lowering;
use super::facts::{self, Item};
use super::ir::{
    Attr, DeclaredBy, Def, DefId, Docs, Entry, Member, Namespace, Shape, Target, Ty, Wrapper,
};
use super::names::Case;
use super::scope::{Scope, Wish};
use crate::schema::{NodeId, NodeKind};

/// What a node is called in its parent's struct and Rust module.
#[derive(Clone)]
pub struct Names {
    pub field: String,
    pub ty: String,
}

/// A Rust module that is being filled.
pub struct Body {
    /// Fields, and the modules of the same names.
    pub fields: Scope,
    pub types: Scope,
    pub entries: Vec<Entry>,
}

impl Body {
    pub fn new() -> Body {
        Body {
            fields: Scope::new(Case::Snake, &["extra"]),
            types: Scope::new(Case::Camel, &["MODULE"]),
            entries: Vec::new(),
        }
    }
}

/// The type of a node's content, before its parent wraps it.
pub type Content = HashMap<NodeId, Ty>;

impl Lowering<'_> {
    /// Gives out one round of names.
    pub(super) fn name_nodes(
        &mut self,
        body: &mut Body,
        nodes: &[NodeId],
        wish: impl Fn(NodeId) -> Wish,
    ) {
        let fields = body.fields.assign(nodes.iter().map(|&id| wish(id)));
        let types = body.types.assign(nodes.iter().map(|&id| wish(id)));
        for ((&id, field), ty) in nodes.iter().zip(fields).zip(types) {
            self.names.insert(id, Names { field, ty });
        }
    }

    /// Names the types of a node in `body`, and gives the type of its content, if it has any.
    pub(super) fn node(&mut self, id: NodeId, body: &mut Body) -> Option<Ty> {
        let node = &self.schema[id];
        let names = self.names[&id].clone();
        let docs = self.node_docs(id);
        match node.kind {
            NodeKind::AnyData | NodeKind::AnyXml => return Some(Ty::Runtime("AnyData")),
            NodeKind::Leaf | NodeKind::LeafList => {
                let value = self.value_of(id);
                body.entries
                    .extend(value.entries(&names.ty, &docs, &mut body.types));
                return Some(value.ty);
            }
            // Such a choice waits for an augment, and an enum needs a variant.
            NodeKind::Choice if self.kept_children(id).next().is_none() => return None,
            _ => {}
        }

        let has_type = self.has_type(id);
        let replacement = has_type
            .then(|| self.options.replacements.get(id))
            .flatten();
        let mut inner = Body::new();
        let mut def = None;
        if replacement.is_none() || self.has_messages_below(id) {
            def = self.content(id, &mut inner);
        }
        let origin = DeclaredBy::Statement(node.span, node.config);
        if let Some(replacement) = replacement {
            let alias = Shape::Alias(Ty::External(replacement[0].clone()));
            def = Some(Def::new(DeclaredBy::Node(id), alias, Vec::new()));
        } else if let Some(def) = &mut def {
            def.rust_attrs = self.options.type_attributes.get(id).unwrap_or_default();
        }

        let def = def.map(|def| self.defs.intern_for(id, def));
        if let Some(def) = def {
            self.register_message(id, def);
            body.entries.push(Entry {
                name: names.ty.clone(),
                docs: docs.clone(),
                target: Target::Type(def),
            });
        } else if node.implicit
            && let Some(entry) = inner.entries.first()
            && let Target::Type(def) | Target::Borrowed(def) = entry.target
        {
            // The module does not spell this case out, so a path need not either.
            body.entries.push(Entry {
                name: names.ty.clone(),
                docs: entry.docs.clone(),
                target: Target::Borrowed(def),
            });
        }
        if !inner.entries.is_empty() {
            let mut entries = inner.entries;
            let summary = format!("The types in the {} `{}`.", node.kind.keyword(), node.name);
            let is_operation = matches!(node.kind, NodeKind::Rpc | NodeKind::Action);
            if is_operation {
                entries.order_by(|entry| entry.name.to_lowercase());
            }
            body.entries.push(Entry {
                name: names.field,
                docs: if is_operation {
                    docs.with(facts::of_nodes(
                        self.schema,
                        self.subtrees,
                        &[id],
                        Item::Type,
                    ))
                } else {
                    Docs::markdown(summary)
                },
                target: Target::Namespace(self.namespaces.intern(Namespace { origin, entries })),
            });
        }
        def.map(Ty::Def)
    }

    fn has_type(&self, id: NodeId) -> bool {
        match self.schema[id].kind {
            NodeKind::Rpc | NodeKind::Action => false,
            NodeKind::Case => self.declared(id).len() > 1 || self.indirect.contains(&id),
            _ => true,
        }
    }

    fn has_messages_below(&self, id: NodeId) -> bool {
        self.kept_children(id).any(|child| {
            matches!(
                self.schema[child].kind,
                NodeKind::Action | NodeKind::Notification
            ) || self.has_messages_below(child)
        })
    }

    /// Lowers the children of a node into `body`, and gives the node's own struct or enum.
    fn content(&mut self, id: NodeId, body: &mut Body) -> Option<Def> {
        let schema = self.schema;
        let node = &schema[id];
        let (own, added): (Vec<NodeId>, Vec<NodeId>) = self
            .declared(id)
            .iter()
            .partition(|&&child| schema[child].module == node.module);
        let wish =
            |child: NodeId| Wish::owned_by(&schema[schema[child].module].name, &schema[child].name);

        let mut content = Content::new();
        self.name_nodes(body, &own, wish);
        self.children(id, true, body, &mut content);
        let mut members = self.ancestor_keys(id, &mut body.fields);
        self.name_nodes(body, &added, wish);
        self.children(id, false, body, &mut content);

        let origin = DeclaredBy::Statement(node.span, node.config);
        if node.kind == NodeKind::Choice {
            let cases: Vec<NodeId> = self.kept_children(id).collect();
            let variants = cases
                .into_iter()
                .map(|case| self.variant(case, content.remove(&case)));
            let variants = Shape::Enum(variants.collect());
            let attrs = vec![
                Attr::Flag("choice"),
                self.module_attr("module", node.module),
            ];
            return Some(Def::new(origin, variants, attrs));
        }
        if !self.has_type(id) {
            if node.kind == NodeKind::Case {
                self.sole_content
                    .extend(content.into_iter().map(|sole| (id, sole)));
            }
            return None;
        }

        let others = node
            .children
            .iter()
            .filter(|child| !node.keys.contains(child));
        for &child in node.keys.iter().chain(others) {
            if let Some(ty) = content
                .remove(&child)
                .filter(|_| self.schema.is_field(child))
            {
                let name = self.names[&child].field.clone();
                members.push(self.field(child, name, ty, Some(node.module)));
            }
        }
        members.push(extra_field());
        let document = self.document_attrs(id);
        let origin = if document.is_empty() {
            origin
        } else {
            DeclaredBy::Node(id)
        };
        Some(Def::new(
            origin,
            Shape::Struct(members),
            self.struct_attrs(id, document),
        ))
    }

    /// Lowers the children that are in the node's module, or else those that are not.
    fn children(&mut self, id: NodeId, own: bool, body: &mut Body, content: &mut Content) {
        let schema = self.schema;
        let mut children: Vec<NodeId> = self
            .kept_children(id)
            .filter(|&child| (schema[child].module == schema[id].module) == own)
            .collect();
        // An input names its output.
        children.order_by(|&child| schema[child].kind != NodeKind::Output);
        for child in children {
            content.extend(self.node(child, body).map(|ty| (child, ty)));
        }
    }

    fn struct_attrs(&self, id: NodeId, document: Vec<Attr>) -> Vec<Attr> {
        let node = &self.schema[id];
        let mut attrs = vec![self.module_attr("module", node.module)];
        // Such a struct is mostly in a `Container` or `List`, which copy through its table anyway.
        attrs.extend(document.is_empty().then_some(Attr::Flag("clone")));
        attrs.extend(document);
        if !node.keys.is_empty() {
            let keys: Vec<&str> = node
                .keys
                .iter()
                .map(|&key| &*self.schema[key].name)
                .collect();
            attrs.push(Attr::text("keys", keys.join(" ")));
        }
        attrs.extend(
            self.schema
                .unique_paths(id)
                .map(|paths| Attr::text("unique", paths)),
        );
        attrs.extend(self.musts(id));
        attrs.extend(
            node.mount_point
                .as_ref()
                .map(|label| Attr::text("mount_point", &***label)),
        );
        attrs
    }

    fn variant(&mut self, id: NodeId, content: Option<Ty>) -> Member {
        let case = &self.schema[id];
        let choice_module = case.parent.map(|choice| self.schema[choice].module);
        let is_added = choice_module != Some(case.module);
        let mut attrs = vec![Attr::Text("case", case.name.clone())];
        attrs.extend(is_added.then(|| self.module_attr("case_module", case.module)));
        attrs.extend(self.conditions(id, "case_when", "case_if_feature"));

        let held = content.map(|ty| match self.indirect.contains(&id) {
            true => ty.within(Wrapper::Container),
            false => ty,
        });
        let mut variant = Member::new(&self.names[&id].ty, self.node_docs(id), held, attrs);
        variant.node = Some(id);
        if let Some((node, ty)) = self.sole_content.remove(&id) {
            let field = self.sole_field(node, ty, choice_module.filter(|_| !is_added));
            variant.ty = field.ty;
            variant.attrs.extend(field.attrs);
            variant.rust_attrs = field.rust_attrs;
            variant.node = field.node;
            if case.description.is_none() {
                variant.docs = field.docs;
            }
        }
        let attributes = self.options.field_attributes.get(id);
        variant.rust_attrs.extend(attributes.unwrap_or_default());
        variant
    }

    fn register_message(&mut self, id: NodeId, def: DefId) {
        if self.schema.is_structure(id)
            || !self.schema.is_field(id) && self.schema[id].kind != NodeKind::Case
        {
            self.messages.insert(id, def);
        }
    }

    /// The facts follow when all nodes that share a type are known.
    pub(super) fn node_docs(&self, id: NodeId) -> Docs {
        let node = &self.schema[id];
        match (node.kind, node.parent) {
            (NodeKind::Input | NodeKind::Output, Some(operation)) => {
                let (part, name) = (node.kind.keyword(), &self.schema[operation].name);
                Docs::markdown(format!("The {part} of `{name}`."))
            }
            (kind, _) => Docs::of(kind.keyword(), &node.name, &node.description),
        }
    }
}

pub fn extra_field() -> Member {
    let docs = Docs::markdown("Annotations, and what a lenient read could not type.");
    Member::new("extra", docs, Some(Ty::Runtime("Extra")), Vec::new())
}
