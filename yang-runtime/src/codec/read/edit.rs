//! Reads the content of `<config>` as an edit (RFC 6241 section 7.2, RFC 7950 section 8.3.1).

use yang_syntax::Order;

use super::annotations::{default_tag, operation};
use super::key::Child;
use super::seen::Seen;
use super::{At, Reader};
use crate::codec::anydata::untyped_node;
use crate::codec::source::too_deep;
use crate::codec::text::utf8;
use crate::codec::xml::XmlSource;
use crate::codec::{Extent, Source, Token};
use crate::model::path::{BoundStep, Instance, entry_by_predicates, value_type};
use crate::model::schema::{Kind, Labels, RootTable, Shape, Table};
use crate::model::tree::attributes::{NETCONF, WITH_DEFAULTS, YANG, is_attribute};
use crate::model::tree::{Data, EditOperation, Element, Item, NodeKind, NodeValue, RawNode, Spot};
use crate::{Error, ErrorKind, Extra, Name, Result};

/// What the elements around one say of it.
#[derive(Clone, Copy)]
struct Around<'s, 'j> {
    at: &'s At<'j>,
    /// One of them is deleted or removed.
    is_removed: bool,
}

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    /// The element for the struct of a document of the type `root`, if the edit names that.
    pub(super) fn edit(
        &mut self,
        root: &'static RootTable,
        at: &At<'j>,
    ) -> Result<Option<Element>> {
        if !Self::IS_XML {
            unreachable!("an edit is turned into XML first");
        }
        let (mut top, in_config) = (None, true);
        self.edit_top(root, &mut top, &At { in_config, ..*at })?;
        Ok(top)
    }

    fn edit_top(
        &mut self,
        root: &'static RootTable,
        top: &mut Option<Element>,
        at: &At<'j>,
    ) -> Result<()> {
        let labels = root
            .datastore()
            .map_or(&root.top().labels, |table| &table.layout().labels);
        let start = self.source.mark();
        let mut open = self.source.open_node(labels)?;
        let around = Around {
            at,
            is_removed: false,
        };
        loop {
            let warned = self.warnings.len();
            let child = self.next_child(&mut open, labels, &[], 0, at)?;
            let mark = self.source.mark();
            match (child, root.datastore(), root.stored_body()) {
                (Child::End, ..) | (_, _, None) => return Ok(()),
                (Child::Unknown(name, _), ..) if Self::is_wrapper(&name, at) => {
                    let is_first = top.is_none();
                    let content = |reader: &mut Self, at: &At<'j>| reader.edit_top(root, top, at);
                    return self.unwrapped(&name, is_first, &mut open, at, content);
                }
                (_, Some(table), _) => {
                    self.warnings.truncate(warned);
                    self.source.rewind(start);
                    self.source.take_attributes();
                    return self.edit_children(table, top.insert(Element::default()), around);
                }
                (Child::Unknown(name, _), ..) => {
                    let error = Self::unknown_node(&name, 0, labels);
                    let step = format!("/{:.200}", name.to_string());
                    return Err(self.locate(error.under(&step), mark));
                }
                (Child::Known(..), _, Some(table)) => {
                    let step = labels.list[0].step();
                    let outcome = match top {
                        Some(_) => Err(twice()),
                        None => self.edit_container(table, top.insert(Element::default()), at),
                    };
                    self.prefix_warnings(warned, || step.clone());
                    outcome.map_err(|error| self.locate(error, mark).under(&step))?;
                }
            }
        }
    }

    /// Reads the element of a document that is one container.
    fn edit_container(
        &mut self,
        table: &'static Table,
        element: &mut Element,
        at: &At<'j>,
    ) -> Result<()> {
        self.edit_attributes(None, element)?;
        let around = Around {
            at: &Self::below(at, &table.layout().labels, 0, 0),
            is_removed: element.operation.is_some_and(EditOperation::is_removal),
        };
        self.edit_children(table, element, around)
    }

    fn edit_children(
        &mut self,
        table: &'static Table,
        parent: &mut Element,
        around: Around<'_, 'j>,
    ) -> Result<()> {
        if around.at.depth >= self.options.max_depth {
            return Err(too_deep(self.source.offset_of(self.source.mark())));
        }
        let layout = table.layout();
        let (labels, members) = (&layout.labels, &layout.members);
        let (mut open, mut valued) = (self.source.open_node(labels)?, Seen::default());
        loop {
            let mut step = match self.next_child(&mut open, labels, members, 0, around.at)? {
                Child::Known(index, _) => BoundStep::whole(table, index),
                Child::Unknown(name, _) => match self.mounted_step(table, &name) {
                    Some(step) => step,
                    None => {
                        self.untyped_edit(table, labels, name, &mut parent.extra, around.at)?;
                        continue;
                    }
                },
                Child::End => break,
            };
            let index = step.index;
            let (mark, warned) = (self.source.mark(), self.warnings.len());
            let outcome = self.element(&mut step, around).and_then(|element| {
                if element.value.is_some() && !step.member.repeats() {
                    (!valued.contains(index)).then_some(()).ok_or_else(twice)?;
                    valued.insert(index);
                }
                Ok(element)
            });
            match outcome {
                Ok(element) => {
                    self.prefix_warnings(warned, || step.text());
                    parent.children.push((step, element));
                }
                Err(error) => {
                    let (mut text, error) = (step.text(), self.locate(error, mark));
                    if let (Shape::List(of), Instance::Whole) = (&step.member.shape, step.instance)
                    {
                        text.extend(self.key_predicates(mark, of.table, around.at));
                    }
                    return Err(error.under(&text));
                }
            }
        }
        let keys_first = |(step, _): &(BoundStep, _)| step.index.min(layout.key_count);
        parent.children.order_by(keys_first);
        match (0..layout.key_count).find(|&index| !valued.contains(index)) {
            Some(index) => Err(super::mandatory::missing("key", layout, index)),
            None => Ok(()),
        }
    }

    /// Keeps an element that no schema has, as in data. An operation in it could not be made.
    fn untyped_edit(
        &mut self,
        table: &'static Table,
        labels: &'static Labels,
        name: Name,
        extra: &mut Extra,
        at: &At<'j>,
    ) -> Result<()> {
        let (mark, mut holder) = (self.source.mark(), untyped_node(&Extra::default()));
        match table.def.mount_point.is_some() && self.declared(table).is_none() {
            true => self.keep_mounted(&mut holder, name, 0, at)?,
            false => self.unknown_child(&mut holder, labels, name, 0, at, false)?,
        }
        for kept in holder.extra_mut().take_nodes() {
            if has_operations(&kept)? {
                let error = Self::unknown_node(&kept.name, 0, labels);
                let step = format!("/{:.200}", kept.name.to_string());
                return Err(self.locate(error.under(&step), mark));
            }
            extra.keep(kept);
        }
        Ok(())
    }

    /// Reads the element of the member of `step`, and notes there which entry it is.
    fn element(&mut self, step: &mut BoundStep, around: Around<'_, 'j>) -> Result<Element> {
        let (member, mut element) = (step.member, Element::default());
        if member.starts_state() {
            return Err(Error::state_in_edit());
        }
        self.edit_attributes(Some(step), &mut element)?;
        let is_removed = check_operation(step, &mut element, around.is_removed)?;
        let at = At {
            anydata_module: member.table().is_none().then_some(member.field.module),
            ..Self::below(around.at, &step.parent.layout().labels, step.index, 0)
        };
        if let Some(table) = member.table() {
            let around = Around {
                at: &at,
                is_removed,
            };
            self.edit_children(table, &mut element, around)?;
            if member.repeats() {
                step.instance = element.keys().ok_or_else(Error::keyless_in_edit)?;
            }
            return Ok(element);
        }
        if is_removed && !member.repeats() && !step.is_key() {
            self.source.capture(Extent::Content, self.depth_left(&at))?;
            return Ok(element);
        }
        let annotations = std::mem::take(&mut element.extra).annotations().to_vec();
        let data = match (member.leaf_type(), value_type(member), member.field.kind) {
            (Some(ty), Some(rust_type), _) => {
                let mut read = None;
                self.value(ty, Some(member.field.module), |scalar| {
                    read = Some(scalar.into_owned());
                })?;
                if member.repeats() {
                    step.instance = read.clone().map_or(Instance::Whole, Instance::Value);
                }
                let item = |scalar| Item {
                    scalar,
                    annotations,
                };
                Data::Values(rust_type, read.map(item).into_iter().collect())
            }
            (.., Kind::AnyXml) => Data::Any(self.raw_content(&at)?, annotations),
            _ => Data::Any(self.raw_nodes(&at)?, annotations),
        };
        element.value = Some(NodeValue::new(NodeKind::of(member, true), data));
        Ok(element)
    }

    /// Reads the attributes of the element at `step`, or of a document's own container.
    fn edit_attributes(&mut self, step: Option<&BoundStep>, element: &mut Element) -> Result<()> {
        let (mut insert, mut point) = (None, None);
        let ordered = step.filter(|step| step.member.field.rules.ordered_by_user);
        for attribute in self.source.take_attributes() {
            let name = self.attribute_name(&attribute);
            let token = Token::XmlText(attribute.value);
            let refused = |error: Error| bad_attribute(name.name(), &error.explanation());
            if is_attribute(&name, &NETCONF, "operation") {
                element.operation = Some(operation(&token).map_err(refused)?);
            } else if is_attribute(&name, &WITH_DEFAULTS, "default") {
                element.is_default = default_tag(&token).map_err(refused)?;
            } else if name.namespace() == Some(YANG.namespace) {
                match (name.name(), ordered) {
                    ("insert", Some(_)) => insert = Some(token),
                    (own, Some(step)) if own == step.point_attribute() => {
                        point = Some(self.point(step, &token).map_err(refused)?);
                    }
                    (own, _) => return Err(misplaced(own)),
                }
            } else if name.owner().is_none() && MEANINGFUL.contains(&name.name()) {
                // Kept as an annotation, it would turn a deletion into a merge.
                let reason = format!("the attribute {name} needs its namespace");
                let error = Error::new(ErrorKind::UnknownAnnotation, reason);
                return Err(error.under(&format!("/@{name}")));
            } else {
                let is_any = step.is_some_and(|step| matches!(step.member.shape, Shape::Any));
                let is_allowed = is_any && name.owner().is_none();
                (element.extra).annotate(self.annotation(name, &token, is_allowed)?);
            }
        }
        if let Some(step) = ordered {
            element.spot = spot(step, insert.as_ref(), point)?;
        }
        Ok(())
    }

    /// The entry that the attribute `key` or `value` names.
    fn point(&self, step: &BoundStep, token: &Token<'_>) -> Result<Instance> {
        let context = self.context(Some(step.member.field.module));
        match step.member.leaf_type() {
            Some(ty) => Ok(Instance::Value(ty.read(token, &context)?.into_owned())),
            None => entry_by_predicates(step, token.text().unwrap_or_default(), &context).map_err(
                |why| Error::invalid_value(format!("these are no keys of the list: {why}")),
            ),
        }
    }
}

