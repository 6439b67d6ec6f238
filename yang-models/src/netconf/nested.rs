//! Finds each `<rpc-error>` that is not where RFC 6241 puts it.
//!
//! Junos reports a failed commit inside `<commit-results>`. Such an element is in no schema, so a
//! read keeps it raw, and the reply would pass for a success.

use yang_runtime::view::Node;
use yang_runtime::{AnyData, Document, Error, ErrorKind, Name, RawNode, Result};

use super::error::RpcError;
use super::modules::{MONITORING, NETCONF, NMDA};
use super::reply::{Reply, is_output};

/// Each level of errors inside errors is copied once more, so their depth needs a bound.
const DEEPEST: usize = 8;

/// The errors in all that `reply` holds without a schema, outside its `<data>`.
pub(super) fn nested_errors<T: Document>(reply: &Reply<T>) -> Result<Vec<RpcError>> {
    let mut search = Search::default();
    for error in &reply.errors {
        search.in_error(error)?;
    }
    if let Some(output) = reply.content.as_ref().filter(|content| is_output(*content)) {
        search.in_output(&output.view())?;
    }
    search.in_children_of_reply(reply.extra.nodes())?;
    Ok(search.found)
}

#[derive(Default)]
struct Search {
    found: Vec<RpcError>,
    depth: usize,
}

impl Search {
    fn in_output(&mut self, output: &Node<'_>) -> Result<()> {
        for child in output.children() {
            if child.schema().name() != "data" || child.as_anydata().is_none() {
                self.in_tree(&child)?;
            }
        }
        self.in_children_of_reply(output.raw_children())
    }

    fn in_children_of_reply(&mut self, nodes: &[RawNode]) -> Result<()> {
        self.in_nodes(nodes.iter().filter(|node| !is_data(node.name())))
    }

    fn in_tree(&mut self, top: &Node<'_>) -> Result<()> {
        for node in top.walk() {
            if let Some(any) = node.as_anydata() {
                self.add(RpcError::all_in(any)?)?;
            }
            self.in_nodes(node.raw_children())?;
        }
        Ok(())
    }

    fn in_nodes<'n>(&mut self, nodes: impl IntoIterator<Item = &'n RawNode>) -> Result<()> {
        (nodes.into_iter()).try_for_each(|node| self.add(RpcError::all_in_node(node)?))
    }

    fn in_any(&mut self, any: &AnyData) -> Result<()> {
        match any.view() {
            Some(top) => self.in_tree(&top),
            None => self.add(RpcError::all_in(any)?),
        }
    }

    fn in_error(&mut self, error: &RpcError) -> Result<()> {
        if self.depth == DEEPEST {
            let reason = format!("errors stand inside each other more than {DEEPEST} deep");
            return Err(Error::new(ErrorKind::Limit, reason));
        }
        self.depth += 1;
        (error.error_info.other.iter()).try_for_each(|any| self.in_any(any))?;
        self.in_nodes(error.extra.nodes())?;
        self.depth -= 1;
        Ok(())
    }

    fn add(&mut self, errors: Vec<RpcError>) -> Result<()> {
        for error in errors {
            self.found.push(error.clone());
            self.in_error(&error)?;
        }
        Ok(())
    }
}

/// Whether it is the `<data>` of a standard operation.
fn is_data(name: &Name) -> bool {
    let is_standard = |namespace| {
        [&NETCONF, &NMDA, &MONITORING]
            .iter()
            .any(|module| module.namespace() == namespace)
    };
    name.name() == "data" && name.namespace().is_none_or(is_standard)
}
