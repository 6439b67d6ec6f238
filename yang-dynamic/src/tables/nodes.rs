//! The table of a container, list, case, message or datastore.

use yang_runtime::__private::{
    Ancestor, DocumentKind, Link, Placement, Table, TableDef, WhenEmpty,
};
use yang_schema::schema::{Builtin, NodeId, NodeKind};

use super::{Source, deferred, leak, slice, text};

impl Source {
    /// `None` stands for the datastore.
    pub(super) fn table(&'static self, node: Option<NodeId>) -> Link<Table> {
        deferred(move || {
            let def = node.map_or_else(|| self.datastore_def(), |id| self.table_def(id));
            Table::loaded(def, deferred(move || self.when_empty(node)))
        })
    }

    /// The children that are fields: data nodes, and choices that have a case.
    pub(super) fn fields_of(&self, node: Option<NodeId>) -> Vec<NodeId> {
        let schema = &self.schema;
        let mut fields: Vec<NodeId> = match node {
            Some(id) => {
                let (keys, children) = (&schema[id].keys, schema[id].children.iter());
                keys.iter()
                    .chain(children.filter(|child| !keys.contains(child)))
                    .copied()
                    .collect()
            }
            None => schema
                .modules
                .iter()
                .flat_map(|module| &module.children)
                .copied()
                .collect(),
        };
        fields.retain(|&id| {
            let is_hollow =
                schema[id].kind == NodeKind::Choice && self.kept_children(id).next().is_none();
            self.subtrees.keeps(id) && schema.is_field(id) && !is_hollow
        });
        fields
    }

    pub(super) fn kept_children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let children = self.schema[id].children.iter().copied();
        children.filter(|&child| self.subtrees.keeps(child))
    }

    fn datastore_def(&'static self) -> TableDef {
        let fields = self.fields_of(None).into_iter().map(|id| self.field(id));
        TableDef::top_level("Datastore", slice(fields))
    }

    fn table_def(&'static self, id: NodeId) -> TableDef {
        let node = &self.schema[id];
        let own = self
            .fields_of(Some(id))
            .into_iter()
            .map(|child| self.field(child));
        TableDef {
            name: &node.name,
            module: Some(self.module(node.module)),
            fields: slice(self.ancestor_keys(id).into_iter().chain(own)),
            keys: slice(0..node.keys.len()),
            unique: slice(self.schema.unique_paths(id).map(text)),
            must: self.musts(id),
            mount_point: node.mount_point.as_deref().map(|label| &**label),
            placement: self.placement(id).map(leak),
            blank: None,
        }
    }

    fn placement(&'static self, id: NodeId) -> Option<Placement> {
        let schema = &self.schema;
        let kind = match schema[id].kind {
            NodeKind::Notification => DocumentKind::Notification,
            NodeKind::Input => DocumentKind::Input,
            NodeKind::Output => DocumentKind::Output,
            NodeKind::Case => return None,
            _ if schema.is_structure(id) => DocumentKind::Structure,
            _ if schema.is_top_level_container(id) => DocumentKind::Container,
            _ => return None,
        };
        let ancestors = schema
            .data_ancestors(id)
            .into_iter()
            .map(|ancestor| Ancestor {
                module: self.module(schema[ancestor].module),
                name: &schema[ancestor].name,
                list: schema[ancestor].kind == NodeKind::List,
            });
        Some(Placement {
            kind,
            name: &schema[schema.message_of(id).unwrap_or(id)].name,
            ancestors: slice(ancestors),
        })
    }

    /// What validation has to check where the node is absent, so that it can pass over a container
    /// that needs nothing. To find that out from the tables would make every table of a whole
    /// release.
    fn when_empty(&self, node: Option<NodeId>) -> WhenEmpty {
        let schema = &self.schema;
        let mut found = WhenEmpty {
            can_be_invalid: node.is_some_and(|id| !schema[id].must.is_empty()),
            has_defaults: false,
        };
        let mut pending = self.fields_of(node);
        while let Some(id) = pending
            .pop()
            .filter(|_| !(found.can_be_invalid && found.has_defaults))
        {
            let child = &schema[id];
            found.can_be_invalid |= child.mandatory || child.min_elements > 0;
            if let Some(leaf) = &child.leaf {
                let has_default = schema.usable_defaults(id, &self.subtrees).next().is_some();
                let may_refer = matches!(
                    schema.builtin(leaf.ty),
                    Builtin::Leafref | Builtin::InstanceIdentifier | Builtin::Union
                );
                found.has_defaults |= has_default;
                found.can_be_invalid |= has_default && (may_refer || !child.must.is_empty());
            } else if child.kind.is_choice_or_case()
                || (child.kind == NodeKind::Container && child.presence.is_none())
            {
                found.can_be_invalid |= !child.must.is_empty();
                pending.extend(self.kept_children(id));
            }
        }
        found
    }
}
