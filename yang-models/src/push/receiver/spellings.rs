//! Keeps apart list entries whose keys differ only in the host bits of a prefix.
//!
//! A tree has such keys cleared, so `192.0.2.1/24` and `192.0.2.2/24` are one entry there, and an edit
//! of one would change the other.

use std::collections::{HashMap, HashSet};

use yang_runtime::view::{Node, SchemaKind};
use yang_runtime::{
    Change, Document, Error, ErrorKind, Path, PathStep, Result, Selector, Warning, WarningKind,
};

/// The entries whose keys were not sent as the tree has them, each with the warnings that say how.
/// Nearly all mirrors have none, and pay only for a pointer.
#[derive(Clone, Debug, Default)]
pub(super) struct Spellings(Option<Box<Known>>);

#[derive(Clone, Debug, Default)]
struct Known {
    entries: HashMap<Path, Vec<String>>,
    /// The names of the leaf-lists that have had such values. A warning does not say which value.
    leaf_lists: HashSet<&'static str>,
    /// How many `entries` there were when those that are gone were last dropped.
    kept: usize,
}

impl Spellings {
    /// Notes the keys of a first copy. It fails as [`admit`](Self::admit) does.
    pub(super) fn admit_copy<D: Document>(&mut self, copy: &D, warnings: &[Warning]) -> Result<()> {
        if !warnings.iter().any(is_about_host_bits) {
            return Ok(());
        }
        self.admit(&copy.document_type().empty::<D>()?.view(), &[], warnings)
    }

    /// Notes the keys in `warnings`, before their data goes into `tree` by `changes`.
    ///
    /// # Errors
    ///
    /// If they name an entry of `tree` that came with other host bits.
    pub(super) fn admit(
        &mut self,
        tree: &Node<'_>,
        changes: &[Change],
        warnings: &[Warning],
    ) -> Result<()> {
        if self.0.is_none() && !warnings.iter().any(is_about_host_bits) {
            return Ok(());
        }
        self.0
            .get_or_insert_default()
            .admit(tree, changes, warnings)
    }
}

impl Known {
    fn admit(&mut self, tree: &Node<'_>, changes: &[Change], warnings: &[Warning]) -> Result<()> {
        let sent = self.spelled(tree, warnings)?;
        for path in changes.iter().map(Change::path) {
            let is_value = |step: &PathStep| {
                matches!(step.selector(), Selector::Value(_))
                    && self.leaf_lists.contains(step.name())
            };
            if path.steps().last().is_some_and(is_value) && tree.find(path).is_some() {
                return Err(collision(path));
            }
        }
        let above =
            |change: &Change| std::iter::successors(Some(change.path().clone()), Path::parent);
        for entry in changes.iter().flat_map(above).chain(sent.keys().cloned()) {
            if self.entries.get(&entry) != sent.get(&entry) {
                if tree.find(&entry).is_some() {
                    return Err(collision(&entry));
                }
                self.entries.remove(&entry);
            }
        }
        if self.entries.len() > 2 * self.kept {
            self.entries.retain(|entry, _| tree.find(entry).is_some());
            self.kept = self.entries.len() + sent.len();
        }
        self.entries.extend(sent);
        Ok(())
    }

    /// The reasons of the warnings about host bits in keys, by entry.
    fn spelled(
        &mut self,
        tree: &Node<'_>,
        warnings: &[Warning],
    ) -> Result<HashMap<Path, Vec<String>>> {
        let mut by_key = HashMap::new();
        let mut by_entry = HashMap::<_, Vec<_>>::new();
        for warning in warnings
            .iter()
            .filter(|warning| is_about_host_bits(warning))
        {
            let Ok(path) = warning.path().parse::<Path>() else {
                continue;
            };
            let entry = match tree.schema().find(&path) {
                Some(node) if node.is_key() => path.parent().unwrap_or_default(),
                Some(node) if node.kind() == SchemaKind::LeafList => {
                    self.leaf_lists.insert(node.name());
                    continue;
                }
                _ => continue,
            };
            match by_key.insert(warning.path(), warning.reason()) {
                None => by_entry
                    .entry(entry)
                    .or_default()
                    .push(warning.reason().to_owned()),
                Some(other) if other != warning.reason() => return Err(collision(&entry)),
                Some(_) => {}
            }
        }
        by_entry.values_mut().for_each(|reasons| reasons.sort());
        Ok(by_entry)
    }
}

fn is_about_host_bits(warning: &Warning) -> bool {
    warning.kind() == WarningKind::HostBits
}

fn collision(entry: &Path) -> Error {
    let reason = "this may be another entry than the mirror has, since the host bits of a prefix were cleared";
    Error::new(ErrorKind::Duplicate, reason).under(&entry.to_string())
}
