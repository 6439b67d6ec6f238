//! Raw data as a parser without a schema sees it: to compare it, and to guess its other encodings.
//!
//! `ciborium::Value` serves as the tree for all three, as it keeps order and repeated names.

use ciborium::Value;
use yang_syntax::Order;

use super::join;
use crate::codec::Buffer;
use crate::codec::cbor::tag;
use crate::codec::text::utf8;
use crate::codec::xml::{Event, Lexer, declare_namespace, is_name, write_text};
use crate::model::schema::{Label, Module, Scope};
use crate::model::tree::{Raw, RawNode};
use crate::model::value::{Binary, XML_NAMESPACE, XMLNS_NAMESPACE, illegal_character, trim_space};
use crate::{Encoding, Error, Name, Result};

/// The name of the text of an XML element that has children or attributes too.
const TEXT: &str = "#text";

pub(crate) fn parse(raw: &Raw, parent: Option<&Module>, scope: &Scope) -> Result<Value> {
    let unfit = |fault: &dyn std::fmt::Display| {
        Error::unwritable(format!(
            "this cannot be converted without a schema: {fault}"
        ))
    };
    match raw.encoding {
        Encoding::Json => json_tree(&raw.bytes).map_err(|fault| unfit(&fault)),
        Encoding::Cbor => ciborium::from_reader(&*raw.bytes).map_err(|fault| unfit(&fault)),
        Encoding::Xml => {
            let mut lexer = Lexer::new(utf8(&raw.bytes)?, &raw.inherited)?;
            element(&mut lexer, parent.map_or("", Module::namespace), scope)
        }
    }
}

/// serde_json stops at half our depth limit. Deeper bytes than ours can only be a program's own.
fn json_tree(bytes: &[u8]) -> serde_json::Result<Value> {
    let mut parser = serde_json::Deserializer::from_slice(bytes);
    parser.disable_recursion_limit();
    serde::Deserialize::deserialize(&mut parser)
}

/// The content of the lexer's current element, which is in `namespace`. Its depth was checked
/// when it was kept.
fn element(lexer: &mut Lexer<'_>, namespace: &str, scope: &Scope) -> Result<Value> {
    let qualified = |namespace: &str, name: &str| {
        let module = scope
            .module_with_namespace(namespace)
            .map_or(namespace, |module| module.name);
        format!("{module}:{name}")
    };
    let mut children = Vec::<(String, Vec<Value>)>::new();
    for attribute in std::mem::take(&mut lexer.attributes) {
        let name = attribute
            .namespace
            .map_or(attribute.name.into(), |own| qualified(&own, attribute.name));
        children.push((
            format!("@{name}"),
            vec![Value::Text(attribute.value.into())],
        ));
    }
    let (own, mut text, mut positions) = (lexer.tag, String::new(), foldhash::HashMap::default());
    loop {
        let (characters, event) = lexer.next_in(&own)?;
        text += &characters;
        if event == Event::End {
            break;
        }
        let (tag, (prefix, name)) = (lexer.tag, lexer.tag.split());
        let inner = lexer.bindings.shared_namespace(prefix).unwrap_or_default();
        let name = if *inner == *namespace {
            name.into()
        } else {
            qualified(&inner, name)
        };
        let at = *positions.entry(name.clone()).or_insert(children.len());
        children.resize_with(children.len().max(at + 1), || (name.clone(), Vec::new()));
        children[at].1.push(element(lexer, &inner, scope)?);
        lexer.leave(&tag);
    }
    if children.is_empty() {
        return Ok(Value::Text(text));
    }
    if !trim_space(&text).is_empty() {
        children.push((TEXT.into(), vec![Value::Text(text)]));
    }
    let member = |(name, mut values): (String, Vec<Value>)| {
        (
            Value::Text(name),
            if values.len() == 1 {
                values.remove(0)
            } else {
                Value::Array(values)
            },
        )
    };
    Ok(Value::Map(children.into_iter().map(member).collect()))
}

/// Whether both have the same encoding and data, the order of members aside.
pub(crate) fn same_data(a: &Raw, b: &Raw) -> bool {
    let tree = |raw| parse(raw, None, &Scope::default()).ok().map(comparable);
    a.encoding == b.encoding
        && (a.sid == b.sid || !has_sid_deltas(a))
        && tree(a).is_some_and(|tree_of_a| Some(tree_of_a) == tree(b))
}

/// Whether both have the same names and values, in any encodings. XML's values are all text.
pub(super) fn same_nodes(a: &Raw, b: &Raw, scope: &Scope) -> bool {
    let tree = |raw: &Raw| {
        let mut members = parse(raw, None, scope).ok()?.into_map().ok()?;
        for (key, _) in &mut members {
            // A key at the top has its meaning from the node around it.
            *key = match (&*key, raw.module) {
                (Value::Text(name), Some(module)) if !name.contains(':') => {
                    format!("{}:{name}", module.name).into()
                }
                (Value::Text(_), _) => continue,
                (Value::Integer(delta), _) => (i128::from(*delta) + i128::from(raw.sid)).into(),
                (Value::Tag(tag::ABSOLUTE_SID, sid), _) => (**sid).clone(),
                _ => return None,
            };
        }
        Some(comparable(Value::Map(members)))
    };
    tree(a).is_some_and(|tree_of_a| Some(tree_of_a) == tree(b))
}

