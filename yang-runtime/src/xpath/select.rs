//! Evaluates an XPath value, such as a filter, on a document.

use foldhash::HashMap;
use yang_syntax::xpath::Expr;
use yang_syntax::xpath::inherit::words;
use yang_syntax::xpath::parse;

use super::lower::lower;
use super::program::Prefixes;
use super::term::Term;
use super::{Env, Focus, Hidden, Id, ROOT, Tree, fault};
use crate::model::schema::Scope;
use crate::model::tree::{Body, Node, Root};
use crate::view;
use crate::{Error, Result, XPath};

/// A filter comes from a peer, so its work is bounded: by a fixed allowance, and a further one for
/// each node of the data.
const WORK_ALLOWED: u64 = 4_000_000;
const WORK_PER_NODE: u64 = 200;

/// The nodes that an expression selects.
pub(crate) struct SelectedNodes<'a> {
    /// Says of each node where it is, and whether it is only implied.
    pub(crate) tree: Tree<'a>,
    /// In document order.
    pub(crate) nodes: Vec<Id>,
}

impl XPath {
    pub(crate) fn is_true_of(&self, document: &dyn Root) -> Result<bool> {
        let (mut tree, term) = self.prepare(document)?;
        tree.boolean(&FILTER, Focus::on(ROOT), &term)
    }

    pub(crate) fn select_nodes<'a>(&self, document: &'a dyn Root) -> Result<SelectedNodes<'a>> {
        let (mut tree, term) = self.prepare(document)?;
        let nodes = tree.nodes(&FILTER, Focus::on(ROOT), &term)?.to_vec();
        // These are kept by the address of a part of `term`.
        tree.found.clear();
        Ok(SelectedNodes { tree, nodes })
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

/// The further work that a filter may take on this data. Absent members count, as defaults may
/// stand in for them.
pub(super) fn allowance(data: &dyn Node) -> u64 {
    let nodes = view::Node::of_struct(data, None)
        .walk()
        .without_anydata_content();
    let size = |node: view::Node<'_>| {
        let is_listed = node.schema().kind() == view::SchemaKind::LeafList;
        node.schema().children().len() as u64 + u64::from(is_listed)
    };
    nodes.map(size).sum::<u64>() * WORK_PER_NODE
}
