//! Decides which nodes that would be held inline go behind a pointer instead.
//!
//! Inline nesting counts against rustc's recursion limit, and a large inline value needs a large
//! stack. Both decisions look only at a node's ancestors and at nodes of its own module, so that
//! no other module changes the type of a field.

use std::collections::{BTreeMap, HashSet};

use yang_schema::Subtrees;
use yang_syntax::Order;

use crate::schema::{NodeId, NodeKind, Schema};

/// Levels in a row that may be inline. One costs rustc up to five of its 128 steps.
const MAX_INLINE_LEVELS: usize = 12;
/// Estimated bytes that the nodes of one module may take inside a struct.
const MAX_INLINE_BYTES: usize = 16 * 1024;
const FIELD_BYTES: usize = 32;
const POINTER_BYTES: usize = 16;

/// The presence containers, keyless lists, cases and containers of cases to hold indirectly.
pub fn indirect_nodes(schema: &Schema, subtrees: &Subtrees) -> HashSet<NodeId> {
    let mut layout = Layout {
        schema,
        subtrees,
        indirect: HashSet::new(),
    };
    for module in &schema.modules {
        layout.limit_sizes(&module.children);
        for &node in &module.children {
            layout.limit_levels(node, 0);
        }
    }
    layout.indirect
}

struct Layout<'a> {
    schema: &'a Schema,
    subtrees: &'a Subtrees,
    indirect: HashSet<NodeId>,
}

impl Layout<'_> {
    /// Whether the node's type is a part of its parent's, unless it is made indirect.
    fn nests(&self, id: NodeId) -> bool {
        let node = &self.schema[id];
        let is_whole_case = node.parent.is_some_and(|parent| {
            self.schema[parent].kind == NodeKind::Case && self.schema[parent].children.len() == 1
        });
        match node.kind {
            NodeKind::Container => node.presence.is_some() || is_whole_case,
            NodeKind::List => node.keys.is_empty(),
            kind => kind.is_choice_or_case(),
        }
    }

    fn limit_levels(&mut self, id: NodeId, above: usize) {
        let node = &self.schema[id];
        let mut levels = above + 1;
        if !self.nests(id) {
            levels = 0;
        } else if levels > MAX_INLINE_LEVELS && self.can_be_indirect(id) {
            self.indirect.insert(id);
            levels = 0;
        }
        for &child in node
            .children
            .iter()
            .filter(|&&child| self.subtrees.keeps(child))
        {
            self.limit_levels(child, levels);
        }
    }

    /// A case of one node leaves it to that node, so that the variant still holds the node's value.
    fn can_be_indirect(&self, id: NodeId) -> bool {
        let node = &self.schema[id];
        match (node.kind, &*node.children) {
            (NodeKind::Choice, _) | (NodeKind::Case, []) => false,
            (NodeKind::Case, &[only]) => self.schema[only].kind == NodeKind::Choice,
            _ => true,
        }
    }

    /// The bytes that each module's share of `siblings` takes, once the largest are moved out.
    fn limit_sizes(&mut self, siblings: &[NodeId]) -> BTreeMap<usize, usize> {
        let mut shares = BTreeMap::<_, Vec<_>>::new();
        for &id in siblings {
            let share = shares.entry(self.schema[id].module.index()).or_default();
            share.push((self.inline_bytes(id), id));
        }
        let limit = |(module, mut share): (usize, Vec<(usize, NodeId)>)| {
            let mut total: usize = share.iter().map(|&(bytes, _)| bytes).sum();
            share.order_by(|&(bytes, _)| std::cmp::Reverse(bytes));
            for (bytes, id) in share {
                let is_container = self.schema[id].kind == NodeKind::Container;
                if total > MAX_INLINE_BYTES && is_container && bytes > 8 * FIELD_BYTES {
                    self.indirect.insert(id);
                    total -= bytes - POINTER_BYTES;
                }
            }
            (module, total)
        };
        shares.into_iter().map(limit).collect()
    }

    fn inline_bytes(&mut self, id: NodeId) -> usize {
        let node = &self.schema[id];
        if node.kind == NodeKind::Choice {
            let cases = node.children.iter().map(|&case| {
                let bytes = self.inline_bytes(case);
                (self.schema[case].module == node.module).then_some(bytes)
            });
            return cases.flatten().max().unwrap_or(0);
        }
        // What a node holds behind a pointer matters only if the node is generated.
        let is_inline = matches!(node.kind, NodeKind::Container | NodeKind::Case) && self.nests(id);
        let matters = is_inline || self.subtrees.keeps(id);
        let shares = self.limit_sizes(if matters { &node.children } else { &[] });
        let content = shares.get(&node.module.index()).unwrap_or(&0) + POINTER_BYTES;
        match node.kind {
            NodeKind::Case if content > MAX_INLINE_BYTES && self.can_be_indirect(id) => {
                self.indirect.insert(id);
                POINTER_BYTES
            }
            _ if is_inline => content,
            NodeKind::Container => POINTER_BYTES,
            _ => FIELD_BYTES,
        }
    }
}