/// Bytes that are equal for equal data. As a `Value`, NaN would differ from itself.
fn comparable(value: Value) -> Vec<u8> {
    cbor_bytes(&sorted(value))
}

fn sorted(value: Value) -> Value {
    match value {
        Value::Array(items) => Value::Array(items.into_iter().map(sorted).collect()),
        Value::Map(members) => {
            let mut members: Vec<_> = members
                .into_iter()
                .map(|(key, value)| (key, sorted(value)))
                .collect();
            members.order_by(|(key, _)| cbor_bytes(key));
            Value::Map(members)
        }
        other => other,
    }
}

fn has_top_key(raw: &Raw, test: impl Fn(&Value) -> bool) -> bool {
    match parse(raw, None, &raw.scope) {
        Ok(Value::Map(members)) => members.iter().any(|(key, _)| test(key)),
        Ok(_) => false,
        Err(_) => true,
    }
}

/// Whether its meaning depends on the SID of its key.
pub(crate) fn has_sid_deltas(raw: &Raw) -> bool {
    raw.encoding == Encoding::Cbor && has_top_key(raw, Value::is_integer)
}

/// Whether its meaning depends on the module of the node around it.
pub(crate) fn has_bare_names(raw: &Raw) -> bool {
    has_top_key(raw, |key| {
        key.as_text().is_some_and(|name| !name.contains(':'))
    })
}

pub(super) fn cbor_bytes(value: &Value) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).expect("a Vec takes any CBOR value");
    bytes
}

/// Converts an anyxml value that holds no nodes, where that needs no guess: text between any two
/// encodings, and what both JSON and CBOR have between those. An object at the top would be nodes.
pub(crate) fn convert_plain(raw: &Raw, to: Encoding) -> Option<Raw> {
    let mut value = parse(raw, None, &raw.scope).ok()?;
    let has_prefixes = raw.inherited.iter().any(|(prefix, _)| !prefix.is_empty());
    let is_exact = match (raw.encoding, to) {
        (_, Encoding::Xml) => value.is_text(),
        (Encoding::Json, _) => {
            !value.is_map() && make_exact(&mut value, &mut json_numbers(utf8(&raw.bytes).ok()?))
        }
        _ => !value.is_map() && !has_prefixes && make_exact(&mut value, &mut std::iter::empty()),
    };
    is_exact.then(|| print(&value, to, "", &raw.scope).ok())?
}

/// Whether JSON and CBOR both have `value`. If it came in JSON, `numbers` has the text of its
/// numbers, from which each float gets its last digit: serde_json may round that wrongly.
fn make_exact(value: &mut Value, numbers: &mut dyn Iterator<Item = &str>) -> bool {
    match value {
        Value::Array(items) => items.iter_mut().all(|item| make_exact(item, numbers)),
        Value::Map(members) => {
            (members.iter_mut()).all(|(key, inner)| key.is_text() && make_exact(inner, numbers))
        }
        Value::Integer(number) => {
            numbers.next().is_some()
                || i64::try_from(*number).is_ok()
                || u64::try_from(*number).is_ok()
        }
        Value::Float(number) => match numbers.next() {
            // An integer of more than 64 bits would lose digits.
            Some(text) if text != "-0" && !text.contains(['.', 'e', 'E']) => false,
            Some(text) => text.parse().map(|exact| *number = exact).is_ok(),
            None => number.is_finite(),
        },
        other => other.is_text() || other.is_bool() || other.is_null(),
    }
}

/// The numbers in well-formed JSON, in order.
fn json_numbers(text: &str) -> impl Iterator<Item = &str> {
    let (mut in_string, mut is_escaped) = (false, false);
    let words = text.split(move |character: char| {
        in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        in_string || !(character.is_ascii_alphanumeric() || matches!(character, '+' | '-' | '.'))
    });
    words.filter(|word| word.starts_with(|first: char| first == '-' || first.is_ascii_digit()))
}

/// A guess at anydata in another encoding.
pub(crate) fn convert_lossy(raw: &Raw, to: Encoding, scope: &Scope) -> Result<Raw> {
    print(
        &parse(raw, None, scope)?,
        to,
        raw.module.map_or("", Module::namespace),
        scope,
    )
}

