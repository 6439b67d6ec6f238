//! A subtree filter as it was written, in any encoding and without a schema.

use std::sync::Arc;

use ciborium::Value;
use yang_syntax::Order;

use crate::codec::anydata::untyped;
use crate::codec::text::utf8;
use crate::codec::xml::{Event, Lexer};
use crate::model::schema::{Module, Scope};
use crate::model::value::{Binary, Text, trim_space};
use crate::{AnyData, Encoding, Error, ErrorKind, Name, Result};

/// One node of the filter.
pub(crate) struct Pattern {
    /// Without module and namespace, it matches in every module.
    pub(crate) name: Name,
    pub(crate) attributes: Vec<(Name, Literal)>,
    /// What a content match node asks for.
    pub(crate) content: Option<Literal>,
    pub(crate) children: Vec<Pattern>,
}

/// A value whose type is not known yet.
pub(crate) struct Literal {
    pub(crate) text: String,
    /// In XML, the namespaces of the prefixes that it may use.
    pub(crate) prefixes: Option<Vec<(Text, Arc<str>)>>,
}

impl Pattern {
    pub(crate) fn names(&self, module: &Module, name: &str) -> bool {
        self.name.name() == name && is_in(&self.name, module)
    }
}

pub(crate) fn is_in(name: &Name, module: &Module) -> bool {
    match (name.namespace(), name.module()) {
        (Some(namespace), _) => namespace == module.namespace,
        (None, own) => own.is_none_or(|own| own == module.name),
    }
}

/// The top-level nodes of the filter.
pub(crate) fn parse(content: &AnyData) -> Result<Vec<Pattern>> {
    let scope = content.scope();
    let mut raw = content.as_bytes(&scope)?;
    // Only the schemas can say what CBOR's SIDs, enum values and decimals stand for.
    if raw.encoding == Encoding::Cbor {
        match content.in_encoding(Encoding::Json, &scope) {
            Ok(json) => raw = Arc::new(json),
            Err(error) if untyped::has_sid_deltas(&raw) => return Err(error),
            Err(_) => {}
        }
    }
    if raw.encoding == Encoding::Xml {
        let mut lexer = Lexer::new(utf8(&raw.bytes)?, &raw.inherited)?;
        let top = element(&mut lexer, &scope)?;
        return top.content.map_or(Ok(top.children), |_| Err(no_nodes()));
    }
    match untyped::parse(&raw, None, &scope)? {
        Value::Map(members) => object(&members, None).map(|(children, _)| children),
        _ => Err(no_nodes()),
    }
}

fn no_nodes() -> Error {
    Error::new(
        ErrorKind::Shape,
        "a subtree filter holds nodes, not a bare value",
    )
}

/// The lexer's current element. Its depth was checked when it was kept.
fn element(lexer: &mut Lexer<'_>, scope: &Scope) -> Result<Pattern> {
    let name_of = |namespace: Option<Arc<str>>, name| match namespace
        .filter(|namespace| !namespace.is_empty())
    {
        Some(namespace) => scope.name_in_namespace(namespace, name),
        None => Name::from_parts(None, None, name),
    };
    let (own, mut text, mut children) = (lexer.tag, String::new(), Vec::new());
    let (prefix, name) = own.split();
    let name = name_of(lexer.bindings.shared_namespace(prefix), name);
    let attributes = std::mem::take(&mut lexer.attributes).into_iter();
    let attributes = attributes
        .map(|attribute| {
            (
                name_of(attribute.namespace, attribute.name),
                xml_literal(&attribute.value, lexer),
            )
        })
        .collect();
    loop {
        let (characters, event) = lexer.next_in(&own)?;
        text += &characters;
        if event == Event::End {
            break;
        }
        let tag = lexer.tag;
        children.push(element(lexer, scope)?);
        lexer.leave(&tag);
    }
    let text = trim_space(&text);
    if !text.is_empty() && !children.is_empty() {
        let reason = format!("{:.100} has both text and elements", own.name);
        return Err(Error::new(ErrorKind::Shape, reason));
    }
    Ok(Pattern {
        name,
        attributes,
        content: (!text.is_empty()).then(|| xml_literal(text, lexer)),
        children,
    })
}

