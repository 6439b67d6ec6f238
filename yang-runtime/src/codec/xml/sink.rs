//! Writes XML. Each element's namespace is the default one, declared where the module changes.

use std::borrow::Cow;
use std::ops::Range;

use yang_syntax::Quoted;

use super::attributes::append_attributes;
use super::{Lexer, declare_namespace, indent, is_name, write_attribute_value, write_text};
use crate::codec::sink::{illegal_at, legal};
use crate::codec::text::utf8;
use crate::codec::write::AnySink;
use crate::codec::{Buffer, Content, Leaf, Sink, Start, instance_id, unknown_module};
use crate::model::schema::namespaces::XmlText;
use crate::model::schema::{Identity, Label, Module, Scope, Variant};
use crate::model::tree::attributes::{WITH_DEFAULTS, is_attribute};
use crate::model::tree::{Annotation, Raw};
use crate::model::value::{Value, ValueRef, XML_NAMESPACE, XMLNS_NAMESPACE};
use crate::{Error, Name, Result};

pub(crate) struct XmlSink {
    pub(crate) out: Buffer,
    /// What was written as it came, where indenting could change the text.
    raw: Vec<Range<usize>>,
    declaration: Declaration,
}

/// The prefixes that one start tag declares, with their namespaces.
#[derive(Default)]
struct Prefixes<'c> {
    declared: Vec<(String, String)>,
    /// Raw content of the element. A new prefix must not give text in it a meaning.
    content: &'c [u8],
}

impl Prefixes<'_> {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        self.declared
            .iter()
            .find(|(own, _)| own == prefix)
            .map(|(_, namespace)| namespace.as_str())
    }

    /// Declares `namespace` as `wanted`, or as something like it that is free.
    fn declare(&mut self, wanted: &str, namespace: &str) -> String {
        if namespace == XML_NAMESPACE {
            return "xml".into();
        }
        let mut prefix = String::from(if is_name(wanted) { wanted } else { "n" });
        let is_free = |prefix: &str| match self.namespace(prefix) {
            Some(bound) => bound == namespace,
            None => memchr::memmem::find(self.content, format!("{prefix}:").as_bytes()).is_none(),
        };
        while is_reserved(&prefix) || !is_free(&prefix) {
            prefix.push('_');
        }
        if self.namespace(&prefix).is_none() {
            self.declared.push((prefix.clone(), namespace.into()));
        }
        prefix
    }

    /// Declares the prefixes that the values of attributes use, which no other may take.
    fn keep(&mut self, annotations: &[Annotation]) -> Result<()> {
        for annotation in annotations {
            for (prefix, namespace) in annotation.prefixes.as_deref().unwrap_or_default() {
                // The prefix of an attribute's own name is used only if it is free.
                let is_needed =
                    || (annotation.value.value.to_text()).contains(&format!("{prefix}:"));
                match self.namespace(prefix) {
                    Some(bound) if bound == &**namespace => {}
                    _ if !is_needed() => {}
                    Some(_) => return Err(two_namespaces(prefix)),
                    None if !can_declare(prefix, namespace) => {
                        let (prefix, namespace) = (Quoted(prefix), Quoted(namespace));
                        let reason = format!("XML cannot have the prefix {prefix} for {namespace}");
                        return Err(Error::unwritable(reason));
                    }
                    None => self
                        .declared
                        .push((prefix.to_string(), namespace.to_string())),
                }
            }
        }
        Ok(())
    }

    fn attribute_name(&mut self, annotation: &Annotation, scope: &Scope) -> Result<String> {
        let name = &annotation.name;
        let known = annotation.prefixes.as_deref().unwrap_or_default();
        let own = known
            .iter()
            .find(|(_, bound)| Some(&**bound) == name.namespace());
        let prefix = match own {
            _ if is_attribute(name, &WITH_DEFAULTS, "default") => {
                self.declare(WITH_DEFAULTS.prefix, WITH_DEFAULTS.namespace)
            }
            Some((prefix, namespace)) => self.declare(prefix, namespace),
            None => return self.name(name, scope),
        };
        Ok(format!("{prefix}:{}", name.name()))
    }

    /// `prefix:name`, or the name alone if it came so.
    fn name(&mut self, name: &Name, scope: &Scope) -> Result<String> {
        let of_module = || scope.module(name.module()?).map(Module::namespace);
        match name.namespace().or_else(of_module) {
            Some(namespace) => Ok(format!(
                "{}:{}",
                self.declare(name.module().unwrap_or("n"), namespace),
                name.name()
            )),
            None if name.module().is_some() => Err(unknown_module(name)),
            None => Ok(name.name().into()),
        }
    }

    fn text<'v>(&mut self, value: &'v Value<'_>, scope: &Scope) -> Result<Cow<'v, str>> {
        let converted = match value {
            Value::Identity(identity) => {
                return self
                    .name(&Name::of(identity.module, identity.name), scope)
                    .map(Cow::Owned);
            }
            Value::Unlisted(name) => return self.name(name, scope).map(Cow::Owned),
            Value::Path(path) => instance_id::to_xml(path, scope),
            Value::XPath(xpath) => xpath.to_xml(scope),
            other => return Ok(other.to_text()),
        };
        self.declared_text(converted)
    }

    fn attribute_text<'v>(
        &mut self,
        annotation: &'v Annotation,
        scope: &Scope,
    ) -> Result<Cow<'v, str>> {
        match &annotation.value.value {
            // In the `select` of a filter, netconfd knows a module only by its own prefix.
            Value::XPath(xpath) if annotation.name.owner().is_none() => {
                let prefix_of = |module: &str| scope.module(module).map(Module::prefix);
                self.declared_text(xpath.to_xml_with(scope, &prefix_of))
            }
            value => self.text(value, scope),
        }
    }

    fn declared_text(&mut self, converted: Result<XmlText, String>) -> Result<Cow<'static, str>> {
        let (text, needed) = converted.map_err(Error::unwritable)?;
        match needed
            .iter()
            .find(|(prefix, namespace)| self.declare(prefix, namespace) != *prefix)
        {
            Some((prefix, _)) => Err(two_namespaces(prefix)),
            None => Ok(text.into()),
        }
    }
}

