//! Decides which annotations are written, and writes those that stand without a value.

use std::borrow::Cow;

use super::{At, Writer};
use crate::codec::Beside;
use crate::model::schema::{Label, Labels};
use crate::model::tree::attributes::{WITH_DEFAULTS, is_attribute};
use crate::model::tree::{Annotation, Extra, Node};
use crate::{Encoding, Error, Result};

impl Writer<'_> {
    /// All of `annotations`, or in a lossy write those that the encoding has a name for.
    #[inline]
    pub(super) fn writable<'n>(
        &self,
        annotations: &'n [Annotation],
        at: &At<'_>,
    ) -> Result<Cow<'n, [Annotation]>> {
        match annotations.first() {
            Some(_) if self.options.lossy => Ok(self.with_names(annotations, at).into()),
            Some(first) if !self.sink.has_annotations() => Err(Error::unwritable(format!(
                "CBOR has no form for the annotation {}",
                first.name
            ))),
            _ => Ok(annotations.into()),
        }
    }

    #[cold]
    fn with_names(&self, annotations: &[Annotation], at: &At<'_>) -> Vec<Annotation> {
        let has_name = |annotation: &&Annotation| {
            let name = &annotation.name;
            match (self.encoding, name.module(), name.namespace()) {
                (Encoding::Json, None, Some(namespace)) => {
                    at.scope.module_with_namespace(namespace).is_some()
                }
                // RFC 7952 section 5.2.1 has no name without a module, unless JSON brought it.
                (Encoding::Json, None, None) => annotation.prefixes.is_none(),
                (Encoding::Xml, Some(module), None) => {
                    at.scope.module(module).is_some()
                        || is_attribute(name, &WITH_DEFAULTS, "default")
                }
                (encoding, ..) => encoding != Encoding::Cbor,
            }
        };
        annotations.iter().filter(has_name).cloned().collect()
    }

    /// Writes the annotations of the leaf or anyxml before, where they do not stand on its tags.
    pub(super) fn beside_one(
        &mut self,
        label: &Label,
        annotations: &[Annotation],
        at: &At<'_>,
    ) -> Result<()> {
        match &*self.writable(annotations, at)? {
            [] => Ok(()),
            some => (self.sink).annotations_beside(label, Beside::One(some), at.scope),
        }
    }

    /// Likewise for each value of the leaf-list before.
    pub(super) fn beside_each<'n>(
        &mut self,
        label: &Label,
        each: impl Iterator<Item = &'n [Annotation]>,
        at: &At<'_>,
    ) -> Result<()> {
        let each = each.map(|annotations| self.writable(annotations, at));
        let each = each.collect::<Result<Vec<_>>>()?;
        let each: Vec<_> = each.iter().map(|annotations| &**annotations).collect();
        if each.iter().all(|annotations| annotations.is_empty()) {
            return Ok(());
        }
        (self.sink).annotations_beside(label, Beside::Each(&each), at.scope)
    }

    /// Writes an empty element for each unset member that `extra` has an operation for. That is
    /// the `extra` of `node` or of one of its cases. Gives the number of elements.
    pub(super) fn unset_members(
        &mut self,
        node: &dyn Node,
        extra: &Extra,
        labels: &'static Labels,
        at: &At<'_>,
    ) -> Result<usize> {
        let unset = extra.unset_operations(node)?;
        for &(index, annotations) in &unset {
            let label = &labels.list[index];
            if self.encoding != Encoding::Xml {
                let reason = format!(
                    "{} has no form for an operation without a value",
                    self.encoding
                );
                return Err(Error::unwritable(reason).under(&format!("/{}", label.text)));
            }
            self.nest(Some(label), annotations, at, &mut |_| Ok(0))?;
        }
        Ok(unset.len())
    }

    /// As [`unset_members`](Self::unset_members) for the struct of a case, once: at the first of
    /// its members, if that is the one at `index`.
    #[cold]
    pub(super) fn unset_members_of_case(
        &mut self,
        node: &dyn Node,
        extra: &Extra,
        labels: &'static Labels,
        index: usize,
        at: &At<'_>,
    ) -> Result<usize> {
        let mut earlier = node.table().layout().members[..index].iter();
        let is_own = |holder: &dyn Node| std::ptr::eq(holder.extra(), extra);
        match earlier.any(|member| member.holder(node).is_some_and(is_own)) {
            true => Ok(0),
            false => self.unset_members(node, extra, labels, at),
        }
    }
}
