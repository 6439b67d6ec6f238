//! From the syntax tree to terms.

use std::sync::OnceLock;

use yang_syntax::pattern::Pattern;
use yang_syntax::xpath::{self as ast, Axis, Expr, Name, NodeTest, Operator, Start};
use yang_syntax::xpath::{Function, SyntaxError};

use super::term::{PathStart, Segment, Step, Term, Test};

/// Gives the modules that a name in a step can belong to: none for any.
pub(super) type Resolver<'r> = &'r dyn Fn(&Name) -> Result<Vec<Box<str>>, String>;

pub(super) fn lower(expr: &Expr, resolve: Resolver<'_>) -> Result<Term, String> {
    let boxed = |inner| lower(inner, resolve).map(Box::new);
    Ok(match expr {
        Expr::Operation(first, rest) => {
            let rest = rest
                .iter()
                .map(|(operator, operand)| Ok((*operator, lower(operand, resolve)?)));
            Term::Operation(boxed(first)?, rest.collect::<Result<_, String>>()?)
        }
        Expr::Negate(operand) => Term::Negate(boxed(operand)?),
        Expr::Literal(text) => Term::Text(text.as_str().into()),
        Expr::Number(number) => Term::Number(*number),
        Expr::Variable(name) => return Err(format!("unknown variable `${}`", name.local)),
        Expr::Call(name, arguments) => {
            let function = Function::resolve(name, arguments.len())
                .map_err(|error: SyntaxError| error.reason)?;
            match (function, arguments.as_slice()) {
                (Function::Current, _) => Term::Path(PathStart::Current, Vec::new()),
                (Function::ReMatch, [subject, Expr::Literal(xsd)]) => {
                    Term::Match(boxed(subject)?, Box::new(pattern(xsd)?))
                }
                _ => Term::Call(function, all(arguments, resolve)?),
            }
        }
        Expr::Path(start, steps) => {
            let origin = match start {
                Start::Root => PathStart::Root,
                Start::Context => PathStart::Context,
                Start::Filter(nodes, predicates) => match lower(nodes, resolve)? {
                    Term::Path(PathStart::Current, none)
                        if none.is_empty() && predicates.is_empty() =>
                    {
                        PathStart::Current
                    }
                    nodes => PathStart::Filter(Box::new(nodes), all(predicates, resolve)?),
                },
            };
            Term::Path(origin, segments(steps, resolve)?)
        }
    })
}

pub(super) fn pattern(xsd: &str) -> Result<Pattern, String> {
    Pattern::new(xsd).map_err(|error| format!("the pattern of `re-match` is not valid: {error}"))
}

fn all(exprs: &[Expr], resolve: Resolver<'_>) -> Result<Vec<Term>, String> {
    exprs.iter().map(|expr| lower(expr, resolve)).collect()
}

fn segments(steps: &[ast::Step], resolve: Resolver<'_>) -> Result<Vec<Segment>, String> {
    let mut segments: Vec<Segment> = Vec::new();
    for step in steps {
        let (mut predicates, mut filters) = (all(&step.predicates, resolve)?, Vec::new());
        if step.axis == Axis::Itself && step.test == NodeTest::Node && predicates.is_empty() {
            continue;
        }
        if let Some(first) = predicates.iter().position(Term::uses_current)
            && !predicates[first..].iter().any(Term::is_positional)
        {
            predicates
                .drain(first..)
                .for_each(|term| add_conjuncts(term, &mut filters));
        }
        // Many nodes meet in one on the way up, so sharing starts after that.
        let upward = matches!(
            step.axis,
            Axis::Parent | Axis::Ancestor | Axis::AncestorOrSelf
        );
        let shared = !upward && !predicates.iter().any(Term::uses_current);
        let mut segment = segments
            .pop_if(|last| last.shared == shared && last.filters.is_empty())
            .unwrap_or(Segment {
                shared,
                ..Segment::default()
            });
        segment.steps.push(Step {
            axis: step.axis,
            test: test(&step.test, resolve)?,
            predicates,
            first_member: OnceLock::new(),
        });
        segment.filters = filters;
        segments.push(segment);
    }
    Ok(segments)
}

/// `[a and b]` is `[a][b]`, where positions play no part.
fn add_conjuncts(term: Term, filters: &mut Vec<Term>) {
    match term {
        Term::Operation(first, rest) if rest.iter().all(|next| next.0 == Operator::And) => {
            add_conjuncts(*first, filters);
            rest.into_iter()
                .for_each(|next| add_conjuncts(next.1, filters));
        }
        other => filters.push(other),
    }
}

fn test(test: &NodeTest, resolve: Resolver<'_>) -> Result<Test, String> {
    Ok(match test {
        NodeTest::Name(name) => Test::Named {
            modules: resolve(name)?,
            name: Some(name.local.as_str().into()),
        },
        NodeTest::Wildcard(name) if name.prefix.is_some() => Test::Named {
            modules: resolve(name)?,
            name: None,
        },
        NodeTest::Wildcard(_) => Test::Named {
            modules: Vec::new(),
            name: None,
        },
        NodeTest::Node => Test::Node,
        NodeTest::Text => Test::Text,
        NodeTest::Comment | NodeTest::ProcessingInstruction => Test::Nothing,
    })
}
