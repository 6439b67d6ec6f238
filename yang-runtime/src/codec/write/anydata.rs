//! Writes anydata: as it came where that is right, else through the known schemas.

use std::borrow::Cow;

use super::{At, Writer};
use crate::codec::Start;
use crate::codec::anydata::{Part, resolve, split, untyped};
use crate::model::schema::Label;
use crate::model::tree::{Annotation, Body, Raw, Repr, Root};
use crate::{AnyData, Encoding, Error, Result};

impl Writer<'_> {
    /// Writes `any` as the value of a key that stands at `at`.
    pub(super) fn anydata(
        &mut self,
        label: Option<&Label>,
        any: &AnyData,
        annotations: &[Annotation],
        at: &At<'_>,
    ) -> Result<()> {
        let raw = match any.repr() {
            Repr::Empty => return self.wrap(label, annotations, &[], at),
            Repr::Typed(root) => return self.wrap(label, annotations, &[&**root], at),
            Repr::Placed(placed) => {
                return self.nest(label, annotations, at, &mut |writer| {
                    writer.placed(placed, at)
                });
            }
            Repr::Raw(raw) => raw,
        };
        let fits_whole = match self.encoding {
            Encoding::Xml => label.is_some(),
            _ => annotations.is_empty() && raw.stands_in(label.map(|label| label.module)),
        };
        if self.is_unchanged(raw, at) && fits_whole {
            return self
                .sink
                .raw_content(&Start::new(label, annotations, at.scope), raw);
        }
        let scope = at.scope.joined(&raw.scope);
        let at = self.top(&scope, at.sid);
        match self.parts(raw, &at) {
            Ok(parts) => self.wrap(
                label,
                annotations,
                &parts.iter().map(|part| &**part).collect::<Vec<_>>(),
                &at,
            ),
            // What anyxml may hold beside nodes: JSON and CBOR have no keys in it that could change.
            Err(_) if raw.encoding == self.encoding && fits_whole => self
                .sink
                .raw_content(&Start::new(label, annotations, &scope), raw),
            Err(error) => {
                match untyped::convert_plain(raw, self.encoding).filter(|_| label.is_some()) {
                    Some(plain) => self
                        .sink
                        .raw_content(&Start::new(label, annotations, &scope), &plain),
                    None if self.options.lossy => {
                        let guessed = untyped::convert_lossy(raw, self.encoding, &scope)?;
                        self.anydata(label, &AnyData::raw(guessed), annotations, &at)
                    }
                    None => Err(error),
                }
            }
        }
    }

    /// Writes a document whose only node is `label`, with `any` inside it.
    pub(super) fn wrapped(&mut self, label: &Label, any: &AnyData, at: &At<'_>) -> Result<()> {
        self.nest(None, &[], at, &mut |writer| {
            writer.sink.key(label, None);
            writer.anydata(Some(label), any, &[], at).map(|()| 1)
        })
    }

    /// Writes typed content that has no annotations of its own as a value.
    pub(super) fn typed(
        &mut self,
        label: Option<&Label>,
        root: &dyn Root,
        at: &At<'_>,
    ) -> Result<()> {
        let table = root.root_table();
        let is_in_scope = table.schema.is_none_or(|schema| at.scope.has(schema));
        match table
            .lone()
            .filter(|_| is_in_scope && root.frame().is_none())
        {
            Some(lone) => self.lone_node(label, root, lone, &self.top(at.scope, at.sid)),
            None => self.wrap(label, &[], &[root], at),
        }
    }

    /// Writes the content of `any` into a node that is open. Gives the number of keys.
    pub(super) fn any_children(&mut self, any: &AnyData, at: &At<'_>) -> Result<usize> {
        let raw = match any.repr() {
            Repr::Empty => return Ok(0),
            Repr::Typed(root) => return self.annotated_roots(&[&**root], at),
            Repr::Placed(placed) => return self.placed(placed, at),
            Repr::Raw(raw) => raw,
        };
        let scope = at.scope.joined(&raw.scope);
        let at = self.top(&scope, at.sid);
        let parts = match self.parts(raw, &at) {
            Err(_) if self.options.lossy => {
                vec![split(&untyped::convert_lossy(raw, self.encoding, &scope)?)?]
            }
            parts => parts?,
        };
        self.annotated_roots(&parts.iter().map(|part| &**part).collect::<Vec<_>>(), &at)
    }

    fn annotated_roots(&mut self, roots: &[&dyn Root], at: &At<'_>) -> Result<usize> {
        for root in roots {
            self.annotate_open_node(*root, at)?;
        }
        self.roots(roots, at)
    }

    /// Gives the annotations at the top of `root` to the node that it is written into.
    pub(super) fn annotate_open_node(&mut self, root: &dyn Root, at: &At<'_>) -> Result<()> {
        let annotations = &self.writable(top_annotations(root), at)?;
        if annotations.is_empty()
            || self.sink.annotations_inside(annotations, at.scope)?
            || self.options.lossy
        {
            return Ok(());
        }
        Err(Error::unwritable(format!(
            "XML has no element for the annotation {} of the top level",
            annotations[0].name
        )))
    }

    fn is_unchanged(&self, raw: &Raw, at: &At<'_>) -> bool {
        raw.encoding == self.encoding && raw.sid == at.sid
    }

    /// The content as nodes that can be written here.
    fn parts(&self, raw: &Raw, at: &At<'_>) -> Result<Vec<Part>> {
        if raw.encoding != self.encoding {
            return resolve(raw, at.scope);
        }
        // Only the SID base can have changed, and each kept node knows its own.
        let typed = (!self.is_unchanged(raw, at)).then(|| resolve(raw, at.scope).ok());
        typed
            .flatten()
            .map_or_else(|| split(raw).map(|part| vec![part]), Ok)
    }

    #[inline(never)]
    fn wrap(
        &mut self,
        label: Option<&Label>,
        annotations: &[Annotation],
        roots: &[&dyn Root],
        at: &At<'_>,
    ) -> Result<()> {
        // JSON has the annotations of anydata inside it, where they read as those of its top level.
        let mut all = annotations.to_vec();
        let inner = roots.iter().flat_map(|root| top_annotations(*root));
        let is_new = |inner: &&Annotation| annotations.iter().all(|own| own.name != inner.name);
        all.extend(inner.filter(is_new).cloned());
        let all = self.writable(&all, at)?;
        self.nest(label, &all, at, &mut |writer| writer.roots(roots, at))
    }

    fn roots(&mut self, roots: &[&dyn Root], at: &At<'_>) -> Result<usize> {
        let mut scope = Cow::Borrowed(at.scope);
        for schema in roots.iter().filter_map(|root| root.root_table().schema) {
            if !scope.has(schema) {
                scope.to_mut().add([schema]);
            }
        }
        let at = self.top(&scope, at.sid);
        roots
            .iter()
            .map(|root| self.root_children(*root, &at))
            .sum()
    }
}

/// The annotations of a document that has no node of its own around its children.
fn top_annotations(root: &dyn Root) -> &[Annotation] {
    match root.root_body() {
        Body::Node(top) if top.table().def.placement.is_none() => top.extra().annotations(),
        _ => &[],
    }
}
