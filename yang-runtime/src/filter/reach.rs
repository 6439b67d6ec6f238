//! What a filter can select, and what that depends on, by the schema alone.

use foldhash::{HashMap, HashSet};
use yang_syntax::xpath::{Axis, Expr, NodeTest, Operator, Start, Step};

use super::bound::Siblings;
use super::syntax::is_in;
use super::{Kind, scope_of};
use crate::model::path::{BoundStep, Instance};
use crate::model::schema::{Builtin, Labels, Member, Module, RootTable, Scope, Table};
use crate::model::value::{Context, Scalar, Value};
use crate::{Path, XPath};

pub(crate) fn modules(filter: &Kind, root: &'static RootTable) -> Vec<&'static Module> {
    let labels = match root.datastore() {
        Some(table) => &table.layout().labels,
        None => &root.top().labels,
    };
    let indexes: Vec<usize> = match filter {
        Kind::Subtree(_, patterns) => {
            let named = |pattern: &super::Pattern| {
                let named = labels.named(pattern.name.name());
                named
                    .filter(|&index| is_in(&pattern.name, labels.list[index].module))
                    .collect::<Vec<_>>()
            };
            patterns.iter().flat_map(named).collect()
        }
        Kind::XPath(xpath) => {
            let found = Analysis::of(xpath, root).and_then(|it| it.top_labels(labels));
            found.unwrap_or_else(|| (0..labels.list.len()).collect())
        }
    };
    let modules = indexes.into_iter().map(|index| labels.list[index].module);
    modules.collect()
}

pub(crate) fn prefixes(filter: &Kind, root: &'static RootTable) -> Vec<Path> {
    let mut found = Vec::new();
    match (filter, root.datastore()) {
        (Kind::Subtree(content, patterns), Some(table)) => {
            let scope = scope_of(root).joined(&content.scope());
            let top = Siblings::bind(patterns, table, &scope);
            subtree_prefixes(&top, 0, &mut Vec::new(), table, &mut found);
        }
        (Kind::XPath(xpath), Some(table)) => {
            let prefixes = Analysis::of(xpath, root).and_then(|it| it.prefixes(table));
            found = prefixes.unwrap_or_else(|| vec![Path::root()]);
        }
        (_, None) => found.push(Path::root()),
    }
    let mut seen = HashSet::default();
    found.retain(|path| seen.insert(path.clone()));
    found
}

/// `known_keys` of the content match nodes are already in the last step of `trail`.
fn subtree_prefixes(
    siblings: &Siblings<'_>,
    known_keys: usize,
    trail: &mut Vec<BoundStep>,
    parent: &'static Table,
    found: &mut Vec<Path>,
) {
    if siblings.matches.len() > known_keys || siblings.selects_all() || !siblings.unknown.is_empty()
    {
        // At the top, a change of raw nodes has the path `/`, which concerns every prefix.
        if !trail.is_empty() || !siblings.matches.is_empty() {
            return found.push(Path::of_parts(trail, &[]));
        }
    }
    for nested in &siblings.nested {
        let member = &parent.layout().members[nested.index];
        let inside = nested.inside.as_ref().zip(member.table());
        let keys = inside
            .filter(|(_, table)| table.layout().keys().iter().all(has_one_spelling))
            .and_then(|(inside, table)| inside.keys(table));
        let key_count = keys.as_ref().map_or(0, Vec::len);
        trail.push(step(parent, nested.index, keys));
        match inside.filter(|_| key_count > 0 || !member.repeats()) {
            Some((inside, table)) => subtree_prefixes(inside, key_count, trail, table, found),
            None => found.push(Path::of_parts(trail, &[])),
        }
        trail.pop();
    }
}

fn step(parent: &'static Table, index: usize, keys: Option<Vec<Value<'static>>>) -> BoundStep {
    let typed = |keys: Vec<_>| Instance::Keys(keys.into_iter().map(Scalar::from).collect());
    BoundStep {
        parent,
        index,
        member: &parent.layout().members[index],
        instance: keys.map_or(Instance::Whole, typed),
    }
}

/// Whether equal values of this key are equal text in a path.
fn has_one_spelling(key: &Member) -> bool {
    let mut alternatives = key.leaf_type().into_iter().flat_map(|ty| &ty.alternatives);
    alternatives.all(|it| {
        !matches!(
            it.builtin,
            Builtin::DateAndTime | Builtin::XPath | Builtin::InstanceIdentifier
        )
    })
}

/// An expression with the module of each of its names, by offset.
struct Analysis {
    expr: Expr,
    modules: HashMap<usize, String>,
    scope: Scope,
}

impl Analysis {
    fn of(xpath: &XPath, root: &RootTable) -> Option<Self> {
        let scope = scope_of(root);
        let (expr, modules) = xpath.with_modules(&scope).ok()?;
        Some(Self {
            expr,
            modules,
            scope,
        })
    }

    /// The paths of a union, if each starts at the root and only goes down from there.
    fn paths(&self) -> Option<Vec<&[Step]>> {
        let (mut paths, mut open) = (Vec::new(), vec![&self.expr]);
        while let Some(expr) = open.pop() {
            match expr {
                Expr::Operation(first, rest) if rest.iter().all(|it| it.0 == Operator::Union) => {
                    open.extend(rest.iter().rev().map(|it| &it.1).chain([&**first]));
                }
                Expr::Path(Start::Root | Start::Context, steps) if steps.iter().all(goes_down) => {
                    paths.push(&steps[..]);
                }
                _ => return None,
            }
        }
        Some(paths)
    }

    /// The labels that `step` can lead to, or `None` if it is more than a name or `module:*`.
    fn children(&self, step: &Step, labels: &Labels) -> Option<Vec<usize>> {
        let (name, indexes): (_, Vec<_>) = match (&step.test, step.axis) {
            (NodeTest::Name(name), Axis::Child) => (name, labels.named(&name.local).collect()),
            (NodeTest::Wildcard(name), Axis::Child) if name.prefix.is_some() => {
                (name, (0..labels.list.len()).collect())
            }
            _ => return None,
        };
        let module = self.modules.get(&name.offset);
        let is_in = |&index: &usize| module.is_none_or(|it| it == labels.list[index].module.name);
        Some(indexes.into_iter().filter(is_in).collect())
    }

    fn top_labels(&self, labels: &Labels) -> Option<Vec<usize>> {
        let of_path = |steps: &[Step]| self.children(steps.first()?, labels);
        let each: Option<Vec<_>> = self.paths()?.into_iter().map(of_path).collect();
        each.map(|each| each.concat())
    }

    fn prefixes(&self, top: &'static Table) -> Option<Vec<Path>> {
        let mut found = Vec::new();
        for steps in self.paths()? {
            let mut predicates = steps.iter().flat_map(|step| &step.predicates);
            predicates.all(stays_inside).then_some(())?;
            self.follow(steps, top, &mut Vec::new(), &mut found);
        }
        Some(found)
    }

    fn follow(
        &self,
        steps: &[Step],
        parent: &'static Table,
        trail: &mut Vec<BoundStep>,
        found: &mut Vec<Path>,
    ) {
        let layout = parent.layout();
        let first = steps.first();
        let indexes = first.and_then(|step| self.children(step, &layout.labels));
        // A position among several members depends on all of them.
        let Some((first, indexes)) = first
            .zip(indexes)
            .filter(|(step, indexes)| indexes.len() <= 1 || step.predicates.is_empty())
        else {
            return found.push(Path::of_parts(trail, &[]));
        };
        for index in indexes {
            let member = &layout.members[index];
            let keys = member
                .table()
                .and_then(|it| self.keys(&first.predicates, it));
            let goes_on = match &keys {
                Some((_, has_others)) => !has_others,
                None => !member.repeats() && first.predicates.is_empty(),
            };
            trail.push(step(parent, index, keys.map(|it| it.0)));
            match member.table().filter(|_| goes_on) {
                Some(table) => self.follow(&steps[1..], table, trail, found),
                None => found.push(Path::of_parts(trail, &[])),
            }
            trail.pop();
        }
    }

    /// The keys that the first predicates fix, and whether there is any other condition.
    fn keys(
        &self,
        predicates: &[Expr],
        table: &'static Table,
    ) -> Option<(Vec<Value<'static>>, bool)> {
        let keys = table.layout().keys();
        let mut values = vec![None; keys.len()];
        let mut has_others = false;
        // After another predicate, a key could be that of an entry which was chosen by position.
        for predicate in predicates {
            if has_others {
                break;
            }
            let terms = match predicate {
                Expr::Operation(first, rest) if rest.iter().all(|it| it.0 == Operator::And) => {
                    rest.iter().map(|it| &it.1).chain([&**first]).collect()
                }
                single => vec![single],
            };
            for term in terms {
                match self.key_test(term, table) {
                    Some((index, value)) => values[index] = Some(value),
                    None if is_positional(term) => return None,
                    None => has_others = true,
                }
            }
        }
        let values: Option<Vec<_>> = values.into_iter().collect();
        values
            .filter(|it| !it.is_empty())
            .map(|it| (it, has_others))
    }

    /// The index and value of the key, if `term` is `key = 'value'`.
    fn key_test(&self, term: &Expr, table: &'static Table) -> Option<(usize, Value<'static>)> {
        let Expr::Operation(left, rest) = term else {
            return None;
        };
        let (steps, given) = match (&**left, &rest[..]) {
            (Expr::Path(Start::Context, steps), [(Operator::Equal, given)]) => (steps, given),
            (given, [(Operator::Equal, Expr::Path(Start::Context, steps))]) => (steps, given),
            _ => return None,
        };
        let ([name], layout) = (&steps[..], table.layout()) else {
            return None;
        };
        let [index] = self.children(name, &layout.labels)?[..] else {
            return None;
        };
        let key = layout.keys().get(index).filter(|it| has_one_spelling(it))?;
        let ty = key.leaf_type().filter(|_| name.predicates.is_empty())?;
        let context = Context::of_json(&self.scope, Some(key.field.module));
        let value = match given {
            Expr::Literal(text) => ty.parse(text, &context).ok()?.value.into_owned(),
            // Many strings have one number, but only one integer has it.
            Expr::Number(number) if !ty.is_union && number.abs() < 2f64.powi(53) => {
                let value = ty
                    .parse(&number.to_string(), &context)
                    .ok()?
                    .value
                    .into_owned();
                value.as_integer().map(|_| value)?
            }
            _ => return None,
        };
        // A later member of a union may have the text that an earlier one would rewrite.
        let is_as_written = !matches!(given, Expr::Literal(text) if value.to_text() != *text);
        (!ty.is_union || is_as_written).then_some((index, value))
    }
}

fn goes_down(step: &Step) -> bool {
    matches!(
        step.axis,
        Axis::Child | Axis::Descendant | Axis::DescendantOrSelf | Axis::Itself | Axis::Attribute
    )
}

/// Whether a predicate looks only at its own node and below.
fn stays_inside(predicate: &Expr) -> bool {
    let mut stays = true;
    predicate.walk(&mut |expr| {
        stays &= match expr {
            Expr::Path(Start::Root, _) => false,
            Expr::Path(_, steps) => steps.iter().all(goes_down),
            Expr::Call(name, _) => !matches!(&*name.local, "current" | "deref" | "id"),
            _ => true,
        };
    });
    stays
}

fn is_positional(term: &Expr) -> bool {
    let mut is_positional = false;
    term.walk(&mut |expr| {
        is_positional |=
            matches!(expr, Expr::Call(name, _) if matches!(&*name.local, "position" | "last"));
    });
    is_positional
}
