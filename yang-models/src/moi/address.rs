//! Finds the nodes that the names in a path or value mean.

use serde_json::Value;
use yang_runtime::Locator;
use yang_runtime::view::SchemaNode;
use yang_runtime::{Error, ErrorKind, NodeKind, Path, PathStep, Result, Selector, WarningKind};

use crate::leniency::Leniency;

/// Reads the items of one notification.
pub(super) struct Reader<'o>(pub(super) Leniency<'o>);

impl Reader<'_> {
    /// The node below `top` that a RESTCONF resource identifier names.
    pub(super) fn locate(&mut self, top: Locator, path: &str) -> Result<Locator> {
        let relative = match path.strip_prefix('/') {
            Some("") => return Ok(top),
            Some(relative) => relative,
            None if path.is_empty() => return Err(bad_path(path, "it is empty")),
            None => {
                let error = bad_path(path, "it does not start with `/`");
                self.0.tolerate(WarningKind::WrongShape, error)?;
                path
            }
        };
        // In a key a `#` is percent-encoded, so this one cannot be part of it.
        let cleaned = relative.replace("#/attributes", "/attributes");
        if cleaned != relative {
            let error = bad_path(path, "`#` stands before `/attributes`");
            self.0.tolerate(WarningKind::WrongShape, error)?;
        }
        let mut segments = cleaned.split('/');
        segments.try_fold(top, |place, segment| self.step(&place, segment, path))
    }

    fn step(&mut self, place: &Locator, segment: &str, path: &str) -> Result<Locator> {
        let name_end = segment.find(['=', '[']).unwrap_or(segment.len());
        let (module, rest) = match segment[..name_end].find(':') {
            Some(colon) => (Some(&segment[..colon]), &segment[colon + 1..]),
            None => (None, segment),
        };
        let parsed = Path::from_resource(&format!("/{rest}")).ok();
        let step = match parsed.as_ref().map(Path::steps) {
            Some([step]) if step.module().is_none() => step,
            _ => {
                let why = format!("{} is not a name with any keys after `=`", quoted(segment));
                return Err(bad_path(path, &why));
            }
        };
        let repeats = place.kind() == NodeKind::LeafList
            && *step.selector() != Selector::None
            && place.schema().name() == step.name();
        if let Some(parent) = repeats.then(|| place.parent()).flatten() {
            let error = bad_path(path, "it names the leaf-list twice");
            self.0.tolerate(WarningKind::WrongShape, error)?;
            return self.step(&parent, segment, path);
        }

        let around = place.path();
        let inherited = around.steps().last().and_then(PathStep::module);
        let children = place.children();
        let children = children.iter().map(Locator::schema);
        let named = || children.clone().filter(|child| child.name() == step.name());
        let said = module.or(inherited);
        let is_exact = named().any(|child| Some(module_of(child)) == said);
        let meant =
            only(named().filter(|child| module.is_none_or(|module| may_mean(module, *child))));
        let (module, is_misnamed) = match meant {
            Some(child) if !is_exact => (Some(module_of(child)), true),
            _ => (said, false),
        };
        let child = match module {
            Some(module) => {
                place.child(&PathStep::new(module, step.name(), step.selector().clone()))?
            }
            None => place.child(step)?,
        };
        if let (true, Some(module)) = (is_misnamed, module) {
            let error = misnamed(&segment[..name_end], step.name(), module);
            self.0.tolerate(
                WarningKind::WrongPrefix,
                error.under(&child.path().to_string()),
            )?;
        }
        Ok(child)
    }

    /// Gives members the names that they stand for, where they have two colons or a module that
    /// starts with a digit. The codec knows the other wrong prefixes.
    pub(super) fn mend_names(&mut self, place: &Locator, json: &mut Value) -> Result<()> {
        let members = match json {
            Value::Array(items) => {
                return items
                    .iter_mut()
                    .try_for_each(|item| self.mend_names(place, item));
            }
            Value::Object(members) => members,
            _ => return Ok(()),
        };
        let children = place.children();
        let around = place.path();
        let inherited = around.steps().last().and_then(PathStep::module);
        for written in members.keys().cloned().collect::<Vec<_>>() {
            let Some(child) = child_named(&children, inherited, &written) else {
                continue;
            };
            if let Some(value) = members.get_mut(&written) {
                self.mend_names(child, value)?;
            }
            let (module, name) = (module_of(child.schema()), child.schema().name());
            let proper = match Some(module) == inherited {
                true => name.to_owned(),
                false => format!("{module}:{name}"),
            };
            if is_odd(&written) && !members.contains_key(&proper) {
                let error = misnamed(&written, name, module);
                self.0.tolerate(
                    WarningKind::WrongPrefix,
                    error.under(&child.path().to_string()),
                )?;
                let value = members.remove(&written);
                members.extend(value.map(|value| (proper, value)));
            }
        }
        Ok(())
    }
}

/// Whether [`Reader::mend_names`] may have work to do.
pub(super) fn has_odd_name(json: &Value) -> bool {
    match json {
        Value::Array(items) => items.iter().any(has_odd_name),
        Value::Object(members) => members
            .iter()
            .any(|member| is_odd(member.0) || has_odd_name(member.1)),
        _ => false,
    }
}

fn is_odd(name: &str) -> bool {
    let starts_with_digit = name.starts_with(|first: char| first.is_ascii_digit());
    let colons = name.matches(':').count();
    colons > 1 || (colons == 1 && starts_with_digit)
}

/// The one child that a member's name can mean.
fn child_named<'c>(
    children: &'c [Locator],
    inherited: Option<&str>,
    written: &str,
) -> Option<&'c Locator> {
    let (prefix, name) = match written.rsplit_once(':') {
        // An annotation is not its node.
        _ if written.starts_with('@') => return None,
        Some((prefix, name)) => (Some(prefix).filter(|prefix| !prefix.contains(':')), name),
        None => (None, written),
    };
    let named = children
        .iter()
        .filter(|child| child.schema().name() == name);
    let exact = named
        .clone()
        .find(|child| Some(module_of(child.schema())) == prefix.or(inherited));
    exact.or_else(|| {
        only(named.filter(|child| prefix.is_none_or(|module| may_mean(module, child.schema()))))
    })
}

fn module_of(node: SchemaNode) -> &'static str {
    node.module().map_or("", |module| module.name())
}

/// Whether `module` is that of the child or of its grouping, but for the underscore that a name
/// needs before a digit.
fn may_mean(module: &str, child: SchemaNode) -> bool {
    let starts_with_digit = module.starts_with(|first: char| first.is_ascii_digit());
    let mut candidates = child.module().into_iter().chain(child.grouping_module());
    candidates.any(|candidate| {
        candidate.name() == module
            || (starts_with_digit && candidate.name().strip_prefix('_') == Some(module))
    })
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

fn misnamed(written: &str, name: &str, module: &str) -> Error {
    let written = quoted(written);
    let reason = format!("there is no node {written} here; {name} belongs to the module {module}");
    Error::new(ErrorKind::UnknownNode, reason)
}

fn bad_path(path: &str, why: &str) -> Error {
    let reason = format!("{} is not a resource identifier: {why}", quoted(path));
    Error::new(ErrorKind::InvalidValue, reason)
}

fn quoted(text: &str) -> String {
    format!("{:?}", format!("{text:.300}"))
}
