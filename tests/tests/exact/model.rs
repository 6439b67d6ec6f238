//! Data that knows its own form in each encoding, without the runtime's help.

use ciborium::Value as Cbor;
use serde_json::Value as Json;

#[derive(Clone, Debug)]
pub enum Data {
    /// The text is XML's, with module names as prefixes.
    Leaf(Json, Cbor, String),
    /// In schema order, by their JSON names.
    Node(Vec<(&'static str, Data)>),
    Items(Vec<Data>),
}

/// An element's module and name, and its text or children.
#[derive(Debug, PartialEq)]
pub struct Element(String, String, Vec<Element>);

impl Data {
    pub fn json(&self) -> Json {
        match self {
            Self::Leaf(json, ..) => json.clone(),
            Self::Node(children) => children
                .iter()
                .map(|(name, child)| (*name, child.json()))
                .collect(),
            Self::Items(items) => items.iter().map(Self::json).collect(),
        }
    }

    /// Unlike serde_json's map, this keeps order and repeated names.
    pub fn json_text(&self) -> String {
        match self {
            Self::Leaf(json, ..) => json.to_string(),
            Self::Node(children) => {
                let members = children
                    .iter()
                    .map(|(name, child)| format!("{name:?}:{}", child.json_text()));
                format!("{{{}}}", Vec::from_iter(members).join(","))
            }
            Self::Items(items) => format!(
                "[{}]",
                Vec::from_iter(items.iter().map(Self::json_text)).join(",")
            ),
        }
    }

    pub fn cbor(&self) -> Cbor {
        match self {
            Self::Leaf(_, cbor, _) => cbor.clone(),
            Self::Node(children) => Cbor::Map(
                children
                    .iter()
                    .map(|(name, child)| ((*name).into(), child.cbor()))
                    .collect(),
            ),
            Self::Items(items) => Cbor::Array(items.iter().map(Self::cbor).collect()),
        }
    }

    /// The children of this node of `module`.
    pub fn elements(&self, module: &str) -> Vec<Element> {
        let Self::Node(children) = self else {
            return Vec::new();
        };
        let mut elements = Vec::new();
        for (name, child) in children {
            let (module, name) = name.split_once(':').unwrap_or((module, name));
            let items = match child {
                Self::Items(items) => items,
                one => std::slice::from_ref(one),
            };
            for item in items {
                let text = if let Self::Leaf(.., text) = item {
                    text
                } else {
                    ""
                };
                elements.push(Element(
                    format!("{module}:{name}"),
                    text.into(),
                    item.elements(module),
                ));
            }
        }
        elements
    }
}

/// The same from roxmltree.
pub fn parsed_elements(parent: roxmltree::Node) -> Vec<Element> {
    let module = |namespace: &str| match namespace {
        "urn:example:lab" => "lab",
        "urn:example:lab-annex?a=1&b=2" => "lab-annex",
        other => panic!("the namespace {other}"),
    };
    let convert = |element: roxmltree::Node| {
        let (tag, children) = (element.tag_name(), parsed_elements(element));
        let mut text = element
            .text()
            .filter(|_| children.is_empty())
            .unwrap_or_default()
            .to_owned();
        // Only an identity has a prefix that is no module name.
        if let Some((name, namespace)) = text
            .strip_prefix("l:")
            .zip(element.lookup_namespace_uri(Some("l")))
        {
            text = format!("{}:{name}", module(namespace));
        }
        Element(
            format!("{}:{}", module(tag.namespace().unwrap()), tag.name()),
            text,
            children,
        )
    };
    parent
        .children()
        .filter(|node| node.is_element())
        .map(convert)
        .collect()
}
