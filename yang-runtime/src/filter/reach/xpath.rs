//! Follows an XPath filter through the schema.

use foldhash::{HashMap, HashSet};
use yang_syntax::Order;
use yang_syntax::xpath::{Axis, Expr, NodeTest, Operator, Start, Step, parse};

use super::predicates::{asks_position, conditions, equation, goes_down, operands, stays_inside};
use super::trail::{Search, Trail, has_one_spelling, selector_of};
use crate::model::schema::{Labels, Module, Scope, Table};
use crate::model::value::{Context, Value};
use crate::{Path, PathStep, XPath};

impl XPath {
    /// The path that this is, if it has only names and conditions of the form `name = 'value'`, as
    /// a `node-instance-identifier` has (RFC 8341). A list may have any of its keys, or none.
    ///
    /// ```
    /// use yang_runtime::XPath;
    ///
    /// let path = "/acme:rack/fan[id = '1']".parse::<XPath>()?.to_path();
    /// assert_eq!(path, Some("/acme:rack/fan[id='1']".parse()?));
    /// assert_eq!("/acme:rack/fan[id > 1]".parse::<XPath>()?.to_path(), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_path(&self) -> Option<Path> {
        let Ok(Expr::Path(Start::Root | Start::Context, steps)) = parse(self.as_str()) else {
            return None;
        };
        let convert = |step: &Step| {
            let (Axis::Child, NodeTest::Name(name)) = (step.axis, &step.test) else {
                return None;
            };
            let mut keys = conditions(step).collect::<Option<Vec<_>>>()?;
            keys.order();
            Some(PathStep {
                owner: name
                    .prefix
                    .as_ref()
                    .map(|prefix| self.owner(prefix).into_owned()),
                name: name.local.as_str().into(),
                selector: selector_of(&keys),
            })
        };
        steps.iter().map(convert).collect()
    }
}

/// An expression with the module of each of its names, by offset.
pub(super) struct Expression {
    pub(super) expr: Expr,
    modules: HashMap<usize, String>,
    scope: Scope,
}

impl Expression {
    pub(super) fn of(xpath: &XPath, scope: Scope) -> Option<Self> {
        let (expr, modules) = xpath.with_modules(&scope).ok()?;
        Some(Self {
            expr,
            modules,
            scope,
        })
    }

    pub(super) fn top_labels(&self, labels: &Labels) -> Option<Vec<usize>> {
        let of_path = |steps: &[Step]| self.named(steps.first()?, labels);
        let each: Option<Vec<_>> = self.downward_paths()?.into_iter().map(of_path).collect();
        each.map(|each| each.concat())
    }

    pub(super) fn search(&self, search: &mut Search) {
        let mut start = search.start();
        let is_local = self.downward_paths().is_some_and(|paths| {
            let steps = paths.into_iter().flatten();
            steps.flat_map(|step| &step.predicates).all(stays_inside)
        });
        if !is_local {
            search.depend_on(&mut start);
        }
        for operand in operands(&self.expr, Operator::Union) {
            let trails = self.follow(operand, &start, search);
            trails.into_iter().for_each(|trail| search.select(trail));
        }
    }

    /// The paths of a union, if each starts at the root and only goes down from there.
    fn downward_paths(&self) -> Option<Vec<&[Step]>> {
        let paths =
            operands(&self.expr, Operator::Union)
                .into_iter()
                .map(|operand| match operand {
                    Expr::Path(Start::Root | Start::Context, steps)
                        if steps.iter().all(goes_down) =>
                    {
                        Some(&steps[..])
                    }
                    _ => None,
                });
        paths.collect()
    }

    /// The trails to the nodes that one operand of a union can give.
    fn follow(&self, expr: &Expr, start: &Trail, search: &mut Search) -> Vec<Trail> {
        let (mut trails, steps): (Vec<_>, _) = match expr {
            Expr::Path(Start::Filter(inner, _), steps) => {
                let operands = operands(inner, Operator::Union).into_iter();
                let trails = operands.flat_map(|operand| self.follow(operand, start, search));
                (trails.collect(), steps)
            }
            Expr::Path(_, steps) => (vec![start.clone()], steps),
            _ => {
                search.selected = None;
                return Vec::new();
            }
        };
        for step in steps {
            let required: Vec<_> = conditions(step).flatten().collect();
            let mut next = Vec::new();
            for trail in trails {
                self.step(step, trail, search, &mut next);
            }
            let is_on = search.spend(required.len() * next.len());
            let mut seen = HashSet::default();
            next.retain_mut(|trail| {
                (is_on || trail.exact.is_some()) && {
                    trail.require(required.iter().cloned());
                    let steps = trail
                        .steps
                        .iter()
                        .map(|(_, index, own)| (*index, own.clone()));
                    seen.insert(Vec::from_iter(steps))
                }
            });
            trails = next;
        }
        trails
    }

