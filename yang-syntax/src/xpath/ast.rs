//! The syntax tree. Runs of operators are flat, so only brackets make it deep.

use crate::Order;

/// An expression.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// Operators of one precedence, applied from left to right.
    Operation(Box<Expr>, Vec<(Operator, Expr)>),
    /// `-a`
    Negate(Box<Expr>),
    /// A quoted string.
    Literal(String),
    /// A number.
    Number(f64),
    /// `$name`
    Variable(Name),
    /// A function and its arguments.
    Call(Name, Vec<Expr>),
    /// Steps from a starting point.
    Path(Start, Vec<Step>),
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    /// `or`
    Or,
    /// `and`
    And,
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `div`
    Divide,
    /// `mod`
    Modulo,
    /// `|`
    Union,
}

/// Where a path begins.
#[derive(Clone, Debug, PartialEq)]
pub enum Start {
    /// At the root: the path is absolute.
    Root,
    /// At the context node: the path is relative.
    Context,
    /// At the nodes of an expression, such as `current()`, that pass the predicates.
    Filter(Box<Expr>, Vec<Expr>),
}

/// One step of a path. `.`, `..`, `@` and `//` appear in their long forms.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// The direction.
    pub axis: Axis,
    /// Which nodes in that direction.
    pub test: NodeTest,
    /// The expressions in square brackets.
    pub predicates: Vec<Expr>,
}

/// The direction of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// `ancestor`
    Ancestor,
    /// `ancestor-or-self`
    AncestorOrSelf,
    /// `attribute`
    Attribute,
    /// `child`
    Child,
    /// `descendant`
    Descendant,
    /// `descendant-or-self`
    DescendantOrSelf,
    /// `following`
    Following,
    /// `following-sibling`
    FollowingSibling,
    /// `namespace`
    Namespace,
    /// `parent`
    Parent,
    /// `preceding`
    Preceding,
    /// `preceding-sibling`
    PrecedingSibling,
    /// `self`
    Itself,
}

/// The nodes that a step takes.
#[derive(Clone, Debug, PartialEq)]
pub enum NodeTest {
    /// `name` or `prefix:name`
    Name(Name),
    /// `*` or `prefix:*`; the local name is `*`.
    Wildcard(Name),
    /// `node()`
    Node,
    /// `text()`
    Text,
    /// `comment()`
    Comment,
    /// `processing-instruction()`, with or without a target.
    ProcessingInstruction,
}

/// A name as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// The part before the colon.
    pub prefix: Option<String>,
    /// The part after it.
    pub local: String,
    /// The byte offset in the expression of the name, prefix included.
    pub offset: usize,
}

impl Expr {
    /// Calls `visit` for this expression and then each one inside it, predicates included.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        visit(self);
        match self {
            Expr::Operation(first, rest) => {
                first.walk(visit);
                rest.iter().for_each(|(_, operand)| operand.walk(visit));
            }
            Expr::Negate(operand) => operand.walk(visit),
            Expr::Call(_, arguments) => arguments.iter().for_each(|one| one.walk(visit)),
            Expr::Path(start, steps) => {
                if let Start::Filter(nodes, predicates) = start {
                    nodes.walk(visit);
                    predicates.iter().for_each(|one| one.walk(visit));
                }
                let predicates = steps.iter().flat_map(|step| &step.predicates);
                predicates.for_each(|one| one.walk(visit));
            }
            Expr::Literal(_) | Expr::Number(_) | Expr::Variable(_) => {}
        }
    }

    /// The names and wildcards of all steps, in the order of the text.
    pub fn node_names(&self) -> Vec<&Name> {
        let mut names = Vec::new();
        self.walk(&mut |expr| {
            if let Expr::Path(_, steps) = expr {
                names.extend(steps.iter().filter_map(|step| match &step.test {
                    NodeTest::Name(name) | NodeTest::Wildcard(name) => Some(name),
                    _ => None,
                }));
            }
        });
        names.order_by(|name| name.offset);
        names
    }
}
