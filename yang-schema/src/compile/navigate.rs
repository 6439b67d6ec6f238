//! Steps through the data tree as XPath sees it (RFC 7950 6.4.1), where choices, cases, inputs and
//! outputs are not nodes.

use super::Compiler;
use super::names::Namespace;
use crate::schema::{ModuleId, NodeId, NodeKind};

/// A node of the data tree, or with `None` the root.
pub type DataNode = Option<NodeId>;

impl Compiler<'_> {
    /// The node itself if data shows it, or else the nearest such node above.
    pub(super) fn data_node(&self, node: NodeId) -> DataNode {
        use NodeKind::{Case, Choice, Input, Output, YangData};
        let mut ancestors = self.schema.ancestors(node);
        ancestors.find(|&id| {
            !matches!(
                self.schema[id].kind,
                Choice | Case | Input | Output | YangData
            )
        })
    }

    pub(super) fn data_parent(&self, node: NodeId) -> DataNode {
        self.data_node(self.schema[node].parent?)
    }

    /// The child of `place` as an expression on `origin` sees it: the input or the output of its
    /// own operation, and no structure but the one that it stands in.
    pub(super) fn data_child(
        &self,
        place: DataNode,
        module: ModuleId,
        name: &str,
        origin: Option<NodeId>,
    ) -> Option<NodeId> {
        let lineage = || origin.into_iter().flat_map(|id| self.schema.ancestors(id));
        let below = |owner| self.lookup(Namespace::Below(owner), module, name);
        let child = match place {
            Some(id) if matches!(self.schema[id].kind, NodeKind::Rpc | NodeKind::Action) => {
                match lineage().find(|&side| self.schema[side].parent == Some(id)) {
                    Some(side) => below(side),
                    None => self.schema[id]
                        .children
                        .iter()
                        .find_map(|&side| below(side)),
                }
            }
            Some(id) => below(id),
            None => {
                let in_document = lineage()
                    .last()
                    .and_then(|top| match self.schema[top].kind {
                        NodeKind::YangData => below(top),
                        // Modules differ on whether the structure is the root, or its one child.
                        NodeKind::Structure => (self.lookup(Namespace::Structures, module, name))
                            .filter(|&structure| structure == top)
                            .or_else(|| below(top)),
                        _ => None,
                    });
                in_document.or_else(|| self.lookup(Namespace::Top, module, name))
            }
        }?;
        (self.schema[child].kind != NodeKind::Choice).then_some(child)
    }
}
