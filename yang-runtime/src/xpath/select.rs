//! Evaluates an XPath value, such as a filter, on a document.

use foldhash::HashMap;
use yang_syntax::xpath::Expr;
use yang_syntax::xpath::inherit::words;
use yang_syntax::xpath::parse;

use super::lower::lower;
use super::program::Prefixes;
use super::term::Term;
use super::{Env, Focus, Hidden, Id, ROOT, Tree, fault};
use crate::XPath;
use crate::path::Path;
use crate::scope::Scope;
use crate::table::Content;
use crate::tree::{Body, Node, Root};
use crate::{Document, Error, Result};

/// A filter comes from a peer, so its work is bounded: so much in any case, and so much a node.
const WORK_ALLOWED: u64 = 4_000_000;
const WORK_PER_NODE: u64 = 200;

/// The nodes that an expression selects.
pub(crate) struct Selection<'a> {
    /// Says of each node where it is, and whether it is only implied.
    pub(crate) tree: Tree<'a>,
    /// In document order.
    pub(crate) nodes: Vec<Id>,
}

impl XPath {
    /// The paths of the nodes of `document` that this selects, in document order.
    ///
    /// The context is the root. Defaults that are in use count as nodes, text and annotations
    /// stand for the node that has them, and a name without any module matches in every module.
    ///
    /// # Errors
    ///
    /// If the result is not a node-set, if a function or variable is unknown, or if the work is
    /// out of all proportion to the size of the document.
    pub fn select(&self, document: &impl Document) -> Result<Vec<Path>> {
        let Selection { tree, nodes } = self.select_nodes(document)?;
        Ok(nodes.into_iter().map(|id| tree.path_of(id)).collect())
    }

    /// Whether this is true of `document`, as a filter on an event stream asks.
    ///
    /// # Errors
    ///
    /// As [`select`](Self::select), but the result may have any type.
    pub fn matches(&self, document: &impl Document) -> Result<bool> {
        self.is_true_of(document)
    }

    pub(crate) fn is_true_of(&self, document: &dyn Root) -> Result<bool> {
        let (mut tree, term) = self.prepare(document)?;
        tree.boolean(&FILTER, Focus::on(ROOT), &term)
    }

    pub(crate) fn select_nodes<'a>(&self, document: &'a dyn Root) -> Result<Selection<'a>> {
        let (mut tree, term) = self.prepare(document)?;
        let nodes = tree.nodes(&FILTER, Focus::on(ROOT), &term)?.to_vec();
        // These are kept by the address of a part of `term`.
        tree.found.clear();
        Ok(Selection { tree, nodes })
    }

    /// The syntax tree, and the module of each name that has one, by its offset.
    pub(crate) fn with_modules(&self, scope: &Scope) -> Result<(Expr, HashMap<usize, String>)> {
        let text = self.to_json_where_known(scope);
        let modules = words(&text)
            .filter_map(|word| Some((word.token.offset, word.prefix()?.to_owned())))
            .collect();
        let expr = parse(&text).map_err(|error| fault(error.to_string()))?;
        Ok((expr, modules))
    }

    fn prepare<'a>(&self, document: &'a dyn Root) -> Result<(Tree<'a>, Term)> {
        let (mut tree, _) = Tree::around(document, None)?;
        tree.work_limit = WORK_ALLOWED;
        if let Body::Node(body) = document.root_body() {
            tree.count_later = Some(body);
        }
        let (expr, modules) = self.with_modules(&tree.scope)?;
        let term = lower(&expr, &|name| {
            Ok(modules
                .get(&name.offset)
                .map(|module| module.as_str().into())
                .into_iter()
                .collect())
        });
        Ok((tree, term.map_err(Error::invalid_value)?))
    }
}

const FILTER: Env = Env {
    prefixes: Prefixes::MODULE_NAMES,
    current: ROOT,
    sees_state: true,
    hidden: Hidden::Nothing,
};

/// The further work that a filter may take on this data.
pub(super) fn allowance(node: &dyn Node) -> u64 {
    let of_member = |content| match content {
        Some(Content::Container(inner)) => allowance(inner),
        Some(Content::List(entries)) => entries.iter().map(allowance).sum(),
        Some(Content::LeafList(values)) => values.len() as u64 * WORK_PER_NODE,
        _ => 0,
    };
    let members = node.table().layout().members.iter();
    members
        .map(|member| WORK_PER_NODE + of_member(member.content(node)))
        .sum()
}