fn two_namespaces(prefix: &str) -> Error {
    Error::unwritable(format!(
        "the prefix {prefix} stands for two namespaces here"
    ))
}

fn can_declare(prefix: &str, namespace: &str) -> bool {
    match namespace {
        "" | XMLNS_NAMESPACE => false,
        XML_NAMESPACE => prefix == "xml",
        _ => is_name(prefix) && !is_reserved(prefix),
    }
}

fn is_reserved(prefix: &str) -> bool {
    prefix == "xml" || prefix == "xmlns"
}

/// ` xmlns:prefix="namespace">prefix:` for the module of the last identity, which the next often has too.
struct Declaration {
    module: Option<&'static Module>,
    padded: [u8; 96],
    length: usize,
}

impl Declaration {
    /// Declares the identity's prefix in the start tag that `out` ends with, and writes its name.
    #[inline]
    fn write_identity(&mut self, out: &mut Buffer, identity: &Identity) {
        out.pop();
        if self
            .module
            .is_some_and(|known| std::ptr::eq(known, identity.module))
        {
            out.room::<96>().copy_from_slice(&self.padded);
            out.advance(self.length);
        } else {
            self.write_anew(out, identity.module);
        }
        out.extend_from_slice(identity.name.as_bytes());
    }

    #[inline(never)]
    fn write_anew(&mut self, out: &mut Buffer, module: &'static Module) {
        let start = out.len();
        out.enclose(*b" xmlns:", module.prefix.as_bytes(), []);
        write_attribute_value(out, module.namespace);
        out.enclose(*b">", module.prefix.as_bytes(), *b":");
        if let Some(room) = self.padded.get_mut(..out.len() - start) {
            room.copy_from_slice(&out[start..]);
            (self.module, self.length) = (Some(module), room.len());
        }
    }
}

impl XmlSink {
    pub(crate) fn new(out: Buffer) -> Self {
        Self {
            out,
            raw: Vec::new(),
            declaration: Declaration {
                module: None,
                padded: [0; 96],
                length: 0,
            },
        }
    }

    /// Whether anything was written as it came.
    pub(crate) fn has_verbatim(&self) -> bool {
        !self.raw.is_empty()
    }

