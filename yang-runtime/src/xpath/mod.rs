//! Evaluates XPath over any typed tree.
//!
//! A message, a single container or an inner node is not the whole accessible tree. An evaluation
//! that asks for a node outside it is marked *uncertain*, and its rule is then neither true nor
//! false.

mod axes;
mod calls;
mod cases;
mod compare;
mod convert;
mod documents;
mod index;
mod lone_entries;
mod lower;
mod nodes;
mod paths;
mod plan;
mod program;
mod reads;
mod references;
mod select;
mod slots;
mod strings;
mod term;
mod tree;
mod typed;
mod watchers;

use std::borrow::Cow;

use yang_syntax::xpath::Operator;

use crate::{Error, ErrorKind, Result};
pub(crate) use cases::{Chosen, chosen_cases, is_default_case, is_in_effect};
use nodes::{Ids, Nodes};
use paths::Need;
pub(crate) use plan::{Condition, MemberPlan, Plan, Rule};
use program::Prefixes;
pub(crate) use program::Program;
pub(crate) use select::SelectedNodes;
use term::Term;
pub(crate) use tree::{Data, Id, ROOT, SiblingOrder, Tree, Verdict};

pub(crate) use watchers::{Watchers, has_conditions};

/// What stays the same throughout one evaluation.
struct Env {
    prefixes: Prefixes,
    current: Id,
    /// A rule on configuration does not see state data.
    sees_state: bool,
    hidden: Hidden,
}

/// What a `when` does not see of the nodes that it decides on.
#[derive(Clone, Copy)]
enum Hidden {
    Nothing,
    /// One empty node stands in for the member's instances.
    Replaced {
        parent: Id,
        index: usize,
        dummy: Id,
    },
    /// The members that share the condition are absent.
    Removed {
        parent: Id,
        condition: &'static Condition,
    },
}

/// The context node, and its place among the nodes that a predicate is tried on.
#[derive(Clone, Copy)]
struct Focus {
    node: Id,
    position: usize,
    size: usize,
}

impl Focus {
    fn on(node: Id) -> Focus {
        Focus {
            node,
            position: 1,
            size: 1,
        }
    }
}

/// The value of an expression.
enum Object<'t> {
    Nodes(Nodes),
    Boolean(bool),
    Number(f64),
    Text(Cow<'t, str>),
}

/// What a part of an evaluation ran into.
struct Seen {
    uncertain: bool,
    met_hidden: bool,
}

fn fault(reason: impl Into<String>) -> Error {
    Error::new(ErrorKind::Constraint, reason)
}

impl<'a> Tree<'a> {
    /// Whether a `must` holds, or a leafref has a target. `None` if that depends on data that is
    /// not available.
    pub(crate) fn holds(&mut self, program: &'static Program, at: Id) -> Result<Option<bool>> {
        self.judge(program, &self.env(program.prefixes(), at))
    }

    fn env(&self, prefixes: Prefixes, current: Id) -> Env {
        Env {
            prefixes,
            current,
            sees_state: self.items[current].state,
            hidden: Hidden::Nothing,
        }
    }

    fn judge(&mut self, program: &Program, env: &Env) -> Result<Option<bool>> {
        let outer = (self.uncertain, self.met_hidden);
        let (result, seen) = self.watched(|tree| {
            let focus = Focus::on(env.current);
            let Some(path) = program.candidates() else {
                return tree.boolean(env, focus, program.term().map_err(fault)?);
            };
            // All leaves with this path then share one set of the values that there are.
            let candidates = tree.nodes(env, focus, path)?;
            tree.share_a_value(env, &candidates, &Nodes::one(env.current))
        });
        (self.uncertain, self.met_hidden) = outer;
        match result {
            Ok(holds) => Ok((!seen.uncertain).then_some(holds)),
            Err(error) if error.kind() == ErrorKind::Limit => Err(error),
            Err(error) => Err(fault(format!(
                "cannot evaluate {:?}: {}",
                program.text(),
                error.reason()
            ))),
        }
    }

    /// Runs `part`, and tells what it alone ran into.
    fn watched<T>(&mut self, part: impl FnOnce(&mut Self) -> T) -> (T, Seen) {
        let uncertain = std::mem::take(&mut self.uncertain);
        let met_hidden = std::mem::take(&mut self.met_hidden);
        let result = part(self);
        let seen = Seen {
            uncertain: self.uncertain,
            met_hidden: self.met_hidden,
        };
        self.uncertain |= uncertain;
        self.met_hidden |= met_hidden;
        (result, seen)
    }

    fn object<'t>(&mut self, env: &Env, focus: Focus, term: &'t Term) -> Result<Object<'t>>
    where
        'a: 't,
    {
        self.spend(1)?;
        Ok(match term {
            Term::Text(text) => Object::Text(Cow::Borrowed(text)),
            Term::Number(number) => Object::Number(*number),
            Term::Negate(operand) => Object::Number(-self.number(env, focus, operand)?),
            Term::Path(origin, segments) => {
                Object::Nodes(self.path(env, focus, origin, segments, Need::All)?)
            }
            Term::Match(subject, pattern) => {
                Object::Boolean(pattern.is_match(&self.text(env, focus, subject)?))
            }
            Term::Call(function, arguments) => self.call(env, focus, *function, arguments)?,
            Term::Operation(first, rest) => self.operation(env, focus, first, rest)?,
        })
    }

    fn operation<'t>(
        &mut self,
        env: &Env,
        focus: Focus,
        first: &'t Term,
        rest: &'t [(Operator, Term)],
    ) -> Result<Object<'t>>
    where
        'a: 't,
    {
        let operands = [first].into_iter().chain(rest.iter().map(|next| &next.1));
        match rest.first().map(|next| next.0) {
            Some(operator @ (Operator::Or | Operator::And)) => {
                let decisive = operator == Operator::Or;
                for operand in operands {
                    if self.boolean(env, focus, operand)? == decisive {
                        return Ok(Object::Boolean(decisive));
                    }
                }
                Ok(Object::Boolean(!decisive))
            }
            Some(Operator::Union) => {
                let mut ids = Ids::new();
                for operand in operands {
                    let nodes = self.nodes(env, focus, operand)?;
                    self.spend(nodes.len())?;
                    ids.extend_from_slice(&nodes);
                    self.bound(&mut ids);
                }
                Ok(Object::Nodes(Nodes::Own(self.in_document_order(ids))))
            }
            _ => {
                let mut left = self.object(env, focus, first)?;
                for (operator, operand) in rest {
                    let right = self.object(env, focus, operand)?;
                    left = self.binary(env, left, *operator, right)?;
                }
                Ok(left)
            }
        }
    }

    fn binary(
        &mut self,
        env: &Env,
        left: Object<'_>,
        operator: Operator,
        right: Object<'_>,
    ) -> Result<Object<'static>> {
        let apply: fn(f64, f64) -> f64 = match operator {
            Operator::Add => |a, b| a + b,
            Operator::Subtract => |a, b| a - b,
            Operator::Multiply => |a, b| a * b,
            Operator::Divide => |a, b| a / b,
            Operator::Modulo => |a, b| a % b,
            _ => {
                return self
                    .compare(env, left, operator, right)
                    .map(Object::Boolean);
            }
        };
        Ok(Object::Number(apply(
            self.number_from(env, left)?,
            self.number_from(env, right)?,
        )))
    }
}
