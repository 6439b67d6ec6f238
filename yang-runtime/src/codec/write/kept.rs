//! Writes back the nodes that a read kept raw.

use super::{At, Writer, delta};
use crate::codec::anydata::{join, untyped};
use crate::model::schema::Label;
use crate::model::tree::{Node, RawNode};
use crate::{AnyData, Error, Name, Result};

impl Writer<'_> {
    /// Writes the kept children of `node` that are no entries. Gives the number of keys.
    #[cold]
    pub(super) fn kept_nodes(&mut self, node: &dyn Node, at: &At<'_>) -> Result<usize> {
        let whole = node.extra().nodes().iter().filter(|kept| !kept.is_entry);
        let (same, other): (Vec<_>, Vec<_>) =
            whole.partition(|kept| kept.raw.encoding == self.encoding);
        let mut count = same.len();
        for kept in same {
            self.kept_node(kept, at)?;
        }
        let def = &node.table().def;
        for group in other.chunk_by(|a, b| a.raw.encoding == b.raw.encoding) {
            if def.mount_point.is_some() {
                // What is mounted is the top level of other modules, as in anydata.
                count += self.any_children(&AnyData::raw(join(group)?), at)?;
                continue;
            }
            self.allow_guess(group[0])
                .map_err(|error| error.with_help(group[0].help(node)))?;
            for guessed in untyped::convert_nodes_lossy(group, self.encoding, def.module, at.scope)?
            {
                self.kept_node(&guessed, at)?;
                count += 1;
            }
        }
        Ok(count)
    }

    fn kept_node(&mut self, kept: &RawNode, at: &At<'_>) -> Result<()> {
        let RawNode { name, raw, .. } = kept;
        // A name that came unqualified in anydata belongs to that node's module, wherever it goes.
        let name = match raw
            .module
            .filter(|_| name.owner().is_none() && !name.name().starts_with('@'))
        {
            Some(module) => &Name::of(module, name.name()),
            None => name,
        };
        self.sink
            .raw_key(name, (raw.sid != 0).then(|| delta(raw.sid, at)));
        self.sink.raw_node(raw)
    }

    /// Writes a kept entry into the array of its list, whose key stands at `at`.
    #[cold]
    pub(super) fn kept_entry(&mut self, kept: &RawNode, label: &Label, at: &At<'_>) -> Result<()> {
        if kept.raw.encoding != self.encoding {
            self.allow_guess(kept)?;
            let guessed = untyped::convert_entry_lossy(kept, self.encoding, label, at.scope)?;
            return self.sink.raw_node(&guessed);
        }
        if kept.raw.sid != at.sid && untyped::has_sid_deltas(&kept.raw) {
            let reason = "an entry was kept raw, and its SIDs count from another key than this one";
            return Err(Error::unwritable(reason).under(&format!("/{}", label.text)));
        }
        self.sink.raw_node(&kept.raw)
    }

    fn allow_guess(&self, kept: &RawNode) -> Result<()> {
        if self.options.lossy {
            return Ok(());
        }
        let (from, to) = (kept.raw.encoding, self.encoding);
        let reason = format!(
            "this node was kept raw as {from}, and only `WriteOptions::lossy` guesses its {to}"
        );
        Err(Error::unwritable(reason).under(&format!("/{:.200}", kept.name.to_string())))
    }
}
