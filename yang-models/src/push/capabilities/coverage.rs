//! The schema nodes that a filter can select, whatever the data.
//!
//! A condition other than `name = 'value'` is taken to hold, so this errs towards more nodes.

use std::collections::HashSet;

use serde_json::{Map, Value};
use yang_runtime::__private::frame::schema_of;
use yang_runtime::__private::xpath::{self, Axis, Expr, NodeTest, Operator, Start};
use yang_runtime::__private::{Body, Field, Kind, Root, Table};
use yang_runtime::{AnyData, WriteOptions, XPath};

use super::proposal::Selection;
use super::selector::{Step, key_test, terms};

/// A filter comes from a peer. After looking at so many nodes, it counts as selecting everything.
const WORK_ALLOWED: usize = 200_000;

/// A schema node, with the keys that the filter fixes on the way to it.
#[derive(Clone)]
pub(super) struct Place {
    pub(super) steps: Vec<Step>,
    pub(super) is_state: bool,
    /// It is data itself, and not only a holder of other nodes.
    pub(super) has_value: bool,
    table: Option<&'static Table>,
}

impl Place {
    pub(super) fn children(&self) -> Vec<Place> {
        let mut children = Vec::new();
        for field in self.table.iter().flat_map(|table| table.def.fields) {
            self.add_child(field, self.is_state, &mut children);
        }
        children
    }

    fn add_child(&self, field: &'static Field, is_state: bool, children: &mut Vec<Place>) {
        let is_state = is_state || field.rules.state;
        let mut add = |inner: &'static Field| self.add_child(inner, is_state, children);
        let table = match field.kind {
            Kind::Choice(cases) => {
                return cases.get().iter().flat_map(|it| &it.content).for_each(add);
            }
            Kind::Case(table) => return table.get().def.fields.iter().for_each(&mut add),
            Kind::Container(table) | Kind::List(table, _) => Some(table.get()),
            _ => None,
        };
        let step = Step {
            module: Some(field.module.name().into()),
            namespace: Some(field.module.namespace().into()),
            name: field.name.into(),
            keys: Vec::new(),
        };
        children.push(Place {
            steps: self.steps.iter().cloned().chain([step]).collect(),
            is_state,
            has_value: table.is_none() || field.rules.presence,
            table,
        });
    }

    fn is_named(&self, wanted: &Step) -> bool {
        let is_it = |own: &Step| {
            (wanted.name == "*" || own.name == wanted.name) && own.shares_module(wanted)
        };
        self.steps.last().is_some_and(is_it)
    }

    fn with_keys(mut self, keys: &[(String, String)]) -> Place {
        if let Some(step) = self.steps.last_mut() {
            step.keys.extend_from_slice(keys);
        }
        self
    }
}

/// The tops of the subtrees that `selection` can take from a tree like `datastore`.
pub(super) fn selected(selection: &Selection, datastore: &dyn Root) -> Vec<Place> {
    let Body::Node(top) = datastore.root_body() else {
        return Vec::new();
    };
    let root = Place {
        steps: Vec::new(),
        is_state: false,
        has_value: false,
        table: Some(top.table()),
    };
    let mut search = Search { root, work: 0 };
    let found = match selection {
        Selection::Everything => None,
        Selection::XPath(filter) => {
            let expr = xpath::parse(filter.as_str()).ok();
            expr.and_then(|expr| search.expression(&expr, filter))
        }
        Selection::Subtree(filter) => {
            as_json(filter, datastore).and_then(|it| search.subtree(search.root.clone(), &it))
        }
    };
    found.map_or(vec![search.root], distinct)
}

fn as_json(filter: &AnyData, datastore: &dyn Root) -> Option<Map<String, Value>> {
    let schemas = schema_of(datastore).into_iter();
    let options = schemas.fold(WriteOptions::json().lossy(), WriteOptions::schema);
    let mut json = Vec::new();
    filter.encode(&mut json, &options).ok()?;
    serde_json::from_slice(&json).ok()
}

fn distinct(mut places: Vec<Place>) -> Vec<Place> {
    let mut seen = HashSet::new();
    places.retain(|place| seen.insert(place.steps.clone()));
    places
}

/// Its methods give `None` where they cannot tell.
struct Search {
    root: Place,
    work: usize,
}