fn xml_literal(text: &str, lexer: &Lexer<'_>) -> Literal {
    let is_name =
        |character: char| character.is_alphanumeric() || matches!(character, '-' | '_' | '.');
    let before_colons = text.rsplit(':').skip(1);
    let mut prefixes: Vec<_> = before_colons
        .filter_map(|before| before.rsplit(|character| !is_name(character)).next())
        .chain([""])
        .collect();
    prefixes.order();
    prefixes.dedup();
    let bound = |prefix: &str| Some((prefix.into(), lexer.bindings.shared_namespace(prefix)?));
    Literal {
        text: text.into(),
        prefixes: Some(prefixes.into_iter().filter_map(bound).collect()),
    }
}

type Attributes = Vec<(Name, Literal)>;

/// The children of a JSON or CBOR object in `module`, and its own annotations.
fn object(members: &[(Value, Value)], module: Option<&str>) -> Result<(Vec<Pattern>, Attributes)> {
    let mut beside = foldhash::HashMap::default();
    for (key, value) in members {
        beside.extend(
            key.as_text()
                .and_then(|key| Some((key.strip_prefix('@')?, value))),
        );
    }
    let mut children = Vec::new();
    for (key, value) in members {
        let Some(text) = key.as_text() else {
            let reason = "a subtree filter has SIDs below a name";
            return Err(Error::new(ErrorKind::Shape, reason));
        };
        if text.starts_with('@') {
            continue;
        }
        let (module, name) = text
            .split_once(':')
            .map_or((module, text), |(module, name)| (Some(module), name));
        let items = match value {
            Value::Array(items) if items.is_empty() => &[Value::Null],
            Value::Array(items) => &items[..],
            single => std::slice::from_ref(single),
        };
        for (position, item) in items.iter().enumerate() {
            let notes = beside.get(text).and_then(|&notes| match notes {
                Value::Array(each) => each.get(position),
                one => Some(one),
            });
            let (inner, mut attributes) = match item {
                Value::Map(members) => object(members, module)?,
                _ => Default::default(),
            };
            attributes.extend(annotations(notes)?);
            children.push(Pattern {
                name: Name::from_parts(module, None, name),
                attributes,
                content: literal(item)?.filter(|content| !content.text.is_empty()),
                children: inner,
            });
        }
    }
    Ok((children, annotations(beside.get("").copied())?))
}

fn annotations(object: Option<&Value>) -> Result<Attributes> {
    let mut found = Vec::new();
    for (key, value) in object.and_then(Value::as_map).into_iter().flatten() {
        let name = Name::from_json(key.as_text().unwrap_or_default());
        let empty = || Literal {
            text: String::new(),
            prefixes: None,
        };
        found.push((name, literal(value)?.unwrap_or_else(empty)));
    }
    Ok(found)
}

fn literal(value: &Value) -> Result<Option<Literal>> {
    let text = match value {
        Value::Null | Value::Map(_) => return Ok(None),
        Value::Array(items) if matches!(items[..], [Value::Null]) => return Ok(None),
        Value::Text(text) => text.clone(),
        Value::Bool(flag) => flag.to_string(),
        Value::Integer(number) => i128::from(*number).to_string(),
        Value::Float(number) => number.to_string(),
        Value::Bytes(bytes) => Binary::from(bytes.clone()).to_string(),
        Value::Tag(_, inner) if inner.is_text() => return literal(inner),
        _ => {
            let reason = "a subtree filter has a value that cannot be matched without its type";
            return Err(Error::new(ErrorKind::Shape, reason));
        }
    };
    Ok(Some(Literal {
        text,
        prefixes: None,
    }))
}