/// A guess at the kept children of a node of the module `parent`.
pub(crate) fn convert_nodes_lossy(
    nodes: &[&RawNode],
    to: Encoding,
    parent: Option<&Module>,
    scope: &Scope,
) -> Result<Vec<RawNode>> {
    let members = parse(&join(nodes)?, parent, scope)?
        .into_map()
        .unwrap_or_default();
    let namespace = parent.map_or("", Module::namespace);
    let mut converted = Vec::new();
    for (key, value) in members {
        let name = key_text(&key);
        let values = match value {
            Value::Array(items) if to == Encoding::Xml => items,
            value => vec![value],
        };
        for value in values {
            let value = if to == Encoding::Xml {
                one_element(key.clone(), value)
            } else {
                value
            };
            converted.push(RawNode {
                type_mounted: None,
                name: Name::from_json(&name),
                raw: print(&value, to, namespace, scope)?,
                is_entry: false,
            });
        }
    }
    Ok(converted)
}

/// A guess at one kept entry of the list with this label.
pub(crate) fn convert_entry_lossy(
    entry: &RawNode,
    to: Encoding,
    label: &Label,
    scope: &Scope,
) -> Result<Raw> {
    let mut value = parse(&entry.raw, Some(label.module), scope)?;
    if let (Encoding::Xml, Value::Map(element)) = (entry.raw.encoding, &mut value) {
        value = element.pop().map_or(Value::Null, |(_, content)| content);
    }
    if to == Encoding::Xml {
        value = one_element(label.name.into(), value);
    }
    print(&value, to, label.module.namespace, scope)
}

/// What prints as exactly one XML element, even if `content` is an array.
fn one_element(name: Value, content: Value) -> Value {
    Value::Map(vec![(name, Value::Array(vec![content]))])
}

/// In XML, unqualified names at the top get `namespace`.
fn print(value: &Value, to: Encoding, namespace: &str, scope: &Scope) -> Result<Raw> {
    let bytes = match to {
        Encoding::Cbor => cbor_bytes(value),
        Encoding::Json => json_bytes(value),
        Encoding::Xml => {
            let mut out = Buffer::default();
            write_xml(&mut out, value, namespace, true, scope)?;
            out.into()
        }
    };
    Ok(Raw::standalone(to, bytes, scope.clone()))
}

fn json_bytes(value: &Value) -> Vec<u8> {
    fn jsonable(value: &Value) -> Value {
        match value {
            Value::Bytes(bytes) => Value::Text(Binary(bytes.clone()).to_string()),
            Value::Tag(_, inner) => jsonable(inner),
            Value::Array(items) => Value::Array(items.iter().map(jsonable).collect()),
            Value::Map(members) => Value::Map(
                members
                    .iter()
                    .map(|(key, value)| (key_text(key).into(), jsonable(value)))
                    .collect(),
            ),
            other => other.clone(),
        }
    }
    serde_json::to_vec(&jsonable(value)).expect("JSON has each value that is left")
}

fn key_text(key: &Value) -> String {
    match key {
        Value::Tag(_, inner) => key_text(inner),
        // As JSON, each key inside a key would double the escapes.
        Value::Map(_) | Value::Array(_) => Binary(cbor_bytes(key)).to_string(),
        scalar => scalar_text(scalar),
    }
}

fn scalar_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::Text(text) => text.clone(),
        Value::Tag(_, inner) => scalar_text(inner),
        Value::Bytes(bytes) => Binary(bytes.clone()).to_string(),
        other => String::from_utf8_lossy(&json_bytes(other)).into(),
    }
}

fn write_xml(
    out: &mut Buffer,
    value: &Value,
    namespace: &str,
    is_top: bool,
    scope: &Scope,
) -> Result<()> {
    let legal = |text: &str| match illegal_character(text) {
        Some(character) => Err(Error::unwritable(format!(
            "XML cannot hold the character U+{:04X}",
            character as u32
        ))),
        None => Ok(()),
    };
    let Value::Map(members) = value else {
        let text = scalar_text(value);
        return write_text(out, &text).or_else(|_| legal(&text));
    };
    for (key, value) in members {
        let key = key_text(key);
        let (module, name) = key
            .rsplit_once(':')
            .map_or((None, &*key), |(module, name)| (Some(module), name));
        if !is_name(name) {
            return Err(Error::unwritable(format!(
                "{} is not an XML name",
                yang_syntax::Quoted(&key)
            )));
        }
        let own = module.map_or(namespace, |module| {
            scope.module(module).map_or(module, |known| known.namespace)
        });
        legal(own)?;
        if [XML_NAMESPACE, XMLNS_NAMESPACE].contains(&own) {
            let reason = format!("XML reserves the namespace {own}");
            return Err(Error::unwritable(reason));
        }
        for item in value
            .as_array()
            .map_or(std::slice::from_ref(value), Vec::as_slice)
        {
            out.extend_from_slice(format!("<{name}").as_bytes());
            if is_top || own != namespace {
                declare_namespace(out, "", own);
            }
            out.push(b'>');
            write_xml(out, item, own, false, scope)?;
            out.extend_from_slice(format!("</{name}>").as_bytes());
        }
    }
    Ok(())
}
