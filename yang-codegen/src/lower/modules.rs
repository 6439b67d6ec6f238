//! The Rust module of a YANG module: its top-level nodes, typedefs, identities and annotations.

use std::collections::HashMap;

use super::ir::{Docs, Entry, ModuleHeader, RustModule, Target, Ty};
use super::names::Case;
use super::nodes::{Body, Names};
use super::scope::{Scope, Wish};
use super::{Lowering, facts};
use crate::markdown::{code, codes};
use crate::schema::{
    IdentityId, ModuleId, NodeId, NodeKind, Schema, Text, TypedefId, TypedefScope,
};
use crate::{Diagnostic, Error};

/// A module whose nodes are lowered, but whose typedefs and identities others may yet ask for.
pub struct OpenModule {
    id: ModuleId,
    body: Body,
    typedefs: Vec<(TypedefId, String)>,
    identities: HashMap<IdentityId, String>,
}

/// What the modules contribute to the root of the set.
#[derive(Default)]
pub struct TopLevel {
    pub data: Vec<(NodeId, Ty)>,
    pub annotations: Vec<(ModuleId, Text, Ty)>,
}

/// The name of each module's Rust module, by index. Further revisions have their date in it.
pub fn module_names(schema: &Schema) -> Vec<String> {
    // A module `yang_runtime` would hide the crate from the macro that includes it.
    Scope::new(Case::Snake, &["yang_runtime"]).assign(schema.module_ids().map(|id| {
        let module = &schema[id];
        match schema.module(&module.name) == Some(id) {
            true => Wish::plain(&module.name),
            false => {
                let revision = module.revision.as_deref().unwrap_or("undated");
                Wish::plain(&format!("{}-{revision}", module.name))
            }
        }
    }))
}

