use yang_schema::Error;
use yang_schema::schema::{Node, NodeId, Schema};
use yang_schema::{Compiled, Root, Settings, compile};

/// A YANG 1.1 module whose prefix is its name. The body starts on line 2.
pub fn module(name: &str, body: &str) -> String {
    format!(
        "module {name} {{ yang-version 1.1; namespace \"urn:{name}\"; prefix {name};\n{body}\n}}\n"
    )
}

/// Settings with modules in memory, each given as its name and body.
pub fn settings(roots: &[&str], modules: &[(&str, &str)]) -> Settings {
    let source = |&(name, body): &(&str, &str)| (format!("{name}.yang"), module(name, body));
    Settings {
        sources: modules.iter().map(source).collect(),
        roots: roots.iter().map(|root| Root::from_argument(root)).collect(),
        ..Settings::default()
    }
}

/// Compiles the module `m` with this body.
pub fn compile_body(body: &str) -> Result<Compiled, Error> {
    compile(&settings(&["m"], &[("m", body)]))
}

pub fn schema_of(body: &str) -> Schema {
    compile_body(body).unwrap().schema
}

/// The printed error for the module `m` with this body.
pub fn error_of(body: &str) -> String {
    refusal(&settings(&["m"], &[("m", body)]))
}

pub fn refusal(settings: &Settings) -> String {
    match compile(settings) {
        Ok(_) => panic!("the modules were accepted"),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
pub fn assert_has(text: &str, fragment: &str) {
    assert!(text.contains(fragment), "no `{fragment}` in:\n{text}");
}

/// Every node that can be reached, in schema order.
pub fn nodes(schema: &Schema) -> Vec<NodeId> {
    let tops = schema.modules.iter().flat_map(|module| &module.children);
    let mut pending: Vec<NodeId> = tops.rev().copied().collect();
    let mut found = Vec::new();
    while let Some(id) = pending.pop() {
        found.push(id);
        pending.extend(schema[id].children.iter().rev());
    }
    found
}

pub fn paths(schema: &Schema) -> Vec<String> {
    nodes(schema)
        .into_iter()
        .map(|id| schema.path(id))
        .collect()
}

#[track_caller]
pub fn node<'s>(schema: &'s Schema, path: &str) -> &'s Node {
    let found = nodes(schema)
        .into_iter()
        .find(|&id| schema.path(id) == path);
    &schema[found.unwrap_or_else(|| panic!("no {path} in {:?}", paths(schema)))]
}
