//! The values in a document, as parsers that know no YANG see them.

use ciborium::Value;
use yang_runtime::Encoding;

/// Each value as text, with the name of its node without the module. Sorted.
pub fn values(bytes: &[u8]) -> Vec<(String, String)> {
    let mut all = Vec::new();
    match Encoding::detect(bytes) {
        Encoding::Json => of_tree("", &serde_json::from_slice(bytes).unwrap(), &mut all),
        Encoding::Cbor => of_tree("", &ciborium::from_reader(bytes).unwrap(), &mut all),
        _ => of_xml(str::from_utf8(bytes).unwrap(), &mut all),
    }
    all.sort();
    all
}

fn of_tree(name: &str, value: &Value, all: &mut Vec<(String, String)>) {
    let text = match value {
        Value::Map(members) if members.is_empty() => String::new(),
        Value::Map(members) => {
            for (key, value) in members {
                of_tree(
                    key.as_text().unwrap().rsplit(':').next().unwrap(),
                    value,
                    all,
                );
            }
            return;
        }
        Value::Array(items) => return items.iter().for_each(|item| of_tree(name, item, all)),
        Value::Text(text) => text.clone(),
        Value::Integer(number) => i128::from(*number).to_string(),
        Value::Bool(flag) => flag.to_string(),
        other => format!("{other:?}"),
    };
    all.push((name.into(), text));
}

/// Prefixes in a value are replaced by their namespaces.
fn of_xml(text: &str, all: &mut Vec<(String, String)>) {
    let document = roxmltree::Document::parse(text).unwrap();
    let elements = document.descendants().filter(|node| node.is_element());
    for element in elements.filter(|node| node.first_element_child().is_none()) {
        let text = element.text().unwrap_or_default().trim();
        let expand = |step: &str| {
            let qualified = step.split_once(':').and_then(|(prefix, name)| {
                Some(format!(
                    "{{{}}}{name}",
                    element.lookup_namespace_uri(Some(prefix))?
                ))
            });
            qualified.unwrap_or_else(|| step.into())
        };
        let steps: Vec<_> = text.split('/').map(expand).collect();
        all.push((element.tag_name().name().into(), steps.join("/")));
    }
}