    /// Ends the output that began at `start`, and indents it by so many spaces.
    pub(crate) fn finish(&mut self, start: usize, spaces: usize) {
        if spaces > 0 {
            let raw = self
                .raw
                .iter()
                .map(|range| range.start - start..range.end - start);
            self.out.edit(|out| {
                let compact = out.split_off(start);
                indent::write(out, &compact, raw, spaces);
            });
        }
    }

    /// The values that are kept out of the writer's loop for its size.
    #[inline(never)]
    fn rarer_leaf(&mut self, label: &Label, value: &ValueRef<'_>, scope: &Scope) -> Result<()> {
        let (before, out) = (self.out.len(), &mut self.out);
        label.xml_open.write(out);
        let start = out.len();
        match *value {
            ValueRef::Empty | ValueRef::String("") => {}
            ValueRef::Binary(bytes) => out.base64(bytes),
            ValueRef::Bits(set) => out.bit_names(set),
            ValueRef::Identity(identity) if !is_reserved(identity.module.prefix) => {
                self.declaration.write_identity(out, identity)
            }
            _ => {
                return self
                    .prefixed_text(label, value, &[], scope)
                    .inspect_err(|_| self.out.truncate(before));
            }
        }
        self.close(label, start);
        Ok(())
    }

    /// Ends a leaf whose start tag was just written, and may need attributes and prefixes.
    #[inline(never)]
    fn prefixed_text(
        &mut self,
        label: &Label,
        value: &ValueRef<'_>,
        annotations: &[Annotation],
        scope: &Scope,
    ) -> Result<()> {
        let (mut prefixes, value) = (Prefixes::default(), value.to_value());
        prefixes.keep(annotations)?;
        let text = prefixes.text(&value, scope)?;
        self.extend_tag(prefixes, annotations, scope)?;
        let start = self.out.len();
        write_text(&mut self.out, &text).map_err(|at| illegal_at(&text, at))?;
        self.close(label, start);
        Ok(())
    }

    /// Adds what `start` has beside the name to the tag that was just written.
    #[cold]
    fn annotate(&mut self, start: &Start<'_>) -> Result<()> {
        if start.label.is_none() {
            return Err(Error::unwritable(
                "XML has no element for the annotations of the top level",
            ));
        }
        self.extend_tag(Prefixes::default(), start.annotations, start.scope)?;
        match start.attributes {
            [] => Ok(()),
            all => append_attributes(&mut self.out, all),
        }
    }

    /// Adds attributes and declarations to the start tag that was just written.
    fn extend_tag(
        &mut self,
        mut prefixes: Prefixes<'_>,
        annotations: &[Annotation],
        scope: &Scope,
    ) -> Result<()> {
        self.out.pop();
        prefixes.keep(annotations)?;
        for annotation in annotations {
            let text = prefixes.attribute_text(annotation, scope)?;
            if !is_name(annotation.name.name()) || annotation.name.to_string() == "xmlns" {
                let name = Quoted(annotation.name.name());
                return Err(Error::unwritable(format!(
                    "{name} cannot be the name of an attribute"
                )));
            }
            self.out.push(b' ');
            self.out
                .extend_from_slice(prefixes.attribute_name(annotation, scope)?.as_bytes());
            write_attribute_value(&mut self.out, legal(&text)?);
        }
        for (prefix, namespace) in &prefixes.declared {
            declare_namespace(&mut self.out, prefix, legal(namespace)?);
        }
        self.out.push(b'>');
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, label: &Label, content_start: usize) {
        if self.out.len() == content_start {
            self.out.pop();
            self.out.extend_from_slice(b"/>");
        } else {
            label.xml_close.write(&mut self.out);
        }
    }

    fn verbatim(&mut self, bytes: &[u8]) {
        self.raw.push(self.out.len()..self.out.len() + bytes.len());
        self.out.extend_with_long(bytes);
    }
}

#[inline]
fn label_of<'l>(leaf: &Leaf<'l>) -> Result<&'l Label> {
    leaf.label
        .ok_or_else(|| Error::unwritable("XML has no value without a name"))
}

