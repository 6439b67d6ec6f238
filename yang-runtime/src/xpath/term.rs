//! An expression in the form that is evaluated: names resolved, and paths cut into the parts
//! whose results can be shared between evaluations.

use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;

use yang_syntax::pattern::Pattern;
use yang_syntax::xpath::Function;
use yang_syntax::xpath::{Axis, Operator};

use crate::model::schema::Table;

pub(super) enum Term {
    Operation(Box<Term>, Vec<(Operator, Term)>),
    Negate(Box<Term>),
    Text(Box<str>),
    Number(f64),
    Call(Function, Vec<Term>),
    /// `re-match()` with a literal pattern.
    Match(Box<Term>, Box<Pattern>),
    Path(PathStart, Vec<Segment>),
}

pub(super) enum PathStart {
    Root,
    Context,
    Current,
    Filter(Box<Term>, Vec<Term>),
}

/// A run of steps.
#[derive(Default)]
pub(super) struct Segment {
    pub(super) steps: Vec<Step>,
    /// `steps` lead from one node to the same nodes, whatever `current()` is.
    pub(super) shared: bool,
    /// A result of it has been worth keeping, so it pays to look for one.
    pub(super) was_kept: AtomicBool,
    /// Predicates on the result of `steps` that do not look at positions.
    pub(super) filters: Vec<Term>,
}

pub(super) struct Step {
    pub(super) axis: Axis,
    pub(super) test: Test,
    pub(super) predicates: Vec<Term>,
    /// The first table that it was taken in, mostly the only one, and the member that it names there.
    pub(super) first_member: OnceLock<(&'static Table, Option<usize>)>,
}

pub(super) enum Test {
    /// An element or attribute of one of `modules`, or of any module if there are none.
    Named {
        modules: Vec<Box<str>>,
        name: Option<Box<str>>,
    },
    Node,
    Text,
    /// Comments and processing instructions, which data trees lack.
    Nothing,
}

/// The type of a term's value, which XPath 1.0 fixes before evaluation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Yields {
    Nodes,
    Boolean,
    Number,
    Text,
}

impl Term {
    pub(super) fn yields(&self) -> Yields {
        use Function as F;
        use Operator as O;
        match self {
            Term::Operation(_, rest) => match rest.first().map(|next| next.0) {
                Some(O::Union) => Yields::Nodes,
                Some(O::Add | O::Subtract | O::Multiply | O::Divide | O::Modulo) => Yields::Number,
                _ => Yields::Boolean,
            },
            Term::Negate(_) | Term::Number(_) => Yields::Number,
            Term::Text(_) => Yields::Text,
            Term::Match(..) => Yields::Boolean,
            Term::Path(..) => Yields::Nodes,
            Term::Call(function, _) => match function {
                F::Id | F::Current | F::Deref => Yields::Nodes,
                F::Last
                | F::Position
                | F::Count
                | F::StringLength
                | F::Number
                | F::Sum
                | F::Floor
                | F::Ceiling
                | F::Round
                | F::EnumValue => Yields::Number,
                F::LocalName
                | F::NamespaceUri
                | F::Name
                | F::String
                | F::Concat
                | F::SubstringBefore
                | F::SubstringAfter
                | F::Substring
                | F::NormalizeSpace
                | F::Translate => Yields::Text,
                F::StartsWith
                | F::Contains
                | F::Boolean
                | F::Not
                | F::True
                | F::False
                | F::Lang
                | F::ReMatch
                | F::DerivedFrom
                | F::DerivedFromOrSelf
                | F::BitIsSet => Yields::Boolean,
            },
        }
    }

    /// Whether `test` holds for this term or a part that has the same context node.
    fn any_operand(&self, test: &dyn Fn(&Term) -> bool) -> bool {
        test(self)
            || match self {
                Term::Operation(first, rest) => {
                    first.any_operand(test) || rest.iter().any(|next| next.1.any_operand(test))
                }
                Term::Negate(inner)
                | Term::Match(inner, _)
                | Term::Path(PathStart::Filter(inner, _), _) => inner.any_operand(test),
                Term::Call(_, arguments) => arguments.iter().any(|one| one.any_operand(test)),
                _ => false,
            }
    }

    pub(super) fn uses_current(&self) -> bool {
        let any = |terms: &[Term]| terms.iter().any(Term::uses_current);
        self.any_operand(&|term| match term {
            Term::Path(PathStart::Current, _) => true,
            Term::Path(origin, segments) => {
                matches!(origin, PathStart::Filter(_, predicates) if any(predicates))
                    || segments.iter().any(|segment| {
                        any(&segment.filters)
                            || segment.steps.iter().any(|step| any(&step.predicates))
                    })
            }
            _ => false,
        })
    }

    /// Whether, as a predicate, it depends on the position of a node among the others.
    pub(super) fn is_positional(&self) -> bool {
        self.yields() == Yields::Number
            || self.any_operand(&|term| {
                matches!(term, Term::Call(Function::Last | Function::Position, _))
            })
    }

    fn uses_context(&self) -> bool {
        self.any_operand(&|term| match term {
            Term::Call(_, arguments) => arguments.is_empty(),
            term => matches!(term, Term::Path(PathStart::Context, _)),
        })
    }

    /// The two sides of a predicate like `name = current()/../ref`: what each candidate has, and
    /// what is sought. An index of the former answers it.
    pub(super) fn as_lookup(&self) -> Option<(&Term, &Term)> {
        let Term::Operation(left, rest) = self else {
            return None;
        };
        let [(Operator::Equal, right)] = rest.as_slice() else {
            return None;
        };
        let is_text = |side: &Term| matches!(side.yields(), Yields::Nodes | Yields::Text);
        [(&**left, right), (right, &**left)]
            .into_iter()
            .find(|(held, sought)| {
                is_text(held) && is_text(sought) && !held.uses_current() && !sought.uses_context()
            })
    }
}