impl Search {
    fn children(&mut self, parent: &Place) -> Option<Vec<Place>> {
        let children = parent.children();
        self.work += 1 + children.len();
        (self.work <= WORK_ALLOWED).then_some(children)
    }

    fn expression(&mut self, expr: &Expr, filter: &XPath) -> Option<Vec<Place>> {
        let (mut places, steps) = match expr {
            Expr::Operation(first, rest) if rest.iter().all(|it| it.0 == Operator::Union) => {
                let mut places = self.expression(first, filter)?;
                for (_, operand) in rest {
                    places.extend(self.expression(operand, filter)?);
                }
                return Some(places);
            }
            Expr::Path(Start::Filter(start, _), steps) => (self.expression(start, filter)?, steps),
            Expr::Path(_, steps) => (vec![self.root.clone()], steps),
            _ => return None,
        };
        let mut wanted = Step::default();
        for step in steps {
            // Text stands for the leaf that has it.
            if step.test == NodeTest::Text && step.axis == Axis::Child {
                continue;
            }
            let mut next = Vec::new();
            for place in places {
                self.along(step.axis, place, &mut next)?;
            }
            match &step.test {
                NodeTest::Wildcard(name) if name.prefix.is_none() => {}
                NodeTest::Name(name) | NodeTest::Wildcard(name) => {
                    wanted = Step::named(name, filter, &wanted);
                    next.retain(|place| place.is_named(&wanted));
                }
                _ => {}
            }
            let keys: Vec<_> = terms(&step.predicates).filter_map(key_test).collect();
            self.work += keys.len() * next.len();
            (self.work <= WORK_ALLOWED).then_some(())?;
            places = distinct(next.into_iter().map(|it| it.with_keys(&keys)).collect());
        }
        Some(places)
    }

    fn along(&mut self, axis: Axis, from: Place, found: &mut Vec<Place>) -> Option<()> {
        match axis {
            Axis::Child => found.extend(self.children(&from)?),
            Axis::Itself => {
                self.work += 1;
                found.push(from);
            }
            Axis::Descendant => {
                for child in self.children(&from)? {
                    self.along(Axis::DescendantOrSelf, child, found)?;
                }
            }
            Axis::DescendantOrSelf => {
                found.push(from.clone());
                self.along(Axis::Descendant, from, found)?;
            }
            Axis::Parent => {
                let mut place = self.root.clone();
                for step in from.steps.split_last().map_or(&[][..], |it| it.1) {
                    let mut children = self.children(&place)?.into_iter();
                    place = children.find(|it| it.is_named(step))?.with_keys(&step.keys);
                }
                found.push(place);
            }
            _ => return None,
        }
        Some(())
    }

    /// What the sibling set `filter` selects inside `parent` (RFC 6241 section 6.2.5).
    fn subtree(&mut self, parent: Place, filter: &Map<String, Value>) -> Option<Vec<Place>> {
        let matches = filter.iter().filter_map(|(name, value)| {
            let name = name.rsplit(':').next()?;
            Some((name.to_owned(), content(value)?))
        });
        let matches: Vec<_> = matches.collect();
        let parent = parent.with_keys(&matches);
        if matches.len() == filter.len() && !filter.is_empty() {
            return Some(vec![parent]);
        }
        let children = self.children(&parent)?;
        let mut found = Vec::new();
        for (name, value) in filter {
            let (module, name) = name
                .split_once(':')
                .map_or((None, &**name), |it| (Some(it.0), it.1));
            let wanted = Step {
                module: module.map(|it| it.to_owned().into()),
                name: name.to_owned().into(),
                ..Step::default()
            };
            let instances = match value {
                Value::Array(items) if !items.is_empty() => &items[..],
                single => std::slice::from_ref(single),
            };
            for child in children.iter().filter(|it| it.is_named(&wanted)) {
                for instance in instances {
                    match instance.as_object().filter(|it| !it.is_empty()) {
                        Some(inner) if child.table.is_some() => {
                            found.extend(self.subtree(child.clone(), inner)?);
                        }
                        _ => found.push(child.clone()),
                    }
                }
            }
        }
        Some(found)
    }
}

/// The value of a content match node.
fn content(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()).filter(|it| !it.is_empty()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        _ => None,
    }
}
