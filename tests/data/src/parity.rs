//! All that can be observed of a document or a schema, as lines of text. Generated types and a
//! loaded schema must give the same.

use yang_runtime::view::{SchemaNode, ValueType};
use yang_runtime::{Defaults, Document, Error, ReadOptions, Result, Schema, WriteOptions};

/// What reading `bytes` as a `T` gives: the verdict, the warnings, and then as for [`observe`].
pub fn outcome<T: Document>(
    bytes: &[u8],
    options: &ReadOptions,
    schemas: &[&'static Schema],
) -> Vec<String> {
    let options = schemas
        .iter()
        .fold(options.clone(), |options, schema| options.schema(schema));
    match T::decode(bytes, &options) {
        Ok(read) => {
            let warnings = read
                .warnings
                .iter()
                .map(|warning| format!("{:?} {warning}", warning.kind()));
            warnings.chain(observe(&read.value, schemas)).collect()
        }
        Err(error) => vec![verdict(Err(error))],
    }
}

/// The bytes of each form, the faults that validation finds, and each node with its value.
pub fn observe<T: Document>(document: &T, schemas: &[&'static Schema]) -> Vec<String> {
    let forms = [
        WriteOptions::xml(),
        WriteOptions::json(),
        WriteOptions::cbor(),
        WriteOptions::cbor_sid(),
        WriteOptions::json().defaults(Defaults::ReportAll),
        WriteOptions::json().defaults(Defaults::Trim),
    ];
    let written = forms.map(|form| {
        let mut bytes = Vec::new();
        let form = schemas
            .iter()
            .fold(form, |form, schema| form.schema(schema));
        let outcome = verdict(document.encode(&mut bytes, &form));
        format!("{outcome} {}", bytes.escape_ascii())
    });
    let verdicts = [document.validate(), document.validate_config()].map(verdict);
    let valued = document.walk().filter(|node| node.value().is_some());
    let leaves = valued.map(|node| format!("{} {:?}", node.path(), node.value()));
    written.into_iter().chain(verdicts).chain(leaves).collect()
}

/// Each fault with its kind and tags.
pub fn verdict(outcome: Result<()>) -> String {
    let describe = |fault: &Error| {
        let (kind, tag, app_tag) = (fault.kind(), fault.error_tag(), fault.error_app_tag());
        format!("{kind:?} {tag} {app_tag:?} {fault}\n")
    };
    outcome.map_or_else(
        |error| error.faults().map(describe).collect(),
        |()| "ok".into(),
    )
}

/// Each node of the datastore and of each message, with all that the view says of it.
pub fn outline(schema: &'static Schema) -> Vec<String> {
    let mut messages = Vec::from_iter(
        schema
            .messages()
            .map(|(path, node)| (path.to_string(), node)),
    );
    messages.sort_by_key(|(path, node)| (path.clone(), format!("{node:?}")));
    let mut pending = [
        Vec::from_iter(schema.datastore().map(|top| (String::new(), top))),
        messages,
    ]
    .concat();
    let mut lines = Vec::from_iter(schema.modules().iter().map(|module| format!("{module:?}")));
    while let Some((path, node)) = pending.pop() {
        lines.push(format!("{path} {}", facts(node)));
        pending.extend(
            node.children()
                .map(|child| (format!("{path}/{}", child.name()), child)),
        );
    }
    lines
}

fn facts(node: SchemaNode) -> String {
    let flags = [
        node.is_config(),
        node.is_key(),
        node.is_mandatory(),
        node.has_presence(),
        node.is_user_ordered(),
    ];
    let (cases, ty) = (
        Vec::from_iter(node.cases()),
        node.value_type().map(type_facts),
    );
    format!(
        "{node:?} {flags:?} {cases:?} {:?} {:?} {ty:?}",
        node.defaults(),
        node.units()
    )
}

fn type_facts(ty: ValueType) -> String {
    let (names, members) = (
        Vec::from_iter(ty.names()),
        Vec::from_iter(ty.members().map(type_facts)),
    );
    format!(
        "{ty} {} {:?} {:?} {names:?} {members:?}",
        ty.builtin(),
        ty.fraction_digits(),
        ty.leafref()
    )
}

/// The first line in which the two differ.
pub fn difference(generated: &[String], loaded: &[String]) -> Option<String> {
    let at =
        (0..generated.len().max(loaded.len())).find(|&at| generated.get(at) != loaded.get(at))?;
    let [generated, loaded] =
        [generated, loaded].map(|lines| lines.get(at).map_or("nothing", String::as_str));
    let same = generated
        .chars()
        .zip(loaded.chars())
        .take_while(|(a, b)| a == b)
        .count();
    let [generated, loaded] = [generated, loaded]
        .map(|line| String::from_iter(line.chars().skip(same.saturating_sub(200)).take(400)));
    Some(format!(
        "line {at}\ngenerated: {generated}\n   loaded: {loaded}"
    ))
}
