//! Finds the schema node of each step, and types its keys.

use super::{KeyValue, Path, PathStep, Selector, xml_steps};
use crate::model::help::Help;
use crate::model::schema::namespaces::Owner;
use crate::model::schema::{
    DocumentKind, Labels, Level, Member, RootTable, Schema, Scope, Shape, Table, Target,
};
use crate::model::value::{Context, Reject, Scalar, illegal_character};
use crate::{Error, Name, Result};

/// A step in terms of its parent's table.
#[derive(Clone)]
pub(crate) struct BoundStep {
    pub(crate) parent: &'static Table,
    /// The member's index in the parent's layout.
    pub(crate) index: usize,
    pub(crate) member: &'static Member,
    pub(crate) instance: Instance,
}

/// A [`Selector`] with typed values.
#[derive(Clone)]
pub(crate) enum Instance {
    Whole,
    /// In the order of the `key` statement.
    Keys(Vec<Scalar<'static>>),
    Value(Scalar<'static>),
    /// From 0.
    Position(usize),
}

impl PathStep {
    /// Binds this to a child of `table`. A list or leaf-list may be meant as a whole.
    pub(crate) fn bind(&self, table: &'static Table, scope: &Scope) -> Result<BoundStep, String> {
        let index = self
            .find_in(&table.layout().labels)
            .ok_or_else(|| self.unknown(Some(table)))?;
        self.bind_to(
            table,
            index,
            &Context {
                scope,
                module: None,
                bindings: None,
            },
        )
    }

    /// The label that this names. Without a module, the name must be that of only one.
    pub(crate) fn find_in(&self, labels: &Labels) -> Option<usize> {
        match &self.owner {
            Some(Owner::Module { name, .. }) => labels.find(Some(name), &self.name),
            Some(Owner::Namespace { namespace, .. }) => {
                labels.find_in_namespace(namespace, &self.name)
            }
            None => labels.find(None, &self.name).or_else(|| {
                let mut named = labels.named(&self.name);
                named.next().filter(|_| named.next().is_none())
            }),
        }
    }

    /// Suggests one of `labels`, unless this names one and is wrong in another way.
    pub(super) fn help(&self, labels: Option<&'static Labels>) -> Help {
        let Some(labels) = labels.filter(|labels| self.find_in(labels).is_none()) else {
            return Help::default();
        };
        let owner = self.owner.as_ref().map(|owner| owner.label());
        Help::for_node(&Name::from_parts(owner, None, &self.name), labels, false)
    }

    /// Why this is no child of `parent`.
    fn unknown(&self, parent: Option<&'static Table>) -> String {
        let prefix = self
            .owner
            .as_ref()
            .map_or(String::new(), |owner| format!("{}:", owner.label()));
        let help = self.help(parent.map(|table| &table.layout().labels)).text();
        let help = help.map_or(String::new(), |help| format!("; {help}"));
        format!(
            "the schema has no node \"{prefix}{}\" there{help}",
            self.name
        )
    }

    pub(super) fn bind_to(
        &self,
        table: &'static Table,
        index: usize,
        context: &Context<'_>,
    ) -> Result<BoundStep, String> {
        let member = &table.layout().members[index];
        let name = &self.name;
        let instance = match (&member.shape, &self.selector) {
            (_, Selector::None) => Instance::Whole,
            (Shape::List(_) | Shape::LeafList(_), Selector::Position(position)) => {
                let index = usize::try_from(*position)
                    .ok()
                    .and_then(|at| at.checked_sub(1));
                Instance::Position(
                    index.ok_or_else(|| format!("\"{name}\" has no position {position}"))?,
                )
            }
            (Shape::LeafList(_), Selector::Value(value)) => {
                Instance::Value(value.typed(member, context)?)
            }
            (Shape::LeafList(_), Selector::Values(values)) if values.len() == 1 => {
                Instance::Value(values[0].typed(member, context)?)
            }
            (Shape::LeafList(_), _) => {
                return Err(format!("the leaf-list \"{name}\" takes one value"));
            }
            (Shape::List(of), _) => {
                Instance::Keys(self.typed_keys(of.table.layout().keys(), context)?)
            }
            _ => return Err(format!("\"{name}\" is not a list or leaf-list")),
        };
        Ok(BoundStep {
            parent: table,
            index,
            member,
            instance,
        })
    }

    fn typed_keys(
        &self,
        keys: &[Member],
        context: &Context<'_>,
    ) -> Result<Vec<Scalar<'static>>, String> {
        let value_of = |(at, key): (usize, &Member)| match &self.selector {
            Selector::Keys(given) if given.len() == keys.len() => given
                .iter()
                .find(|pair| pair.0 == key.field.name)
                .map(|pair| &pair.1),
            Selector::Values(given) if given.len() == keys.len() => Some(&given[at]),
            _ => None,
        };
        let values: Option<Vec<_>> = keys.iter().enumerate().map(value_of).collect();
        let values = values
            .filter(|values| !values.is_empty())
            .ok_or_else(|| wrong_keys(&self.name, keys))?;
        values
            .into_iter()
            .zip(keys)
            .map(|(value, key)| value.typed(key, context))
            .collect()
    }

    /// Whether the tables would have this node if it existed. A module that is only imported, or
    /// not known at all, has nodes that they know nothing of.
    fn would_be_known(&self, tables: impl IntoIterator<Item = &'static Table>) -> bool {
        let has_module = |table: &'static Table| {
            let mut members = table
                .layout()
                .labels
                .list
                .iter()
                .map(|label| label.module)
                .chain(table.def.module);
            members.any(|module| Some(module.name) == self.module())
        };
        tables.into_iter().any(has_module)
    }
}

