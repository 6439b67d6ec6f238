//! Writes each form of a path.

use std::borrow::Cow;

use yang_syntax::xpath::lexer::name_length;

use super::{KeyValue, Path, PathStep, Selector};
use crate::XPath;
use crate::model::schema::namespaces::{Declarations, Namespaces, Owner, XmlText};

pub(super) fn json(path: &Path, known: &dyn Namespaces) -> Result<String, String> {
    check_instance_identifier(path)?;
    let mut keys = path.steps().iter().flat_map(|step| step.selector.values());
    if keys.any(KeyValue::is_unnamed_as_sent) {
        return resource(path, known);
    }
    with_module_names(
        path,
        |owner| owner.module(known).map(Qualifier::Module),
        |step, output| predicates(step, "", output, |value| value.to_json(known)),
    )
}

pub(super) fn resource(path: &Path, known: &dyn Namespaces) -> Result<String, String> {
    with_module_names(
        path,
        |owner| owner.module(known).map(Qualifier::Module),
        |step, output| {
            if let Selector::Position(_) = step.selector {
                return Err(format!(
                    "a resource identifier cannot select \"{}\" by position",
                    step.name
                ));
            }
            let values = step.selector.values().map(|value| value.to_json(known));
            resource_keys(&values.collect::<Result<Vec<_>, _>>()?, output);
            Ok(())
        },
    )
}

/// For people: an instance-identifier if the keys allow it, else a resource identifier.
pub(super) fn any_form<'a>(path: &'a Path) -> String {
    let label = |owner: &'a Owner| {
        Ok(match owner {
            Owner::Namespace { namespace, .. } => Qualifier::Namespace(namespace),
            module => Qualifier::Module(module.label()),
        })
    };
    let as_predicates =
        |step, output: &mut String| predicates(step, "", output, |value| Ok(value.as_str().into()));
    with_module_names(path, label, as_predicates)
        .or_else(|_| {
            with_module_names(path, label, |step, output| {
                if let Selector::Position(_) = step.selector {
                    return as_predicates(step, output);
                }
                let values = step.selector.values().map(|value| value.as_str().into());
                resource_keys(&values.collect::<Vec<_>>(), output);
                Ok(())
            })
        })
        .unwrap_or_else(|reason| reason)
}

/// Keys without names go by their position, as they are an entry's first children.
pub(super) fn xpath(path: &Path) -> Result<XPath, String> {
    check_instance_identifier(path)?;
    let label = |owner| Ok(Qualifier::Module(Owner::label(owner)));
    let text = with_module_names(path, label, |step, output| {
        let Selector::Values(values) = &step.selector else {
            return predicates(step, "", output, |value| Ok(value.as_str().into()));
        };
        let mut numbered = values.iter().zip(1..);
        numbered.try_for_each(|(value, number)| {
            predicate(["*", &format!("[{number}]")], value.as_str(), output)
        })
    })?;
    let of_keys = path.steps().iter().flat_map(|step| step.selector.values());
    let of_keys = of_keys.filter_map(|key| key.meaning().0);
    let owners = path
        .steps()
        .iter()
        .flat_map(|step| &step.owner)
        .chain(of_keys);
    Ok(XPath::new(
        text,
        owners
            .map(|owner| (owner.label().into(), owner.clone()))
            .collect(),
    ))
}

pub(super) fn xml(path: &Path, known: &dyn Namespaces) -> Result<XmlText, String> {
    check_instance_identifier(path)?;
    let mut declarations = Declarations::default();
    let keys = path.steps().iter().flat_map(|step| step.selector.values());
    for prefix in keys.filter_map(|key| key.false_prefix(known)) {
        declarations.avoid(prefix);
    }
    let mut output = String::new();
    for step in path.steps() {
        let owner = step.owner.as_ref().ok_or_else(|| without_module(step))?;
        let prefix = declarations.prefix(owner, known)? + ":";
        output.extend(["/", &prefix, &step.name]);
        predicates(step, &prefix, &mut output, |value| {
            value.to_xml(&mut declarations, known)
        })?;
    }
    Ok(declarations.finish(output))
}