    fn step(&self, step: &Step, mut from: Trail, search: &mut Search, found: &mut Vec<Trail>) {
        let table = from.node.table();
        let named = table.and_then(|table| self.named(step, &table.layout().labels));
        // What is mounted is not known, so all of it counts.
        let is_mount_point = table.is_some_and(|table| table.def.mount_point.is_some());
        if is_mount_point && named.as_ref().is_none_or(Vec::is_empty) {
            search.select(from.clone());
        }
        // A position among several members depends on all of them.
        if named
            .as_ref()
            .is_none_or(|named| named.len() > 1 && !step.predicates.is_empty())
        {
            search.depend_on(&mut from);
        }
        let Some((table, named)) = table.zip(named) else {
            return self.along(step.axis, step, from, search, found);
        };
        if !search.spend(1 + named.len()) && from.exact.is_none() {
            return;
        }
        for index in named {
            let member = &table.layout().members[index];
            let entries = member.table().filter(|_| from.exact.is_some());
            let keys = entries.and_then(|entries| self.keys(&step.predicates, entries));
            let stays_exact = match &keys {
                Some((_, has_others)) => !has_others,
                None => !member.repeats() && step.predicates.is_empty(),
            };
            let mut child = from.child(index, keys.map(|(keys, _)| keys));
            if !stays_exact {
                search.depend_on(&mut child);
            }
            found.push(child);
        }
    }

    /// Adds the nodes along `axis` that pass the test of `step`.
    fn along(
        &self,
        axis: Axis,
        step: &Step,
        mut from: Trail,
        search: &mut Search,
        found: &mut Vec<Trail>,
    ) {
        if !search.spend(1) {
            return;
        }
        let children = 0..from.node.children().len();
        match axis {
            // Text stands for the leaf that has it.
            Axis::Child if step.test == NodeTest::Text => found.push(from),
            Axis::Child | Axis::Descendant => {
                let inner = if axis == Axis::Child {
                    Axis::Itself
                } else {
                    Axis::DescendantOrSelf
                };
                children.for_each(|index| {
                    self.along(inner, step, from.child(index, None), search, found)
                });
            }
            Axis::DescendantOrSelf => {
                self.along(Axis::Itself, step, from.clone(), search, found);
                self.along(Axis::Descendant, step, from, search, found);
            }
            Axis::Parent => {
                from.node = from.steps.pop().map_or(from.node, |(parent, ..)| parent);
                self.along(Axis::Itself, step, from, search, found);
            }
            Axis::Itself => {
                let module = from.node.module();
                let passes = match &step.test {
                    NodeTest::Name(name) => {
                        name.local == from.node.name() && self.is_in(name.offset, module)
                    }
                    NodeTest::Wildcard(name) => {
                        name.prefix.is_none() || self.is_in(name.offset, module)
                    }
                    _ => true,
                };
                found.extend(passes.then_some(from));
            }
            _ => search.selected = None,
        }
    }

    /// Whether the name at `offset` can be one of `module`.
    fn is_in(&self, offset: usize, module: Option<&Module>) -> bool {
        let wanted = self.modules.get(&offset);
        module.is_some_and(|module| wanted.is_none_or(|wanted| wanted == module.name))
    }

    /// The labels that `step` can lead to, or `None` if it is more than a name or `module:*`.
    fn named(&self, step: &Step, labels: &Labels) -> Option<Vec<usize>> {
        let (name, mut indexes): (_, Vec<_>) = match (&step.test, step.axis) {
            (NodeTest::Name(name), Axis::Child) => (name, labels.named(&name.local).collect()),
            (NodeTest::Wildcard(name), Axis::Child) if name.prefix.is_some() => {
                (name, (0..labels.list.len()).collect())
            }
            _ => return None,
        };
        indexes.retain(|&index| self.is_in(name.offset, Some(labels.list[index].module)));
        Some(indexes)
    }

    /// The keys that the first predicates fix, and whether there is any other condition.
    fn keys(
        &self,
        predicates: &[Expr],
        table: &'static Table,
    ) -> Option<(Vec<Value<'static>>, bool)> {
        let mut values = vec![None; table.layout().keys().len()];
        let mut has_others = false;
        // After another predicate, a key could be that of an entry which was chosen by position.
        for predicate in predicates {
            if has_others {
                break;
            }
            for term in operands(predicate, Operator::And) {
                match self.key_test(term, table) {
                    Some((index, value)) => values[index] = Some(value),
                    None if asks_position(term) => return None,
                    None => has_others = true,
                }
            }
        }
        let values: Vec<_> = values.into_iter().collect::<Option<_>>()?;
        (!values.is_empty()).then_some((values, has_others))
    }

    /// The index and value of the key, if `term` is `key = 'value'`.
    fn key_test(&self, term: &Expr, table: &'static Table) -> Option<(usize, Value<'static>)> {
        let ((name, given), layout) = (equation(term)?, table.layout());
        let [index] = self.named(name, &layout.labels)?[..] else {
            return None;
        };
        let key = layout
            .keys()
            .get(index)
            .filter(|key| has_one_spelling(key))?;
        let ty = key.leaf_type().filter(|_| name.predicates.is_empty())?;
        let context = Context::of_json(&self.scope, Some(key.field.module));
        let typed = |text: &str| Some(ty.parse(text, &context).ok()?.value.into_owned());
        let value = match given {
            // A later member of a union may have the text that an earlier one would rewrite.
            Expr::Literal(text) => {
                typed(text).filter(|value| !ty.is_union || value.to_text() == *text)
            }
            // Many strings have one number, but only one integer has it.
            Expr::Number(number) if !ty.is_union && number.abs() < 2f64.powi(53) => {
                typed(&number.to_string()).filter(|value| value.as_integer().is_some())
            }
            _ => None,
        };
        Some((index, value?))
    }
}
