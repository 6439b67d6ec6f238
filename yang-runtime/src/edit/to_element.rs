//! Turns a value into the elements of an edit.

use crate::model::path::{BoundStep, Instance, keys_of};
use crate::model::schema::Content;
use crate::model::tree::attributes::{WITH_DEFAULTS, YANG, is_attribute};
use crate::model::tree::{Annotation, Data, Element, Item, Node, NodeKind, NodeValue};
use crate::{Error, Extra, Result};

/// What to do with state data in a value, which no edit can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    LeftOut,
    Refused,
}

impl Element {
    /// The element of the container or entry at `step` that says nothing but its keys.
    pub(super) fn level(step: &BoundStep) -> Self {
        let mut level = Self::default();
        match (&step.instance, step.member.table()) {
            (Instance::Keys(keys), Some(table)) => {
                for (key, scalar) in BoundStep::members_of(table).zip(keys) {
                    let element = Self::level(&key.with(Instance::Value(scalar.clone())));
                    level.children.push((key, element));
                }
            }
            (Instance::Value(scalar), _) => {
                let item = Item {
                    scalar: scalar.clone(),
                    annotations: Vec::new(),
                };
                let ty = crate::model::path::value_type(step.member);
                let kind = NodeKind::of(step.member, true);
                level.value = ty.map(|ty| NodeValue::new(kind, Data::Values(ty, [item].into())));
            }
            _ => {}
        }
        level
    }

    /// The element for the value of one node, which is no whole list or leaf-list.
    pub(super) fn of_value(value: &NodeValue, state: State) -> Result<Self> {
        let mut element = Self::default();
        let data = match &value.data {
            Data::Node(node) => return Self::of_struct(&**node, state),
            Data::Values(ty, items) => {
                let item = Item {
                    scalar: items[0].scalar.clone(),
                    annotations: element.take_attributes(&items[0].annotations)?,
                };
                Data::Values(ty, [item].into())
            }
            Data::Any(any, annotations) => {
                Data::Any(any.clone(), element.take_attributes(annotations)?)
            }
            Data::Entries(_) => unreachable!("a list is taken entry by entry"),
        };
        element.value = Some(NodeValue::new(value.kind, data));
        Ok(element)
    }

    fn of_struct(node: &dyn Node, state: State) -> Result<Self> {
        let mut element = Self::with_annotations(node.extra().annotations())?;
        for kept in node.extra().untyped_nodes() {
            element.extra.keep(kept.clone());
        }
        let mut extras = vec![node.extra()];
        for step in BoundStep::members_of(node.full_table()) {
            let holder = step.member.holder(node).map(<dyn Node>::extra);
            let is_new = |own: &&Extra| !extras.iter().any(|known| std::ptr::eq(*known, *own));
            extras.extend(holder.filter(is_new));
            if let Some(content) = step.member.content(node) {
                let outcome = element.add_member(node, &step, content, state);
                outcome.map_err(|error| error.under(&step.text()))?;
            }
        }
        for extra in extras {
            for (index, annotations) in extra.unset_operations(node)? {
                let step = BoundStep::whole(node.full_table(), index);
                element
                    .children
                    .push((step, Self::with_annotations(annotations)?));
            }
        }
        Ok(element)
    }

    fn add_member(
        &mut self,
        node: &dyn Node,
        step: &BoundStep,
        content: Content<'_>,
        state: State,
    ) -> Result<()> {
        match content {
            _ if step.member.starts_state() && state == State::LeftOut => {}
            _ if step.member.starts_state() => return Err(Error::state_in_edit()),
            Content::Container(inner) => {
                let child = Self::of_struct(inner, state)?;
                if !child.lost_all(step, inner) {
                    self.children.push((step.clone(), child));
                }
            }
            Content::List(entries) => {
                for entry in entries.iter() {
                    let keys = keys_of(entry).ok_or_else(Error::keyless_in_edit)?;
                    self.children
                        .push((step.with(keys), Self::of_struct(entry, state)?));
                }
            }
            Content::LeafList(values) => {
                for (slot, scalar) in values.iter().enumerate() {
                    let own = step.with(Instance::Value(scalar.into_owned()));
                    self.add_value(own, NodeValue::of_member(node, step.index, Some(slot)))?;
                }
            }
            Content::Leaf(_) | Content::Any(_) => {
                self.add_value(step.clone(), NodeValue::of_member(node, step.index, None))?;
            }
        }
        Ok(())
    }

    fn add_value(&mut self, step: BoundStep, value: Option<NodeValue>) -> Result<()> {
        if let Some(value) = value {
            self.children
                .push((step, Self::of_value(&value, State::Refused)?));
        }
        Ok(())
    }

    /// Whether this is made of a container without presence that had only state data.
    pub(super) fn lost_all(&self, step: &BoundStep, container: &dyn Node) -> bool {
        step.is_bare_container()
            && self.operation.is_none()
            && self.children.is_empty()
            && self.extra.is_empty()
            && crate::model::tree::has_content(container)
    }

    fn with_annotations(annotations: &[Annotation]) -> Result<Self> {
        let mut element = Self::default();
        for annotation in element.take_attributes(annotations)? {
            element.extra.annotate(annotation);
        }
        Ok(element)
    }

    /// Notes what `annotations` tell an edit to do, and gives the others.
    fn take_attributes(&mut self, annotations: &[Annotation]) -> Result<Vec<Annotation>> {
        let mut others = Vec::new();
        for annotation in annotations {
            let (name, text) = (&annotation.name, annotation.value.value.to_text());
            if let Some(operation) = annotation.as_operation() {
                self.operation = Some(operation);
            } else if is_attribute(name, &WITH_DEFAULTS, "default") {
                self.is_default = matches!(&*text, "true" | "1");
            } else if annotation.is_operation() || name.namespace() == Some(YANG.namespace) {
                let reason = format!("{name}={text:.100} is only text here: read it as an edit");
                return Err(Error::invalid_value(reason).with_tag("bad-attribute"));
            } else {
                others.push(annotation.clone());
            }
        }
        Ok(others)
    }
}
