//! Types raw content by the known schemas, or takes it apart without any.

use std::fmt;

use crate::codec::read::{Goal, Job};
use crate::codec::unknown_module;
use crate::codec::write::{Subject, to_bytes};
use crate::model::schema::Link;
use crate::model::schema::{RootTable, Scope, Table, TableDef};
use crate::model::tree::{Body, Dynamic, Node, Raw, RawNode, Root, debug_node, has_content};
use crate::{Error, ErrorKind, Extra, ReadOptions, Result, WriteOptions};

/// A message, or the top-level nodes that one schema has.
pub(crate) type Part = Box<dyn Root>;

/// Children without their parent.
struct Fragment(Dynamic);

/// A table without fields, so that every child is kept raw.
static NO_FIELDS: Table = Table::new(TableDef::top_level("Untyped", &[]));

impl Root for Fragment {
    fn root_table(&self) -> &'static RootTable {
        static ROOT: RootTable =
            RootTable::new(None, &[Link::Derived(|| &NO_FIELDS)], false, || {
                Box::new(Fragment(Dynamic::fragment(&NO_FIELDS)))
            });
        &ROOT
    }

    fn root_body(&self) -> Body<'_> {
        Body::Node(&self.0)
    }

    fn root_body_mut(&mut self) -> Option<&mut dyn Node> {
        Some(&mut self.0)
    }
}

impl fmt::Debug for Fragment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug_node(&self.0, f)
    }
}

/// The top-level nodes of `raw`, each kept raw.
pub(crate) fn split(raw: &Raw) -> Result<Part> {
    Ok(Box::new(Fragment(known_nodes(
        raw,
        &NO_FIELDS,
        raw.lenient,
        &raw.scope,
    )?)))
}

/// A node whose only children are those that `extra` keeps.
pub(crate) fn untyped_node(extra: &Extra) -> Dynamic {
    let mut node = Dynamic::fragment(&NO_FIELDS);
    node.extra_mut().clone_from(extra);
    node
}

/// Undoes [`split`] for nodes of one encoding.
pub(crate) fn join(nodes: &[&RawNode]) -> Result<Raw> {
    let Some(RawNode { raw: first, .. }) = nodes.first() else {
        unreachable!("a group of kept nodes is never empty");
    };
    let mut top = Dynamic::fragment(&NO_FIELDS);
    nodes
        .iter()
        .for_each(|&node| top.extra_mut().keep(node.clone()));
    let subject = Subject::Node(&top, &NO_FIELDS.layout().labels);
    let bytes = to_bytes(subject, &WriteOptions::new(first.encoding), &first.scope)?;
    Ok(Raw {
        lenient: first.lenient,
        may_annotate: first.may_annotate,
        ..Raw::standalone(first.encoding, bytes, first.scope.clone())
    })
}

/// All of `raw` as typed parts.
pub(crate) fn resolve(raw: &Raw, scope: &Scope) -> Result<Vec<Part>> {
    let attempt = |lenient| {
        as_data(raw, lenient, scope).or_else(|error| as_message(raw, lenient, scope, error))
    };
    // A strict read comes first, since a lenient one could take the content for what it is not.
    let outcome = attempt(false).or_else(|error| match raw.lenient {
        true => attempt(true).map_err(|_| error),
        false => Err(error),
    });
    outcome.map_err(Error::without_position)
}

fn known_nodes(raw: &Raw, table: &'static Table, lenient: bool, scope: &Scope) -> Result<Dynamic> {
    let mut top = Dynamic::fragment(table);
    let job = Job {
        options: &options(lenient),
        scope,
        partial: true,
    };
    job.read_raw(
        raw,
        Goal::Known(&mut top, table.layout().qualified_labels()),
    )?;
    Ok(top)
}

fn options(lenient: bool) -> ReadOptions {
    if lenient {
        ReadOptions::lenient()
    } else {
        ReadOptions::strict()
    }
}

/// Each schema takes the top-level nodes that it has, and passes the rest on.
fn as_data(raw: &Raw, lenient: bool, scope: &Scope) -> Result<Vec<Part>> {
    let tables = scope
        .schemas
        .iter()
        .filter_map(|schema| schema.datastore_table());
    let (mut parts, mut rest) = (Vec::<Part>::new(), None);
    let (mut failure, mut unknown) = (None, None);
    for table in tables.chain([&NO_FIELDS]) {
        let mut top = match known_nodes(rest.as_ref().unwrap_or(raw), table, lenient, scope) {
            Ok(top) => top,
            Err(error) => {
                failure.get_or_insert(error);
                continue;
            }
        };
        let others = top.extra_mut().take_nodes();
        if has_content(&top) {
            parts.push(Box::new(Fragment(top)));
        }
        let Some(first) = others.first() else {
            return Ok(parts);
        };
        unknown = Some(undescribed(first, scope));
        if others.iter().any(|node| node.is_entry) {
            break;
        }
        rest = Some(join(&others.iter().collect::<Vec<_>>())?);
    }
    Err(failure
        .or(unknown)
        .expect("the last table either failed or left a node"))
}

fn undescribed(node: &RawNode, scope: &Scope) -> Error {
    let name = &node.name;
    let module = name.module().and_then(|module| scope.module(module));
    match (module, name.owner()) {
        (None, Some(_)) => unknown_module(name),
        _ if node.raw.sid != 0 => Error::unwritable(format!(
            "no SID table has a top-level node {}",
            node.raw.sid
        )),
        _ => Error::unwritable(format!(
            "no known schema has the top-level node {:.200}",
            name.to_string()
        )),
    }
}

/// `raw` as one notification, operation or structure. Of all errors, the deepest says the most.
fn as_message(raw: &Raw, lenient: bool, scope: &Scope, mut deepest: Error) -> Result<Vec<Part>> {
    let job = Job {
        options: &options(lenient),
        scope,
        partial: false,
    };
    let depth = |error: &Error| {
        let is_unnamed = error.kind() == ErrorKind::UnknownNode;
        error
            .path()
            .matches('/')
            .count()
            .saturating_sub(usize::from(is_unnamed))
    };
    for ty in scope.schemas.iter().flat_map(|schema| schema.messages) {
        let mut message = ty.root().blank();
        match job.read_raw(raw, Goal::Document(&mut *message)) {
            Ok(_) if matches!(message.root_body(), Body::Node(_)) => return Ok(vec![message]),
            Err(error) if depth(&error) > depth(&deepest) => deepest = error,
            _ => {}
        }
    }
    Err(deepest)
}