fn wrong_keys(list: &str, keys: &[Member]) -> String {
    let names: Vec<_> = keys.iter().map(|key| key.field.name).collect();
    match names.len() {
        0 => format!("the list \"{list}\" has no keys, so an entry needs a position"),
        1 => format!(
            "an entry of \"{list}\" needs the key {}, and no other",
            names[0]
        ),
        _ => format!(
            "an entry of \"{list}\" needs the keys {}, and no other",
            names.join(", ")
        ),
    }
}

impl KeyValue {
    fn typed(&self, member: &Member, context: &Context<'_>) -> Result<Scalar<'static>, String> {
        let name = member.field.name;
        let ty = member
            .leaf_type()
            .ok_or_else(|| format!("\"{name}\" has no value"))?;
        let context = Context {
            module: Some(member.field.module),
            ..*context
        };
        let text = self.to_json(context.scope)?;
        let scalar = ty
            .parse(&text, &context)
            .map_err(|error| format!("in \"{name}\", {}", error.explanation()))?;
        Ok(scalar.into_owned())
    }
}

impl BoundStep {
    /// The step with its keys named, in order and canonical.
    pub(crate) fn to_step(&self) -> PathStep {
        let selector = match &self.instance {
            Instance::Whole => Selector::None,
            Instance::Position(index) => Selector::Position(*index as u64 + 1),
            Instance::Value(scalar) => Selector::Value(KeyValue::of(&scalar.value)),
            Instance::Keys(values) => {
                let keys = self
                    .member
                    .table()
                    .map_or(&[][..], |table| table.layout().keys());
                let named = keys
                    .iter()
                    .zip(values)
                    .map(|(key, scalar)| (key.field.name.to_owned(), KeyValue::of(&scalar.value)));
                Selector::Keys(named.collect())
            }
        };
        PathStep::of(self.member.field.module, self.member.field.name, selector)
    }

    /// Checks that this names a single node, as each step of an instance-identifier does.
    fn check_single(&self, is_state: bool) -> Result<(), String> {
        let name = self.member.field.name;
        match (&self.member.shape, &self.instance) {
            (Shape::List(of), Instance::Position(_))
                if is_state || of.table.def.keys.is_empty() =>
            {
                Ok(())
            }
            (Shape::LeafList(_), Instance::Position(_)) if is_state => Ok(()),
            (Shape::List(of), Instance::Whole | Instance::Position(_)) => {
                Err(wrong_keys(name, of.table.layout().keys()))
            }
            (Shape::LeafList(_), Instance::Whole | Instance::Position(_)) => {
                Err(format!("an entry of \"{name}\" needs its value"))
            }
            _ => Ok(()),
        }
    }
}

impl Path {
    /// This path with its keys named, in schema order and canonical, so that it equals any other
    /// bound path to the same node. Steps in modules that `schema` lacks stay as they are.
    ///
    /// ```
    /// use acme::SCHEMA;
    /// use yang_runtime::Path;
    ///
    /// let path: Path = "/acme:rack/fan=01".parse()?;
    /// assert_eq!(path.bind(&SCHEMA)?.to_string(), "/acme:rack/fan[id='1']");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a step names no node of its module, or its keys are not the list's or do not fit.
    pub fn bind(&self, schema: &'static Schema) -> Result<Path> {
        let context = Context {
            scope: &Scope::of(Some(schema)),
            module: None,
            bindings: None,
        };
        let bound = bind_known(self.steps(), &context).map_err(Error::invalid_value)?;
        Ok(Path::of_parts(&bound, &self.steps()[bound.len()..]))
    }

    /// As [`bind`](Self::bind), for an instance-identifier.
    pub(crate) fn bound_instance(&self, scope: &Scope) -> Result<Path, String> {
        let bound = bind_instance(
            self.steps(),
            &Context {
                scope,
                module: None,
                bindings: None,
            },
        )?;
        Ok(Path::of_parts(&bound, &self.steps()[bound.len()..]))
    }