pub(super) fn check_instance_identifier(path: &Path) -> Result<(), String> {
    let first = path
        .steps()
        .first()
        .ok_or("an instance-identifier cannot name the root")?;
    if first.owner.is_none() {
        return Err(without_module(first));
    }
    // A program can put anything in a name, and it must not change the shape of the path.
    for step in path.steps() {
        let keys = match &step.selector {
            Selector::Keys(keys) => &keys[..],
            _ => &[],
        };
        let names = keys
            .iter()
            .map(|key| &*key.0)
            .chain([step.name()])
            .chain(step.module());
        for name in names {
            if name.is_empty() || name_length(name) < name.len() {
                return Err(format!("{name:?} is not a name"));
            }
        }
    }
    Ok(())
}

fn without_module(step: &PathStep) -> String {
    format!(
        "an instance-identifier needs the module of \"{}\"",
        step.name
    )
}

/// What stands in front of a name.
#[derive(Clone, Copy, PartialEq)]
enum Qualifier<'a> {
    Module(&'a str),
    /// One that no schema knew. Its XML prefix would look like a module's name.
    Namespace(&'a str),
}

/// Writes the steps, each with its module where that changes.
fn with_module_names<'a>(
    path: &'a Path,
    module_of: impl Fn(&'a Owner) -> Result<Qualifier<'a>, String>,
    selector: impl Fn(&'a PathStep, &mut String) -> Result<(), String>,
) -> Result<String, String> {
    let mut output = String::new();
    let mut parent = None;
    for step in path.steps() {
        output.push('/');
        let module = step.owner.as_ref().map(&module_of).transpose()?;
        match module.filter(|_| module != parent) {
            Some(Qualifier::Module(name)) => output.extend([name, ":"]),
            Some(Qualifier::Namespace(namespace)) => output.extend(["{", namespace, "}"]),
            None => {}
        }
        parent = module;
        output.push_str(&step.name);
        selector(step, &mut output)?;
    }
    if output.is_empty() {
        output.push('/');
    }
    Ok(output)
}

fn predicates<'a>(
    step: &'a PathStep,
    prefix: &str,
    output: &mut String,
    mut text_of: impl FnMut(&'a KeyValue) -> Result<Cow<'a, str>, String>,
) -> Result<(), String> {
    let mut predicate =
        |prefix: &str, name: &str, value| predicate([prefix, name], &text_of(value)?, output);
    match &step.selector {
        Selector::None => Ok(()),
        Selector::Keys(keys) => keys
            .iter()
            .try_for_each(|key| predicate(prefix, &key.0, &key.1)),
        Selector::Value(value) => predicate("", ".", value),
        Selector::Values(_) => Err(format!(
            "no known schema names the keys of \"{}\"",
            step.name
        )),
        Selector::Position(position) => {
            output.extend(["[", itoa::Buffer::new().format(*position), "]"]);
            Ok(())
        }
    }
}

fn predicate([prefix, name]: [&str; 2], text: &str, output: &mut String) -> Result<(), String> {
    let quote = ["'", "\""].into_iter().find(|quote| !text.contains(quote));
    let quote = quote.ok_or_else(|| {
        format!("an instance-identifier cannot hold {text:?}, which has both kinds of quote")
    })?;
    output.extend(["[", prefix, name, "=", quote, text, quote, "]"]);
    Ok(())
}

fn resource_keys(values: &[Cow<'_, str>], output: &mut String) {
    for (index, value) in values.iter().enumerate() {
        output.push(if index == 0 { '=' } else { ',' });
        for byte in value.bytes() {
            if byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_' | b'~') {
                output.push(char::from(byte));
            } else {
                let hex = |digit: u8| char::from(b"0123456789ABCDEF"[usize::from(digit)]);
                output.extend(['%', hex(byte >> 4), hex(byte & 15)]);
            }
        }
    }
}
