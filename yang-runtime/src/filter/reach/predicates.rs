//! What the predicates of an XPath expression ask, as far as their text tells.

use yang_syntax::xpath::{Axis, Expr, NodeTest, Operator, Start, Step};

use super::trail::Condition;

/// The operands of `expr` if it joins them by `operator` alone, and else `expr` itself.
pub(super) fn operands(expr: &Expr, operator: Operator) -> Vec<&Expr> {
    match expr {
        Expr::Operation(first, rest) if rest.iter().all(|(own, _)| *own == operator) => {
            let all = std::iter::once(&**first).chain(rest.iter().map(|(_, operand)| operand));
            all.flat_map(|operand| operands(operand, operator))
                .collect()
        }
        single => vec![single],
    }
}

/// The step and the other side, if `term` is `step = ...` or the reverse.
pub(super) fn equation(term: &Expr) -> Option<(&Step, &Expr)> {
    let Expr::Operation(left, rest) = term else {
        return None;
    };
    match (&**left, &rest[..]) {
        (Expr::Path(Start::Context, steps), [(Operator::Equal, given)])
        | (given, [(Operator::Equal, Expr::Path(Start::Context, steps))]) => match &steps[..] {
            [step] => Some((step, given)),
            _ => None,
        },
        _ => None,
    }
}

/// Each term that must hold for `step`: its name and value if it is `name = 'value'`.
pub(super) fn conditions(step: &Step) -> impl Iterator<Item = Option<Condition>> {
    let terms = (step.predicates.iter()).flat_map(|predicate| operands(predicate, Operator::And));
    terms.map(|term| {
        let (step, given) = equation(term)?;
        let name = match (step.axis, &step.test) {
            (Axis::Child, NodeTest::Name(name)) => name.local.clone(),
            (Axis::Itself, NodeTest::Node) => ".".into(),
            _ => return None,
        };
        match given {
            Expr::Literal(text) => Some((name, text.clone())),
            Expr::Number(number) => Some((name, number.to_string())),
            _ => None,
        }
    })
}

pub(super) fn goes_down(step: &Step) -> bool {
    matches!(
        step.axis,
        Axis::Child | Axis::Descendant | Axis::DescendantOrSelf | Axis::Itself | Axis::Attribute
    )
}

/// Whether a predicate looks only at its own node and below.
pub(super) fn stays_inside(predicate: &Expr) -> bool {
    !any_part(predicate, |part| match part {
        Expr::Path(Start::Root, _) => true,
        Expr::Path(_, steps) => !steps.iter().all(goes_down),
        Expr::Call(name, _) => matches!(&*name.local, "current" | "deref" | "id"),
        _ => false,
    })
}

pub(super) fn asks_position(expr: &Expr) -> bool {
    any_part(
        expr,
        |part| matches!(part, Expr::Call(name, _) if matches!(&*name.local, "position" | "last")),
    )
}

/// Whether no predicate can depend on where a node stands among its siblings.
pub(super) fn ignores_positions(expr: &Expr) -> bool {
    !asks_position(expr)
        && !any_part(expr, |part| match part {
            Expr::Path(Start::Filter(..), _) => true,
            Expr::Path(_, steps) => {
                (steps.iter().flat_map(|step| &step.predicates)).any(may_be_number)
            }
            _ => false,
        })
}

fn may_be_number(predicate: &Expr) -> bool {
    use Operator::{Add, Divide, Modulo, Multiply, Subtract};
    const TESTS: &str =
        "not boolean contains starts-with re-match derived-from derived-from-or-self bit-is-set";
    match predicate {
        Expr::Path(..) | Expr::Literal(_) => false,
        Expr::Operation(_, rest) => (rest.iter())
            .any(|(operator, _)| matches!(operator, Add | Subtract | Multiply | Divide | Modulo)),
        Expr::Call(name, _) => !TESTS.split(' ').any(|test| test == name.local),
        _ => true,
    }
}

fn any_part(expr: &Expr, test: impl Fn(&Expr) -> bool) -> bool {
    let mut is_found = false;
    expr.walk(&mut |part| is_found |= test(part));
    is_found
}