impl Lowering<'_> {
    /// `typedefs` are all of the module's, those of inner scopes too.
    pub(super) fn open_module(
        &mut self,
        id: ModuleId,
        typedefs: &[TypedefId],
        top: &mut TopLevel,
    ) -> Result<OpenModule, Error> {
        let schema = self.schema;
        let module = &schema[id];
        let mut open = self.name_top_level(id, typedefs);
        for &node in module.children.iter() {
            if schema[node].kind == NodeKind::YangData {
                self.yang_data(node, &mut open.body);
            } else if self.subtrees.keeps(node) {
                let content = self
                    .node(node, &mut open.body)
                    .filter(|_| self.schema.is_field(node));
                top.data.extend(content.map(|ty| (node, ty)));
            }
        }
        if (module.implemented || module.root) && self.subtrees.keeps_all() {
            for &typedef in &module.typedefs {
                self.typedef(typedef);
            }
        }
        if self.schema.main_revision(id) == id {
            self.annotations(id, &mut open.body, top)?;
        }
        Ok(open)
    }

    /// Names are given to all that the module declares, generated or not, so that they never move.
    fn name_top_level(&mut self, id: ModuleId, typedefs: &[TypedefId]) -> OpenModule {
        let schema = self.schema;
        let mut body = Body::new();
        let of_kind = |wanted: fn(NodeKind) -> bool| -> Vec<NodeId> {
            let declared = self.declared_at_top(id).iter().copied();
            declared.filter(|&node| wanted(schema[node].kind)).collect()
        };
        let nodes = of_kind(|kind| kind != NodeKind::YangData);
        let templates = of_kind(|kind| kind == NodeKind::YangData);
        let fields = body
            .fields
            .assign(nodes.iter().map(|&n| Wish::plain(&schema[n].name)));
        // A leaf seldom has a type of its own, so it gives way to typedefs and identities.
        let (inner, leaves): (Vec<_>, Vec<_>) =
            nodes.into_iter().zip(fields).partition(|(n, _)| {
                use NodeKind::{Choice, Container, List, Notification, Structure};
                matches!(
                    schema[*n].kind,
                    Container | List | Choice | Notification | Structure
                )
            });
        let name_types = |nodes: Vec<(NodeId, String)>, body: &mut Body, this: &mut Self| {
            let wishes = nodes
                .iter()
                .map(|(n, _)| Wish::or_suffix(&schema[*n].name, "value"));
            for (ty, (node, field)) in body.types.assign(wishes).into_iter().zip(nodes) {
                this.names.insert(node, Names { field, ty });
            }
        };
        name_types(inner, &mut body, self);

        let contents = templates
            .iter()
            .flat_map(|&n| schema.without_choices(&schema[n].children));
        self.name_nodes(&mut body, &contents.collect::<Vec<_>>(), |node| {
            let template = schema.data_parent(node).unwrap_or(node);
            Wish::owned_by(&schema[template].name, &schema[node].name)
        });

        let wish = |&typedef: &TypedefId| match &schema[typedef].scope {
            TypedefScope::Module => Wish::or_suffix(&schema[typedef].name, "type"),
            TypedefScope::Nested(path) => Wish::owned_by(&path.join("-"), &schema[typedef].name),
        };
        let (outer, nested): (Vec<TypedefId>, Vec<TypedefId>) = typedefs
            .iter()
            .partition(|&&t| schema[t].scope == TypedefScope::Module);
        let mut typedef_names = body.types.assign(outer.iter().map(wish));
        let identities = &schema[id].identities;
        let wishes = identities
            .iter()
            .map(|&i| Wish::or_suffix(&schema[i].name, "identity"));
        let identities = identities
            .iter()
            .copied()
            .zip(body.types.assign(wishes))
            .collect();
        typedef_names.extend(body.types.assign(nested.iter().map(wish)));
        name_types(leaves, &mut body, self);

        OpenModule {
            id,
            body,
            typedefs: outer.into_iter().chain(nested).zip(typedef_names).collect(),
            identities,
        }
    }

    /// The name of an `rc:yang-data` is in no path, so its containers stand at the top.
    fn yang_data(&mut self, id: NodeId, body: &mut Body) {
        let schema = self.schema;
        for node in schema.without_choices(&schema[id].children) {
            if self.subtrees.keeps(node) {
                self.node(node, body);
            }
        }
    }

    fn annotations(
        &mut self,
        id: ModuleId,
        body: &mut Body,
        top: &mut TopLevel,
    ) -> Result<(), Error> {
        let schema = self.schema;
        for (index, annotation) in schema[id].annotations.iter().enumerate() {
            let name = &annotation.name;
            let Some(value) = self.annotation(id, index) else {
                if !schema[id].implemented {
                    continue;
                }
                let message = format!("the leafref of the annotation `{name}` leads to no node");
                return Err(Diagnostic::error(message)
                    .at(self.files, annotation.span)
                    .into());
            };
            let docs = Docs::of("annotation", name, &annotation.description)
                .with(facts::of_type(schema, annotation.ty))
                .with(facts::units(annotation.units.as_deref()))
                .with(facts::status(annotation.status));
            let ident = body.types.claim(&format!("{name}-annotation"));
            body.entries
                .extend(value.entries(&ident, &docs, &mut body.types));
            top.annotations.push((id, name.clone(), value.ty));
        }
        Ok(())
    }

    pub(super) fn close_module(&self, open: OpenModule, names: &[String]) -> RustModule {
        let schema = self.schema;
        let (id, mut body) = (open.id, open.body);
        for (typedef, name) in &open.typedefs {
            if let Some(Some(value)) = self.typedefs.get(typedef) {
                let (facts, typedef) = (facts::of_typedef(schema, *typedef), &schema[*typedef]);
                let docs = Docs::of("typedef", &typedef.name, &typedef.description)
                    .with(facts)
                    .with(facts::status(typedef.status));
                body.entries
                    .extend(value.entries(name, &docs, &mut body.types));
            }
        }

        let own = schema[id]
            .identities
            .iter()
            .filter(|&&base| schema[base].module == id);
        for &first in own {
            let sets = self.identity_enums.range(vec![first]..);
            for (bases, &def) in sets.take_while(|(bases, _)| bases[0] == first) {
                let base = &schema[first];
                let all: Vec<&str> = bases.iter().map(|&base| &*schema[base].name).collect();
                let (name, description) = match bases.len() {
                    1 => (open.identities[&first].clone(), &base.description),
                    _ => (body.types.claim(&all.join("-and-")), &None),
                };
                let derived_from = bases.iter().map(|&base| schema.qualified_name(base));
                let docs = Docs::of("identity", &all.join("\" and \""), description)
                    .with([format!(
                        "The identities derived from: {}",
                        codes(derived_from)
                    )])
                    .with(facts::status(base.status));
                let target = Target::Type(def);
                body.entries.push(Entry { name, docs, target });
            }
        }

        let module = &schema[id];
        RustModule {
            id,
            name: names[id.index()].clone(),
            docs: self.module_docs(id, names),
            header: (self.schema.main_revision(id) == id).then(|| ModuleHeader {
                name: module.name.clone(),
                namespace: module.namespace.clone(),
                prefix: module.prefix.clone(),
                revision: module.revision.clone(),
            }),
            entries: body.entries,
        }
    }

    fn module_docs(&self, id: ModuleId, names: &[String]) -> Docs {
        let module = &self.schema[id];
        let mut docs = Docs::of("module", &module.name, &module.description)
            .with([format!("Namespace: {}", code(&module.namespace))])
            .with(
                module
                    .revision
                    .iter()
                    .map(|date| format!("Revision: {}", code(date))),
            );
        for augment in &module.augments {
            let added = augment
                .nodes
                .iter()
                .filter(|&&node| self.subtrees.keeps(node));
            let added = added.filter_map(|&node| {
                let names = self.names.get(&node)?;
                let is_case = self.schema[node].kind == NodeKind::Case;
                Some(format!(
                    "`{}`",
                    if is_case { &names.ty } else { &names.field }
                ))
            });
            let added = added.collect::<Vec<_>>().join(", ");
            if let Some(path) = self
                .rust_path(augment.target, names)
                .filter(|_| !added.is_empty())
            {
                docs.facts.push(format!("Augments `{path}` with {added}"));
            }
        }
        docs
    }

    /// The path of a node's type from the root of the set.
    fn rust_path(&self, node: NodeId, module_names: &[String]) -> Option<String> {
        let mut steps = vec![&*self.names.get(&node)?.ty];
        let mut top = node;
        for id in self.schema.ancestors(node).skip(1) {
            steps.extend(self.names.get(&id).map(|names| &*names.field));
            top = id;
        }
        steps.push(&module_names[self.schema[top].module.index()]);
        steps.reverse();
        Some(steps.join("::"))
    }
}
