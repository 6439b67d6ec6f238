//! Splits a subscription's filter into *branches*, which are plain paths (section 3.1.2.1 of the
//! message-key draft). A predicate that gives a key its value *pins* that key.

use serde_json::{Map, Value};
use yang_syntax::xpath::{self, Axis, Expr, NodeTest, Operator, Start};

use crate::subscriptions::Filter;

/// Beyond this many, a filter gives no key.
const MOST_BRANCHES: usize = 256;

pub type Branch = Vec<Step>;

#[derive(Clone)]
pub struct Step {
    /// The name or prefix of a module.
    pub module: Option<String>,
    pub name: String,
    /// The children that must have a value, and `.` for the node's own.
    pub pinned: Vec<(String, String)>,
}

/// There are none if the filter is more than a union of paths.
pub fn of(filter: &Filter) -> Vec<Branch> {
    let mut branches = Vec::new();
    let outcome = match filter {
        Filter::XPath(text) => xpath::parse(text)
            .ok()
            .and_then(|expression| add_union(&expression, &mut branches)),
        Filter::Subtree(json) => serde_json::from_str(json)
            .ok()
            .and_then(|top| add_subtree(&top, &mut Vec::new(), &mut branches)),
    };
    outcome.map_or(Vec::new(), |()| branches)
}

fn add(branch: Branch, branches: &mut Vec<Branch>) -> Option<()> {
    (branches.len() < MOST_BRANCHES && !branch.is_empty()).then(|| branches.push(branch))
}

fn operands(expression: &Expr, operator: Operator) -> Option<impl Iterator<Item = &Expr>> {
    let Expr::Operation(first, others) = expression else {
        return None;
    };
    let operands = [&**first]
        .into_iter()
        .chain(others.iter().map(|(_, operand)| operand));
    others
        .iter()
        .all(|(own, _)| *own == operator)
        .then_some(operands)
}

fn add_union(expression: &Expr, branches: &mut Vec<Branch>) -> Option<()> {
    let steps = match expression {
        Expr::Path(Start::Root | Start::Context, steps) => steps,
        Expr::Path(Start::Filter(inner, predicates), steps)
            if predicates.is_empty() && steps.is_empty() =>
        {
            return add_union(inner, branches);
        }
        _ => {
            return operands(expression, Operator::Union)?
                .try_for_each(|path| add_union(path, branches));
        }
    };
    let steps = steps.iter().map(|step| {
        let (Axis::Child, NodeTest::Name(name)) = (step.axis, &step.test) else {
            return None;
        };
        let mut pinned = Vec::new();
        step.predicates
            .iter()
            .for_each(|predicate| add_pins(predicate, &mut pinned));
        Some(Step {
            module: name.prefix.clone(),
            name: name.local.clone(),
            pinned,
        })
    });
    add(steps.collect::<Option<_>>()?, branches)
}

/// Any other predicate than `name = 'value'` leaves the keys open.
fn add_pins(predicate: &Expr, pinned: &mut Vec<(String, String)>) {
    if let Some(conditions) = operands(predicate, Operator::And) {
        return conditions.for_each(|condition| add_pins(condition, pinned));
    }
    let sides = Vec::from_iter(operands(predicate, Operator::Equal).into_iter().flatten());
    let ([Expr::Path(Start::Context, steps), value] | [value, Expr::Path(Start::Context, steps)]) =
        &sides[..]
    else {
        return;
    };
    let name = match &steps[..] {
        [
            xpath::Step {
                axis: Axis::Child,
                test: NodeTest::Name(name),
                ..
            },
        ] => &name.local,
        [
            xpath::Step {
                axis: Axis::Itself, ..
            },
        ] => ".",
        _ => return,
    };
    match value {
        Expr::Literal(text) => pinned.push((name.into(), text.clone())),
        Expr::Number(number) if number.abs() < 1e15 => {
            pinned.push((name.into(), number.to_string()))
        }
        _ => {}
    }
}

/// The text of a content match node.
fn content(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
        Value::Number(_) | Value::Bool(_) => Some(value.to_string()),
        _ => None,
    }
}

fn add_subtree(
    members: &Map<String, Value>,
    path: &mut Branch,
    branches: &mut Vec<Branch>,
) -> Option<()> {
    let step_of = |member: &str| {
        let (module, name) = member
            .split_once(':')
            .map_or((None, member), |(module, name)| (Some(module.into()), name));
        Step {
            module,
            name: name.into(),
            pinned: Vec::new(),
        }
    };
    let nodes = members
        .iter()
        .filter(|(name, _)| !name.starts_with('@'))
        .flat_map(|(name, value)| {
            let entries = value
                .as_array()
                .map_or(std::slice::from_ref(value), Vec::as_slice);
            entries.iter().map(move |entry| (name, entry))
        });
    let (matches, others): (Vec<_>, Vec<_>) =
        nodes.partition(|(_, value)| content(value).is_some());
    if let Some(parent) = path.last_mut() {
        parent.pinned.extend(
            matches
                .iter()
                .filter_map(|(name, value)| Some((step_of(name).name, content(value)?))),
        );
    }
    if others.is_empty() {
        return add(path.clone(), branches);
    }
    others.into_iter().try_for_each(|(name, value)| {
        path.push(step_of(name));
        let outcome = add_subtree(value.as_object().unwrap_or(&Map::new()), path, branches);
        path.pop();
        outcome
    })
}