/// The attributes that say what an edit does.
const MEANINGFUL: [&str; 2] = ["operation", "insert"];

fn spot(
    step: &BoundStep,
    insert: Option<&Token<'_>>,
    point: Option<Instance>,
) -> Result<Option<Spot>> {
    let lacks = |name: &str, other: &str| {
        let error = Error::new(
            ErrorKind::Missing,
            format!("{other} needs the attribute {name}"),
        );
        Err(error
            .with_tag("missing-attribute")
            .under(&format!("/@{name}")))
    };
    Ok(Some(match (insert.and_then(Token::text), point) {
        (None, None) => return Ok(None),
        (None, Some(_)) => return lacks("insert", step.point_attribute()),
        (Some("first"), _) => Spot::First,
        (Some("last"), _) => Spot::Last,
        (Some("before"), Some(point)) => Spot::Before(point),
        (Some("after"), Some(point)) => Spot::After(point),
        (Some(side @ ("before" | "after")), None) => return lacks(step.point_attribute(), side),
        (Some(other), _) => {
            let other = yang_syntax::Quoted(other);
            let reason = format!("{other} is not one of first, last, before, after");
            return Err(bad_attribute("insert", &reason));
        }
    }))
}

/// Checks the operation of `element` against those around it, and says whether it is taken away.
fn check_operation(step: &BoundStep, element: &mut Element, is_in_removed: bool) -> Result<bool> {
    let is_removed = element
        .operation
        .map_or(is_in_removed, EditOperation::is_removal);
    if is_in_removed && !is_removed && !step.is_key() {
        return Err(bad_attribute(
            "operation",
            "nothing can be set inside what is deleted",
        ));
    }
    if is_removed && !is_in_removed && step.is_key() {
        return Err(bad_attribute(
            "operation",
            "a key goes only with its whole entry",
        ));
    }
    if element.is_default && (is_removed || step.is_key() || step.member.leaf_type().is_none()) {
        return Err(Error::misplaced_default_tag());
    }
    if step.is_key() {
        element.operation = None;
    }
    Ok(is_removed)
}

fn has_operations(kept: &RawNode) -> Result<bool> {
    let source = XmlSource::new(utf8(&kept.raw.bytes)?, &kept.raw.inherited)?;
    source.has_attribute(|attribute| {
        let namespace = attribute.namespace.as_deref();
        namespace == Some(YANG.namespace)
            || (namespace == Some(NETCONF.namespace) && attribute.name == "operation")
    })
}

fn bad_attribute(name: &str, reason: &str) -> Error {
    let error = Error::invalid_value(reason).with_tag("bad-attribute");
    error.under(&format!("/@{name}"))
}

fn misplaced(name: &str) -> Error {
    let reason = "an entry of a list that is ordered by the user takes `insert` and `key`, one of \
                  such a leaf-list `insert` and `value`, and no other node any of them";
    Error::new(ErrorKind::UnknownAnnotation, reason).under(&format!("/@{name:.200}"))
}

fn twice() -> Error {
    Error::new(ErrorKind::Duplicate, "this node is there twice")
}
