//! What to do about a fault.

use yang_cli::modules::names::{find, is_module};
use yang_cli::modules::{Modules, Schemas};
use yang_models::detect::ModuleId;
use yang_runtime::view::{BuiltinType, SchemaNode, ValueType};
use yang_runtime::{Error, ErrorKind, Path, PathStep, Schema};
use yang_schema::likely_meant;

/// What the library's messages say to a programmer, and the same for a user of the command.
const WORDINGS: [(&str, &str); 4] = [
    ("`WriteOptions::lossy`", "--lossy"),
    ("`ReadOptions::max_depth`", "256 levels"),
    ("the generator has an option", "--pattern-anchors is"),
    ("as a `Resource`", "with --at"),
];

pub fn in_own_words(reason: &str) -> String {
    let reworded = |reason: String, (from, to): &(&str, &str)| reason.replace(from, to);
    WORDINGS.iter().fold(reason.to_owned(), reworded)
}

/// Lines of help. `marked` is the text at the fault.
pub fn on(fault: &Error, marked: &str, schemas: &Schemas, modules: &Modules) -> Vec<String> {
    let advisor = Advisor { schemas, modules };
    match fault.kind() {
        ErrorKind::UnknownNode => advisor.on_unknown_node(fault.path()),
        ErrorKind::InvalidValue => advisor.on_value(fault, marked),
        ErrorKind::Unwritable if !fault.reason().contains("lossy") => {
            vec!["give the modules with -p; --lossy guesses without them, and leaves out what the format cannot hold".into()]
        }
        _ => Vec::new(),
    }
}

struct Advisor<'a> {
    schemas: &'a Schemas,
    modules: &'a Modules,
}