impl Sink for XmlSink {
    #[inline]
    fn erased(&mut self) -> &mut dyn AnySink {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node(&mut self, start: &Start<'_>, children: impl Content) -> Result<usize> {
        if let Some(label) = start.label {
            label.xml_open.write(&mut self.out);
        }
        if !(start.annotations.is_empty() && start.attributes.is_empty()) {
            self.annotate(start)?;
        }
        let opened = self.out.len();
        let count = children.write(self)?;
        if let Some(label) = start.label {
            self.close(label, opened);
        }
        Ok(count)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items(&mut self, _: &Label, _: usize, items: impl Content) -> Result<()> {
        items.write(self).map(drop)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaf(&mut self, leaf: Leaf<'_>) -> Result<()> {
        let (label, out) = (label_of(&leaf)?, &mut self.out);
        match *leaf.value {
            ValueRef::Bool(flag) => {
                label.xml_open.write(out);
                *out.room() = if flag { *b"true    " } else { *b"false   " };
                out.advance(5 - usize::from(flag));
            }
            ValueRef::Int(number) | ValueRef::Int64(number) => {
                label.xml_open.write(out);
                out.signed([], number, []);
            }
            ValueRef::Uint64(number) => {
                label.xml_open.write(out);
                out.unsigned([], number, []);
            }
            ValueRef::Decimal(number) => {
                label.xml_open.write(out);
                out.decimal([], number, []);
            }
            ValueRef::String(text)
            | ValueRef::Time(text)
            | ValueRef::Enum(&Variant { name: text, .. })
                if !text.is_empty() =>
            {
                label.xml_open.write(out);
                write_text(out, text).map_err(|at| illegal_at(text, at))?;
            }
            _ => return self.rarer_leaf(label, leaf.value, leaf.scope),
        }
        label.xml_close.write(out);
        Ok(())
    }

    fn annotated_leaf(&mut self, leaf: Leaf<'_>, annotations: &[Annotation]) -> Result<()> {
        let (label, before) = (label_of(&leaf)?, self.out.len());
        label.xml_open.write(&mut self.out);
        self.prefixed_text(label, leaf.value, annotations, leaf.scope)
            .inspect_err(|_| self.out.truncate(before))
    }

    fn raw_content(&mut self, start: &Start<'_>, raw: &Raw) -> Result<()> {
        let Start {
            label,
            annotations,
            scope,
            ..
        } = *start;
        let label =
            label.ok_or_else(|| Error::unwritable("XML has no content without an element"))?;
        let inherited = raw
            .inherited
            .iter()
            .map(|(prefix, namespace)| (prefix.to_string(), namespace.to_string()));
        let mut prefixes = Prefixes {
            declared: inherited.collect(),
            content: &raw.bytes,
        };
        let own = label.module;
        // The content needs another default namespace, so the element takes a prefix.
        let prefixed = (prefixes
            .namespace("")
            .is_some_and(|default| default != own.namespace))
        .then(|| {
            format!(
                "{}:{}",
                prefixes.declare(own.prefix, own.namespace),
                label.name
            )
        });
        match &prefixed {
            Some(name) => self.out.extend_from_slice(format!("<{name}>").as_bytes()),
            None => {
                prefixes.declared.retain(|(prefix, _)| !prefix.is_empty());
                label.xml_open.write(&mut self.out);
            }
        }
        self.extend_tag(prefixes, annotations, scope)?;
        let start = self.out.len();
        if raw.may_indent {
            self.out.extend_with_long(&raw.bytes);
        } else if !raw.bytes.is_empty() {
            self.verbatim(&raw.bytes);
        }
        match prefixed {
            Some(name) => self.out.extend_from_slice(format!("</{name}>").as_bytes()),
            None => self.close(label, start),
        }
        Ok(())
    }

    fn raw_node(&mut self, raw: &Raw) -> Result<()> {
        let mut lexer = Lexer::new(utf8(&raw.bytes)?, &raw.inherited)?;
        lexer.next("")?;
        let (name, rest) = raw.bytes.split_at(1 + lexer.tag.name.len());
        let mut element = Buffer::from(name.to_vec());
        for (prefix, namespace) in &raw.inherited {
            declare_namespace(&mut element, prefix, namespace);
        }
        element.extend_from_slice(rest);
        self.verbatim(&element);
        Ok(())
    }

    #[inline]
    fn mark(&self) -> Option<usize> {
        Some(self.out.len())
    }

    #[inline]
    fn rewind(&mut self, mark: usize) {
        self.out.truncate(mark);
    }
}
