//! Reads annotations (RFC 7952): XML's attributes, and JSON's members that start with `@`.

use std::sync::LazyLock;

use foldhash::HashSet;
use yang_syntax::Quoted;

use super::node::Site;
use super::{At, Reader};
use crate::codec::cbor::head;
use crate::codec::xml::Attribute;
use crate::codec::{Buffer, Extent, Key, Source, Token};
use crate::model::help::Help;
use crate::model::schema::{Content, Kind, Labels};
use crate::model::tree::attributes::{NETCONF, WITH_DEFAULTS, is_attribute};
use crate::model::tree::{Annotation, EditOperation, Node, Raw, XmlPrefixes};
use crate::model::value::{LeafValue, Value, trim_space};
use crate::{Error, ErrorKind, Name, Result, WarningKind};

/// The most annotations on one node. They are kept sorted, so each takes longer the more there are.
const MOST: usize = 1024;

pub(super) static NO_LABELS: LazyLock<Labels> = LazyLock::new(Labels::default);

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    pub(super) fn is_annotation(&self, name: &Name) -> bool {
        self.source.has_annotation_members() && name.owner().unwrap_or(name.name()).starts_with('@')
    }

    /// Reads the attributes of the element that the source is at. With `bare_allowed`, those
    /// without a namespace are no fault: NETCONF's `filter` has such.
    #[inline]
    pub(super) fn attribute_annotations(&mut self, bare_allowed: bool) -> Result<Vec<Annotation>> {
        if !self.source.has_attributes() {
            return Ok(Vec::new());
        }
        let mut annotations = Vec::new();
        for attribute in self.source.take_attributes() {
            let name = self.attribute_name(&attribute);
            let is_allowed = bare_allowed && name.owner().is_none();
            annotations.push(self.annotation(
                name,
                &Token::XmlText(attribute.value),
                is_allowed,
            )?);
        }
        Ok(annotations)
    }

    pub(super) fn attribute_name(&self, attribute: &Attribute<'_>) -> Name {
        match attribute.namespace.clone() {
            Some(namespace) => self.scope.name_in_namespace(namespace, attribute.name),
            None => Name::from_parts(None, None, attribute.name),
        }
    }

    /// The XML prefixes that `text` may use. One cannot be told from other text, so any mention
    /// counts.
    fn prefixes_in(&self, text: &str) -> Option<XmlPrefixes> {
        let bindings = self.source.bindings()?;
        let is_mentioned = |prefix: &str| {
            let mut before_colons = text
                .split_inclusive(':')
                .flat_map(|part| part.strip_suffix(':'));
            !prefix.is_empty() && before_colons.any(|before| before.ends_with(prefix))
        };
        Some(bindings.outer(bindings.len(), is_mentioned).into())
    }

    #[cold]
    pub(super) fn own_attributes(&mut self, node: &mut dyn Node) -> Result<()> {
        for annotation in self.attribute_annotations(false)? {
            node.extra_mut().annotate(annotation);
        }
        Ok(())
    }

    /// Annotates the child at `site`, or its value at `index`.
    #[inline]
    pub(super) fn annotate(
        node: &mut dyn Node,
        site: &Site<'_, '_>,
        index: usize,
        annotations: Vec<Annotation>,
    ) {
        for annotation in annotations {
            let name = &node.table().layout().labels.list[site.index].text;
            site.member
                .holder_mut(node)
                .extra_mut()
                .annotate_at(name, index, annotation);
        }
    }

    pub(super) fn annotation(
        &mut self,
        name: Name,
        token: &Token<'_>,
        is_allowed: bool,
    ) -> Result<Annotation> {
        if is_attribute(&name, &WITH_DEFAULTS, "default") {
            let value = match default_tag(token) {
                Ok(is_default) => Value::Bool(is_default),
                Err(error) => {
                    let error = error.under(&format!("/@{}:default", WITH_DEFAULTS.name));
                    let meaning = self.meaning(bool::describe().compiled(), None, token);
                    self.take_meaning(meaning, error)?.value
                }
            };
            return Ok(Annotation::attribute(&WITH_DEFAULTS, "default", value));
        }
        if let Some(known) = self.scope.annotation(&name) {
            let (ty, module) = (known.ty.get().compiled(), Some(known.module));
            let value = match ty.read(token, &self.context(module)) {
                Ok(value) => value.into_owned(),
                Err(error) => {
                    let meaning = self.meaning(ty, module, token);
                    self.take_meaning(meaning, error.under(&format!("/@{name}")))?
                }
            };
            return Ok(Annotation::of(Name::of(known.module, known.name), value));
        }
        let at_attribute = |error: Error| error.under(&format!("/@{name}"));
        if name.is_text("ietf-netconf:operation") && self.scope.module(NETCONF.name).is_some() {
            let operation = operation(token).map_err(at_attribute)?;
            return Ok(Annotation::operation(operation));
        }
        let reason = format!(
            "no known schema has the annotation {}",
            Quoted(&name.to_string())
        );
        let help = Help::for_annotation(&name, &self.scope.schemas);
        let error = Error::new(ErrorKind::UnknownAnnotation, reason).with_help(help);
        // Only what is written back the same can be kept without its type.
        let value = match token {
            Token::Bool(flag) => Value::Bool(*flag),
            Token::Empty => Value::Empty,
            Token::JsonNumber(digits) if *digits != "-0" => {
                Value::Int(digits.parse().map_err(|_| error.clone())?)
            }
            Token::CborInteger(number) => {
                Value::Int((*number).try_into().map_err(|_| error.clone())?)
            }
            _ => Value::String(token.text().ok_or_else(|| error.clone())?.to_owned().into()),
        };
        if !is_allowed {
            let tolerated = self.tolerate(WarningKind::UnknownAnnotation, error);
            tolerated.map_err(|error| error.under(&format!("/@{:.200}", name.to_string())))?;
        }
        Ok(Annotation {
            prefixes: token.text().and_then(|text| self.prefixes_in(text)),
            ..Annotation::of(name, value.into())
        })
    }

    /// Reads the `@` members that were passed over, now that the nodes they refer to are known.
    #[cold]
    pub(super) fn json_annotations(
        &mut self,
        node: &mut dyn Node,
        labels: &'static Labels,
        members: Vec<(Name, S::Mark)>,
        at: &At<'j>,
        keep_unknown: bool,
    ) -> Result<()> {
        let end = self.source.mark();
        // A leaf-list's positions are off once one of its values is kept raw.
        let entries = node.extra().nodes().iter().filter(|kept| kept.is_entry);
        let with_gaps: HashSet<_> = entries
            .filter_map(|kept| labels.find(kept.name.module(), kept.name.name()))
            .collect();
        for (name, mark) in members {
            let (text, warned) = (name.to_string(), self.warnings.len());
            let step = || {
                if text == "@" {
                    String::new()
                } else {
                    format!("/{:.200}", &text[1..])
                }
            };
            self.source.rewind(mark);
            match self.annotations_of(node, labels, &text[1..], &with_gaps, at) {
                Ok(()) => self.prefix_warnings(warned, step),
                Err(error) => {
                    self.warnings.truncate(warned);
                    let is_of_kept = error.kind() == ErrorKind::UnknownNode
                        && (keep_unknown || node.table().def.mount_point.is_some());
                    if !is_of_kept {
                        self.tolerate(
                            WarningKind::of_kept(&error),
                            self.locate(error, mark).under(&step()),
                        )?;
                    }
                    self.source.rewind(mark);
                    self.keep(node, name, 0, false, at)?;
                }
            }
        }
        self.source.rewind(end);
        Ok(())
    }

    /// Reads the annotations of the child `name`, or of `node` itself if that is empty.
    fn annotations_of(
        &mut self,
        node: &mut dyn Node,
        labels: &'static Labels,
        name: &str,
        with_gaps: &HashSet<usize>,
        at: &At<'j>,
    ) -> Result<()> {
        let twice = || Error::new(ErrorKind::Duplicate, "these annotations are there twice");
        if name.is_empty() {
            if !node.extra().annotations().is_empty() {
                return Err(twice());
            }
            for annotation in self.annotation_object()? {
                node.extra_mut().annotate(annotation);
            }
            return Ok(());
        }
        let absent = || {
            Error::new(
                ErrorKind::UnknownNode,
                "these annotations are for a node that is not there",
            )
        };
        let (index, layout) = (
            labels.find_text(name).ok_or_else(absent)?,
            node.table().layout(),
        );
        let member = &layout.members[index];
        if member.holder(node).is_some_and(|holder| {
            holder
                .extra()
                .annotated(&layout.labels.list[index].text)
                .is_some()
        }) {
            return Err(twice());
        }

        let by_position = match member.content(node).ok_or_else(absent)? {
            Content::LeafList(_) if with_gaps.contains(&index) => return Err(absent()),
            Content::LeafList(values) => self.annotation_array(values.len())?,
            Content::Any(_) if !matches!(member.field.kind, Kind::AnyXml) => {
                vec![self.annotations_beside_anydata()?]
            }
            Content::Leaf(_) | Content::Any(_) => vec![self.annotation_object()?],
            Content::Container(_) | Content::List(_) => {
                return Err(Error::new(
                    ErrorKind::Shape,
                    "this node has its annotations inside it, under \"@\"",
                ));
            }
        };
        let site = Site {
            member,
            labels,
            index,
            sid: 0,
            parent: at,
        };
        for (position, annotations) in by_position.into_iter().enumerate() {
            Self::annotate(node, &site, position, annotations);
        }
        Ok(())
    }

    /// RFC 7952 has these inside the node, and so they are written. One that no schema explains
    /// would be part of the content from then on, so it stays where it came.
    fn annotations_beside_anydata(&mut self) -> Result<Vec<Annotation>> {
        let warned = self.warnings.len();
        let annotations = self.annotation_object()?;
        match self.warnings.get(warned) {
            None => Ok(annotations),
            Some(warning) => Err(Error::new(ErrorKind::UnknownAnnotation, warning.reason())),
        }
    }

    /// Takes the member `"@"` out of the anydata that was just read from `mark` on, since it
    /// annotates the node and is no part of the content (RFC 7952 section 5.2.2).
    #[cold]
    pub(super) fn detach_annotations(
        &mut self,
        mark: S::Mark,
        content: &mut Raw,
        at: &At<'j>,
    ) -> Result<Vec<Annotation>> {
        let (end, warned) = (self.source.mark(), self.warnings.len());
        let (mut annotations, mut others) = (Vec::new(), Vec::new());
        self.source.rewind(mark);
        let mut open = self.source.open_node(&NO_LABELS)?;
        let mut start = self.source.position() - content.offset;
        loop {
            let is_own = match self.source.next_key(&mut open, &NO_LABELS)? {
                Key::End => break,
                key => matches!(key, Key::Text(name) if name == "@"),
            };
            let value = self.source.mark();
            // What no known schema explains stays in the content, like the rest of it.
            let read = (is_own && annotations.is_empty())
                .then(|| self.annotation_object().ok())
                .flatten();
            let read = read.filter(|read| !read.is_empty() && self.warnings.len() == warned);
            self.warnings.truncate(warned);
            self.source.rewind(value);
            let captured = self.source.capture(Extent::Content, self.depth_left(at))?;
            let stop = captured.offset + captured.bytes.len() - content.offset;
            let member = match &content.bytes[start..stop] {
                member if Self::IS_CBOR => member,
                member => member
                    .trim_ascii_start()
                    .strip_prefix(b",")
                    .unwrap_or(member.trim_ascii_start()),
            };
            match read {
                Some(read) => annotations = read,
                None => others.push(member),
            }
            start = stop;
        }
        if !annotations.is_empty() {
            content.bytes = match Self::IS_CBOR {
                true => {
                    let mut map = Buffer::default();
                    head::write(&mut map, head::MAP, others.len() as u64);
                    [Vec::from(map), others.concat()].concat().into()
                }
                false => [b"{", &*others.join(&b','), b"}"].concat().into(),
            };
        }
        self.source.rewind(end);
        Ok(annotations)
    }

    fn annotation_array(&mut self, values: usize) -> Result<Vec<Vec<Annotation>>> {
        let misshapen = || {
            Error::new(
                ErrorKind::Shape,
                "a leaf-list's annotations are an array, no longer than it",
            )
        };
        let mut items = self.source.open_items()?.ok_or_else(misshapen)?;
        let mut by_position = Vec::new();
        while self.source.next_item(&mut items)? {
            if by_position.len() == values {
                return Err(misshapen());
            }
            let mark = self.source.mark();
            by_position.push(match self.source.token()? {
                Token::JsonNull => Vec::new(),
                Token::Empty if Self::IS_CBOR => Vec::new(),
                _ => {
                    self.source.rewind(mark);
                    self.annotation_object()?
                }
            });
        }
        Ok(by_position)
    }

    fn annotation_object(&mut self) -> Result<Vec<Annotation>> {
        let mut open = self.source.open_node(&NO_LABELS)?;
        let mut annotations: Vec<Annotation> = Vec::new();
        while let Key::Text(text) = self.source.next_key(&mut open, &NO_LABELS)? {
            let name = Name::from_json(&text);
            if annotations.iter().any(|earlier| earlier.name == name) {
                let reason = format!("the annotation {} is there twice", Quoted(&text));
                return Err(Error::new(ErrorKind::Duplicate, reason));
            }
            if annotations.len() == MOST {
                return Err(Error::new(
                    ErrorKind::Limit,
                    format!("more than {MOST} annotations are on one node"),
                ));
            }
            // A binary format has the values of JSON here, since a reader may not know their types.
            let token = match self.source.token()? {
                Token::CborText(text) => Token::JsonString(text),
                Token::CborArray(items) if matches!(items[..], [Token::Empty]) => Token::Empty,
                other => other,
            };
            annotations.push(self.annotation(name, &token, false)?);
        }
        Ok(annotations)
    }
}

/// The value of NETCONF's `operation`.
pub(super) fn operation(token: &Token<'_>) -> Result<EditOperation> {
    token.text().and_then(EditOperation::named).ok_or_else(|| {
        let all = EditOperation::ALL.map(EditOperation::name).join(", ");
        Error::invalid_value(format!("{} is not one of {all}", token.describe()))
    })
}

/// The value of RFC 6243's `default`, which in XML is a boolean of XML Schema.
pub(super) fn default_tag(token: &Token<'_>) -> Result<bool> {
    match (token, token.text().map(trim_space)) {
        (Token::Bool(flag), _) => Ok(*flag),
        (Token::XmlText(_), Some("true" | "1")) => Ok(true),
        (Token::XmlText(_), Some("false" | "0")) => Ok(false),
        _ => Err(Error::invalid_value(format!(
            "{} is not a boolean",
            token.describe()
        ))),
    }
}