impl Advisor<'_> {
    fn on_unknown_node(&self, path: &str) -> Vec<String> {
        let (parent, module, name) = match path
            .rsplit_once("/{")
            .and_then(|(parent, rest)| Some((parent, rest.split_once('}')?)))
        {
            Some((parent, (namespace, name))) => {
                (parent, Some(ModuleId::Namespace(namespace.into())), name)
            }
            None => {
                let (parent, step) = path.rsplit_once('/').unwrap_or(("", path));
                let (module, name) = step
                    .split_once(':')
                    .map_or((None, step), |(module, name)| (Some(module), name));
                (
                    parent,
                    module.map(|module| ModuleId::Name(module.into())),
                    name,
                )
            }
        };
        let siblings = self.children_at(parent);
        let is_there = |module: &ModuleId| {
            let mut owners = siblings.iter().filter_map(|node| node.module());
            owners.any(|owner| is_module(module, owner))
        };
        if let Some(module) = module.as_ref().filter(|module| !is_there(module))
            && let advice @ [_, ..] = &self.on_module(module)[..]
        {
            return advice.to_vec();
        }
        if siblings.iter().any(|node| node.name() == name) {
            return Vec::new();
        }
        let meant = likely_meant(name, siblings.iter().map(|node| node.name()));
        let is_inner = parent.is_empty() && module.as_ref().is_some_and(is_there);
        let as_resource = || {
            is_inner.then(|| {
                "if this is the body of a RESTCONF resource, `convert --at` takes its path".into()
            })
        };
        Vec::from_iter(
            meant
                .map(|name| format!("did you mean `{name}`?"))
                .or_else(as_resource),
        )
    }

    /// Says why a module is not in use.
    fn on_module(&self, module: &ModuleId) -> Vec<String> {
        let is_loaded = self
            .schemas
            .data()
            .modules()
            .iter()
            .any(|loaded| is_module(module, loaded));
        if is_loaded {
            return Vec::new();
        }
        let catalog = self.modules.catalog();
        if let Some(name) = find(catalog, module) {
            let advice = format!("`{name}` is not among the modules that -m and --library give");
            return Vec::from_iter(self.schemas.is_named.then_some(advice));
        }
        let (text, is_name) = (module.to_string(), matches!(module, ModuleId::Name(_)));
        let what = if is_name { "the name" } else { "the namespace" };
        let known = catalog.modules().filter_map(|module| match is_name {
            true => Some(&*module.name),
            false => module.namespace.as_deref(),
        });
        let mut advice = vec![format!(
            "no module on the search path has {what} `{text}`; give its folder with -p"
        )];
        // Namespaces share long beginnings, so only a slip of a letter or two is a likely one.
        let is_close = |meant: &&str| {
            is_name || meant.len().abs_diff(text.len()) <= 2 && differences(meant, &text) <= 2
        };
        advice.extend(
            likely_meant(&text, known)
                .filter(is_close)
                .map(|meant| format!("did you mean `{meant}`?")),
        );
        if let (false, names @ [_, ..]) = (is_name, catalog.unusable()) {
            let names = names[..names.len().min(5)].join("`, `");
            advice.push(format!(
                "it may be in a file that `yang check` refuses: `{names}`"
            ));
        }
        advice
    }

    fn on_value(&self, fault: &Error, marked: &str) -> Vec<String> {
        if fault.reason().contains("^ and $") && !fault.summary().contains("^ and $") {
            return vec![
                "the pattern has ^ or $, which are anchors only with --pattern-anchors".into(),
            ];
        }
        let Some(ty) = self.node_at(fault.path()).and_then(SchemaNode::value_type) else {
            return Vec::new();
        };
        // In XML, what stands before the colon is a prefix, not a module.
        let (is_json, value) = (marked.starts_with('"'), marked.trim().trim_matches('"'));
        let members = Vec::from_iter([ty].into_iter().chain(ty.members()));
        let is_identity = |member: &ValueType| member.builtin() == BuiltinType::Identityref;
        let names = members
            .iter()
            .flat_map(|member| member.names())
            .map(|(name, _)| name);
        match (likely_meant(value, names), value.split_once(':')) {
            (Some(meant), _) => vec![format!("did you mean `{meant}`?")],
            (None, Some((module, _))) if members.iter().any(is_identity) && is_json => {
                self.on_module(&ModuleId::Name(module.into()))
            }
            _ => Vec::new(),
        }
    }

    fn children_at(&self, path: &str) -> Vec<SchemaNode> {
        if !path.is_empty() {
            return Vec::from_iter(
                self.node_at(path)
                    .into_iter()
                    .flat_map(SchemaNode::children),
            );
        }
        let data = self
            .schemas
            .data()
            .datastore()
            .into_iter()
            .flat_map(SchemaNode::children);
        let messages = self
            .schemas
            .message()
            .messages()
            .filter(|(path, _)| path.steps().len() == 1);
        data.chain(messages.map(|(_, message)| message)).collect()
    }

    fn node_at(&self, path: &str) -> Option<SchemaNode> {
        let path: Path = path.parse().ok()?;
        let schemas = [self.schemas.data(), self.schemas.message()];
        schemas
            .into_iter()
            .find_map(|schema| node_in(schema, path.steps()))
    }
}

fn node_in(schema: &'static Schema, steps: &[PathStep]) -> Option<SchemaNode> {
    let below = |top: SchemaNode, steps: &[PathStep]| {
        steps.iter().try_fold(top, |node, step| {
            node.child(&format!("{}:{}", step.module()?, step.name()))
        })
    };
    schema
        .datastore()
        .and_then(|top| below(top, steps))
        .or_else(|| {
            schema.messages().find_map(|(path, message)| {
                let (own, rest) = steps.split_at_checked(path.steps().len())?;
                let is_it = own
                    .iter()
                    .zip(path.steps())
                    .all(|(one, other)| one.name() == other.name());
                below(message, rest).filter(|_| is_it)
            })
        })
}

/// The length of the longer text, less the beginning and the end that both have.
fn differences(one: &str, other: &str) -> usize {
    let start = one
        .bytes()
        .zip(other.bytes())
        .take_while(|(a, b)| a == b)
        .count();
    let end = one
        .bytes()
        .rev()
        .zip(other.bytes().rev())
        .take_while(|(a, b)| a == b)
        .count();
    one.len().max(other.len()).saturating_sub(start + end)
}
