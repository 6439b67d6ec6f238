//! Writes an edit as the content of `<config>`.

use super::{At, Writer};
use crate::codec::anydata::untyped_node;
use crate::model::path::{BoundStep, Instance};
use crate::model::schema::{Label, RootTable};
use crate::model::tree::attributes::{WITH_DEFAULTS, YANG};
use crate::model::tree::{Annotation, Data, EditOperation, Element, Spot};
use crate::model::value::Value;
use crate::{Error, Path, Result};

/// An edit of documents of one type.
#[derive(Clone, Copy)]
pub(crate) struct EditSubject<'s> {
    pub(crate) root: &'static RootTable,
    pub(crate) top: Option<&'s Element>,
    /// What an element without an operation does. One that does the same needs no attribute.
    pub(crate) inherited: Option<EditOperation>,
    /// The element around it all.
    pub(crate) wrapper: Option<&'s Label>,
}

impl Writer<'_> {
    pub(super) fn edit(&mut self, edit: EditSubject<'_>, at: &At<'_>) -> Result<()> {
        self.nest(edit.wrapper, &[], at, &mut |writer| {
            match (edit.top, edit.root.lone()) {
                (None, _) => {}
                (Some(top), None) => writer.elements(top, edit.inherited, at)?,
                (Some(top), Some((level, _))) => {
                    let label = &level.labels.list[0];
                    let outcome = writer.element(label, None, top, edit.inherited, at);
                    outcome.map_err(|error| error.under(&format!("/{}", label.text)))?;
                }
            }
            Ok(0)
        })
    }

    fn elements(
        &mut self,
        parent: &Element,
        inherited: Option<EditOperation>,
        at: &At<'_>,
    ) -> Result<()> {
        for (step, element) in &parent.children {
            let label = &step.parent.layout().labels.list[step.index];
            let outcome = self.element(label, Some(step), element, inherited, at);
            outcome.map_err(|error| error.under(&step.text()))?;
        }
        if !parent.extra.nodes().is_empty() {
            self.kept_nodes(&untyped_node(&parent.extra), at)?;
            let entries = parent.extra.nodes().iter().filter(|kept| kept.is_entry);
            for kept in entries {
                if kept.raw.encoding != self.encoding {
                    let reason = format!("an entry was kept raw as {}", kept.raw.encoding);
                    return Err(Error::unwritable(reason).under(&format!("/{}", kept.name)));
                }
                self.sink.raw_node(&kept.raw)?;
            }
        }
        Ok(())
    }

    fn element(
        &mut self,
        label: &Label,
        step: Option<&BoundStep>,
        element: &Element,
        inherited: Option<EditOperation>,
        at: &At<'_>,
    ) -> Result<()> {
        let own = element.operation.filter(|own| Some(*own) != inherited);
        let mut attributes: Vec<_> = own.map(Annotation::operation).into_iter().collect();
        if let Some((step, spot)) = step.zip(element.spot.as_ref()) {
            attributes.extend(position(step, spot, at)?);
        }
        if element.is_default {
            attributes.push(Annotation::attribute(
                &WITH_DEFAULTS,
                "default",
                Value::Bool(true),
            ));
        }
        let data = element.value.as_ref().map(|value| &value.data);
        match (data, step.and_then(|step| step.member.leaf_type())) {
            (Some(Data::Values(_, items)), Some(ty)) => {
                attributes.extend_from_slice(&items[0].annotations);
                self.leaf(Some(label), ty, &items[0].scalar, &attributes, at)
            }
            (Some(Data::Any(any, annotations)), _) => {
                attributes.extend_from_slice(annotations);
                self.anydata(Some(label), any, &self.writable(&attributes, at)?, at)
            }
            _ => {
                attributes.extend_from_slice(element.extra.annotations());
                let attributes = self.writable(&attributes, at)?;
                self.nest(Some(label), &attributes, at, &mut |writer| {
                    writer
                        .elements(element, element.operation.or(inherited), at)
                        .map(|()| 0)
                })
            }
        }
    }
}

/// The attribute `insert`, and `key` or `value` (RFC 7950 sections 7.7.9 and 7.8.6).
fn position(step: &BoundStep, spot: &Spot, at: &At<'_>) -> Result<Vec<Annotation>> {
    let attribute = |name, value| Annotation::attribute(&YANG, name, value);
    let mut attributes = vec![attribute("insert", Value::String(spot.name().into()))];
    match spot.point() {
        None => {}
        Some(Instance::Value(scalar)) => attributes.push(attribute("value", scalar.value.clone())),
        Some(keys) => {
            let point = Path::from_iter([step.with(keys.clone()).to_step()]);
            let (text, declared) = point.to_xml(at.scope).map_err(Error::unwritable)?;
            let predicates = text[text.find('[').unwrap_or_default()..].to_owned();
            let declared = declared
                .iter()
                .map(|(prefix, namespace)| (&**prefix, &**namespace));
            let prefixes = declared.chain([(YANG.prefix, YANG.namespace)]);
            attributes.push(Annotation {
                prefixes: Some(
                    prefixes
                        .map(|(prefix, bound)| (prefix.into(), bound.into()))
                        .collect(),
                ),
                ..attribute("key", Value::String(predicates.into()))
            });
        }
    }
    Ok(attributes)
}
