//! Writes XML. Each element's namespace is the default one, declared where the module changes.

use std::borrow::Cow;
use std::ops::Range;

use yang_syntax::Quoted;

use super::{Lexer, declare_namespace, indent, is_name, write_attribute_value, write_text};
use crate::codec::sink::legal;
use crate::codec::text::utf8;
use crate::codec::{Buffer, Leaf, Sink, instance_id, unknown_module};
use crate::model::schema::namespaces::XmlText;
use crate::model::schema::{Identity, Label, Module, Scope, Variant};
use crate::model::tree::attributes::{WITH_DEFAULTS, is_attribute};
use crate::model::tree::{Annotation, LeafRef, Raw};
use crate::model::value::scan::run_length;
use crate::model::value::{Value, XML_NAMESPACE, XMLNS_NAMESPACE};
use crate::{Encoding, Error, Name, Result};

pub(crate) struct XmlSink {
    out: Buffer,
    /// What was written as it came, where indenting could change the text.
    raw: Vec<Range<usize>>,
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
                // The prefix of an attribute's own name is only a wish.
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

/// Declares the identity's prefix in the start tag that `out` ends with, and writes its name.
#[inline(never)]
fn write_identity(out: &mut Buffer, identity: &Identity) {
    let Module {
        prefix, namespace, ..
    } = identity.module;
    out.pop();
    declare_namespace(out, prefix, namespace);
    out.enclose(*b">", prefix.as_bytes(), *b":");
    out.extend_from_slice(identity.name.as_bytes());
}

impl XmlSink {
    pub(crate) fn new(out: Buffer) -> Self {
        Self {
            out,
            raw: Vec::new(),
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
        self.out.extend_from_slice(bytes);
    }
}

impl Sink for XmlSink {
    const ENCODING: Encoding = Encoding::Xml;

    #[inline]
    fn out(&mut self) -> &mut Buffer {
        &mut self.out
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, _: &Label, _: Option<i64>) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_node(
        &mut self,
        label: Option<&Label>,
        annotations: &[Annotation],
        scope: &Scope,
    ) -> Result<usize> {
        if let Some(label) = label {
            label.xml_open.write(&mut self.out);
        }
        match (annotations, label) {
            ([], _) => {}
            (_, Some(_)) => self.extend_tag(Prefixes::default(), annotations, scope)?,
            (_, None) => {
                return Err(Error::unwritable(
                    "XML has no element for the annotations of the top level",
                ));
            }
        }
        Ok(self.out.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_node(&mut self, label: Option<&Label>, opened: usize, _: usize) {
        if let Some(label) = label {
            self.close(label, opened);
        }
    }

    #[inline]
    fn open_items(&mut self, _: usize) {}

    #[inline]
    fn close_items(&mut self) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_leaf(&mut self, label: &Label, value: LeafRef<'_>, _: &Scope) -> bool {
        let (start, out) = (self.out.len(), &mut self.out);
        let is_plain = |text: &str| {
            !text.is_empty() && run_length::<true, 3>(text.as_bytes(), *b"<>&") == text.len()
        };
        label.xml_open.write(out);
        match value {
            LeafRef::Int(number) => out.integer([], number, []),
            LeafRef::Uint64(number) => out.digits([], number, []),
            LeafRef::Bool(true) => out.extend_from_slice(b"true"),
            LeafRef::Bool(false) => out.extend_from_slice(b"false"),
            LeafRef::Time(text) => out.extend_from_slice(text.as_bytes()),
            LeafRef::String(text) | LeafRef::Enum(&Variant { name: text, .. })
                if is_plain(text) =>
            {
                out.extend_from_slice(text.as_bytes());
            }
            LeafRef::Identity(identity) if !is_reserved(identity.module.prefix) => {
                write_identity(out, identity);
            }
            _ => {
                out.truncate(start);
                return false;
            }
        }
        label.xml_close.write(out);
        true
    }

    fn leaf(&mut self, leaf: &Leaf<'_>) -> Result<()> {
        let label = leaf
            .label
            .ok_or_else(|| Error::unwritable("XML has no value without a name"))?;
        let plain = LeafRef::of(leaf.value).filter(|_| leaf.annotations.is_empty());
        if plain.is_some_and(|value| self.plain_leaf(label, value, leaf.scope)) {
            return Ok(());
        }
        label.xml_open.write(&mut self.out);
        let mut prefixes = Prefixes::default();
        prefixes.keep(leaf.annotations)?;
        let text = prefixes.text(leaf.value, leaf.scope)?;
        self.extend_tag(prefixes, leaf.annotations, leaf.scope)?;
        let start = self.out.len();
        write_text(&mut self.out, legal(&text)?);
        self.close(label, start);
        Ok(())
    }

    fn raw_content(
        &mut self,
        label: Option<&Label>,
        annotations: &[Annotation],
        raw: &Raw,
        scope: &Scope,
    ) -> Result<()> {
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
        if !raw.bytes.is_empty() {
            self.verbatim(&raw.bytes);
        }
        match prefixed {
            Some(name) => self.out.extend_from_slice(format!("</{name}>").as_bytes()),
            None => self.close(label, start),
        }
        Ok(())
    }

    fn raw_key(&mut self, _: &Name, _: Option<i64>) {}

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

    fn finish(&mut self, start: usize, spaces: usize) {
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
}
