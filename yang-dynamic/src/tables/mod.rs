//! Fills the runtime's tables from a compiled schema, as the derive does from generated types.
//!
//! A release has millions of nodes, and a message touches a few hundred. So the table of a node is
//! made when it is first used. Tables are `'static`, and nothing here is ever freed.

mod fields;
mod nodes;
mod rules;
mod types;

use std::sync::{Mutex, OnceLock};

use yang_runtime::__private::{
    Link, Provide, RootTable, Table, loaded_annotation, loaded_document,
};
use yang_runtime::{AnnotationType, DocumentType, Module, Schema};
use yang_schema::schema::{self as compiled, ModuleId, NodeId, NodeKind};
use yang_schema::{Compiled, Subtrees};

use crate::{Datastore, Notification, Output, Rpc, Structure};

/// What the tables of one schema are made from.
struct Source {
    schema: compiled::Schema,
    subtrees: Subtrees,
    /// By [`ModuleId`].
    modules: OnceLock<Vec<&'static Module>>,
    set: OnceLock<Schema>,
    types: Mutex<types::Known>,
}

pub(crate) fn schema(compiled: Compiled) -> &'static Schema {
    let source: &'static Source = leak(Source {
        schema: compiled.schema,
        subtrees: compiled.subtrees,
        modules: OnceLock::new(),
        set: OnceLock::new(),
        types: Mutex::default(),
    });
    let schema = &source.schema;
    let main_revisions = || {
        schema
            .module_ids()
            .filter(|&id| schema.main_revision(id) == id)
    };
    let identities = schema
        .identity_table()
        .into_iter()
        .map(|(name, bases)| (text(name), slice(bases.into_iter().map(text))));
    let messages = [
        source.document(Notification::table, |source| {
            source.messages(NodeKind::Notification)
        }),
        source.document(Rpc::table, |source| source.messages(NodeKind::Input)),
        source.document(Output::table, |source| source.messages(NodeKind::Output)),
        source.document(Structure::table, Source::structures),
    ];
    let set = Schema::new(slice(main_revisions().map(|id| source.module(id))))
        .with_identities(slice(identities))
        .with_annotations(slice(
            main_revisions().flat_map(|id| source.annotations(id)),
        ))
        .with_datastore(source.document(Datastore::table, |source| vec![source.table(None)]))
        .with_messages(slice(messages))
        .with_sids(slice(
            compiled
                .sids
                .into_iter()
                .map(|(sid, item)| (sid, text(item))),
        ));
    source.set.get_or_init(|| set)
}

impl Source {
    /// The module that stands for `id` in data, whichever revision that is.
    fn module(&'static self, id: ModuleId) -> &'static Module {
        let modules = self.modules.get_or_init(|| {
            let describe = |module: &'static compiled::Module| {
                let names =
                    Module::new(&module.name, &module.namespace).with_prefix(&module.prefix);
                module
                    .revision
                    .iter()
                    .fold(names, |names, revision| names.with_revision(revision))
            };
            let all = slice(self.schema.modules.iter().map(describe));
            let main = |id| &all[self.schema.main_revision(id).index()];
            self.schema.module_ids().map(main).collect()
        });
        modules[id.index()]
    }

    fn annotations(&'static self, module: ModuleId) -> impl Iterator<Item = AnnotationType> {
        let all = self.schema[module].annotations.iter().enumerate();
        all.filter_map(move |(index, annotation)| {
            let ty = self.types().of_annotation(module, index)?;
            Some(loaded_annotation(self.module(module), &annotation.name, ty))
        })
    }

    fn document(
        &'static self,
        root: fn(Option<&'static Schema>, &'static [Link<Table>]) -> RootTable,
        bodies: fn(&'static Self) -> Vec<Link<Table>>,
    ) -> DocumentType {
        loaded_document(deferred(move || root(self.set.get(), slice(bodies(self)))))
    }

    fn messages(&'static self, kind: NodeKind) -> Vec<Link<Table>> {
        let all = self.schema.messages(kind).into_iter().map(|(body, _)| body);
        self.tables(all)
    }

    fn structures(&'static self) -> Vec<Link<Table>> {
        let schema = &self.schema;
        let top = schema.modules.iter().flat_map(|module| &module.children);
        self.tables(top.flat_map(|&id| match schema[id].kind {
            NodeKind::Structure => vec![id],
            NodeKind::YangData => schema.without_choices(&schema[id].children),
            _ => Vec::new(),
        }))
    }

    fn tables(&'static self, nodes: impl Iterator<Item = NodeId>) -> Vec<Link<Table>> {
        let kept = nodes.filter(|&id| self.subtrees.keeps(id));
        kept.map(|id| self.table(Some(id))).collect()
    }
}

/// A link to what `make` gives when it is first followed.
fn deferred<T: Send + Sync>(make: impl Fn() -> T + Sync + 'static) -> Link<T> {
    struct Deferred<T, F>(OnceLock<Box<T>>, F);

    impl<T: Send + Sync, F: Fn() -> T + Sync> Provide<T> for Deferred<T, F> {
        fn provide(&'static self) -> &'static T {
            self.0.get_or_init(|| Box::new(self.1()))
        }
    }

    Link::Loaded(leak(Deferred(OnceLock::new(), make)))
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn slice<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Box::leak(items.into_iter().collect())
}

fn text(text: String) -> &'static str {
    Box::leak(text.into_boxed_str())
}