    pub(crate) fn of_parts(bound: &[BoundStep], rest: &[PathStep]) -> Path {
        bound
            .iter()
            .map(BoundStep::to_step)
            .chain(rest.iter().cloned())
            .collect()
    }
}

/// As [`bind_known`], where each step must name a single node.
pub(crate) fn bind_instance(
    steps: &[PathStep],
    context: &Context<'_>,
) -> Result<Vec<BoundStep>, String> {
    if steps.is_empty() {
        return Err("an instance-identifier cannot name the root".into());
    }
    let bound = bind_known(steps, context)?;
    let mut is_state = false;
    for step in &bound {
        is_state |= step.member.starts_state();
        step.check_single(is_state)?;
    }
    Ok(bound)
}

/// Binds the steps from the top, as far as they are data nodes of the known schemas.
fn bind_known(steps: &[PathStep], context: &Context<'_>) -> Result<Vec<BoundStep>, String> {
    let schemas = &context.scope.schemas;
    let tops = || schemas.iter().filter_map(|schema| schema.datastore_table());
    let has_first = |top: &&'static Table| {
        steps
            .first()
            .is_some_and(|first| first.find_in(&top.layout().labels).is_some())
    };
    let Some(mut table) = tops().find(has_first).or(tops().next()) else {
        return Ok(Vec::new());
    };
    let mut bound: Vec<BoundStep> = Vec::new();
    for step in steps {
        if let Some(parent) = bound.last().map(|step| step.member) {
            table = match (parent.table(), &parent.shape) {
                (Some(inner), _) => inner,
                (None, Shape::Any) => break,
                (None, _) => return Err(step.unknown(None)),
            };
        }
        match step.find_in(&table.layout().labels) {
            Some(index) => bound.push(step.bind_to(table, index, context)?),
            None => {
                let mut messages = schemas.iter().flat_map(|schema| schema.messages);
                let has_parents_module = step.owner.is_none() && !bound.is_empty();
                let is_elsewhere = table.def.mount_point.is_some()
                    || !(has_parents_module || step.would_be_known(tops().chain([table])))
                    || messages.any(|message| {
                        let root = message.root();
                        reaches_message(steps, root.top())
                            || (bound.is_empty() && is_body_of_operation(step, root))
                    });
                return if is_elsewhere {
                    Ok(bound)
                } else {
                    Err(step.unknown(Some(table)))
                };
            }
        }
    }
    Ok(bound)
}

/// Whether the steps lead to or into a notification or operation, as an `error-path` can.
fn reaches_message(steps: &[PathStep], level: &Level) -> bool {
    let Some((step, rest)) = steps.split_first() else {
        return false;
    };
    match step
        .find_in(&level.labels)
        .map(|index| &level.targets[index])
    {
        Some(Target::Ancestor { inside, .. }) => reaches_message(rest, inside),
        target => matches!(target, Some(Target::Body(_))),
    }
}

/// Whether `step` is the `input` or `output` of an operation in `messages`, as RESTCONF names it in
/// an `error-path` (RFC 8040 section 3.6.3).
fn is_body_of_operation(step: &PathStep, messages: &'static RootTable) -> bool {
    let kind = match step.name() {
        "input" => DocumentKind::Input,
        "output" => DocumentKind::Output,
        _ => return false,
    };
    let mut modules = messages
        .bodies
        .iter()
        .filter_map(|body| body.get().def.module);
    messages.kind() == Some(kind) && modules.any(|module| Some(module.name) == step.module())
}

/// The path that text in another syntax means as an instance-identifier. The schemas must know all
/// of it, except in an `error-path` of RESTCONF: a client often has no schema of the server's.
pub(crate) fn meant_instance(text: &str, context: &Context<'_>) -> Option<Path> {
    let path = Path::parse_lenient(text)
        .ok()
        .filter(|_| illegal_character(text).is_none())?;
    let bound = bind_instance(path.steps(), context).ok()?;
    let mut unbound = path.steps()[bound.len()..].to_vec();
    let is_error_path = (context.module)
        .is_some_and(|module| matches!(module.name, "ietf-restconf" | "ietf-yang-patch"));
    // In XML, a prefix may be meant as one, though it is not declared.
    if !(unbound.is_empty() || (is_error_path && context.bindings.is_none())) {
        return None;
    }
    for step in &mut unbound {
        if let Selector::Values(values) = &mut step.selector {
            values.iter_mut().for_each(KeyValue::mark_unnamed_as_sent);
        }
    }
    Some(Path::of_parts(&bound, &unbound)).filter(|path| path.to_json(context.scope).is_ok())
}

/// An instance-identifier from XML's text, or that of JSON and CBOR.
pub(crate) fn parse_instance(text: &str, context: &Context<'_>) -> Result<Path, String> {
    if let Some(character) = illegal_character(text) {
        return Err(Reject::Character(character).to_string());
    }
    let Some(bindings) = context.bindings else {
        return Path::from_json(text)?.bound_instance(context.scope);
    };
    let in_scope = |prefix: &str| bindings.namespace(prefix);
    let mut steps = xml_steps(text, &in_scope, context.scope)?;
    let bound = bind_instance(&steps, context)?;
    let unbound = &mut steps[bound.len()..];
    // Without a schema, a key that looks like `prefix:name` is taken for an identity.
    for value in unbound
        .iter_mut()
        .flat_map(|step| step.selector.values_mut())
    {
        value.resolve_prefix(&in_scope, context.scope);
    }
    Ok(Path::of_parts(&bound, unbound))
}
