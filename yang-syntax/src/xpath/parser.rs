//! Builds the syntax tree by recursive descent.

use super::SyntaxError;
use super::ast::{Axis, Expr, Name, NodeTest, Operator, Start, Step};
use super::lexer::{Kind, Lexer, Token, split_name};

/// How deep brackets, calls and signs may nest. It bounds the stack of every walk of the tree.
const MAX_DEPTH: usize = 32;

type Result<T> = std::result::Result<T, SyntaxError>;

/// Parses an XPath 1.0 expression. Prefixes and function names are not looked up.
pub fn parse(text: &str) -> Result<Expr> {
    let mut lexer = Lexer::new(text);
    let mut parser = Parser {
        token: lexer.next()?,
        lexer,
        depth: 0,
    };
    let expr = parser.operation(0)?;
    parser.expect(Kind::End, "an operator or the end")?;
    Ok(expr)
}

const UNION_PRECEDENCE: u8 = 6;

fn precedence(operator: Operator) -> u8 {
    use Operator::*;
    match operator {
        Or => 0,
        And => 1,
        Equal | NotEqual => 2,
        Less | LessOrEqual | Greater | GreaterOrEqual => 3,
        Add | Subtract => 4,
        Multiply | Divide | Modulo => 5,
        Union => UNION_PRECEDENCE,
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token<'a>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn eat(&mut self, kind: Kind) -> Result<bool> {
        let found = self.token.kind == kind;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, kind: Kind, expected: &str) -> Result<()> {
        if self.eat(kind)? {
            Ok(())
        } else {
            Err(self.unexpected(expected))
        }
    }

    fn unexpected(&self, expected: &str) -> SyntaxError {
        let reason = match self.token.kind {
            Kind::End => format!("expected {expected}, but the expression ends"),
            _ => format!("expected {expected}, found `{}`", self.token.text),
        };
        SyntaxError::new(self.token.offset, reason)
    }

    fn nested(&mut self, lowest: u8) -> Result<Expr> {
        if self.depth == MAX_DEPTH {
            let reason = format!("nested more than {MAX_DEPTH} deep");
            return Err(SyntaxError::new(self.token.offset, reason));
        }
        self.depth += 1;
        let inner = self.operation(lowest);
        self.depth -= 1;
        inner
    }

    fn operator(&self) -> Option<(Operator, u8)> {
        match self.token.kind {
            Kind::Operator(operator) => Some((operator, precedence(operator))),
            _ => None,
        }
    }

    /// An expression whose operators have a precedence of `lowest` or more.
    fn operation(&mut self, lowest: u8) -> Result<Expr> {
        let signed = lowest <= UNION_PRECEDENCE && self.eat(Kind::Operator(Operator::Subtract))?;
        let mut left = if signed {
            Expr::Negate(Box::new(self.nested(UNION_PRECEDENCE)?))
        } else {
            self.path()?
        };
        while let Some((_, level)) = self.operator().filter(|next| next.1 >= lowest) {
            let mut rest = Vec::with_capacity(1);
            while let Some((operator, _)) = self.operator().filter(|next| next.1 == level) {
                self.advance()?;
                rest.push((operator, self.operation(level + 1)?));
            }
            left = Expr::Operation(Box::new(left), rest);
        }
        Ok(left)
    }

    fn path(&mut self) -> Result<Expr> {
        let mut steps = Vec::new();
        let start = if self.eat(Kind::Slash)? {
            if self.at_step() {
                steps.push(self.step()?);
            } else {
                return Ok(Expr::Path(Start::Root, steps));
            }
            Start::Root
        } else if self.token.kind == Kind::SlashSlash {
            Start::Root
        } else if self.at_step() {
            steps.push(self.step()?);
            Start::Context
        } else {
            let primary = self.primary()?;
            if !matches!(
                self.token.kind,
                Kind::OpenBracket | Kind::Slash | Kind::SlashSlash
            ) {
                return Ok(primary);
            }
            Start::Filter(Box::new(primary), self.predicates()?)
        };
        loop {
            if self.eat(Kind::SlashSlash)? {
                steps.push(any_node(Axis::DescendantOrSelf));
            } else if !self.eat(Kind::Slash)? {
                // A release of a router has some ten thousand expressions, which all stay in memory.
                steps.shrink_to_fit();
                return Ok(Expr::Path(start, steps));
            }
            steps.push(self.step()?);
        }
    }

    fn at_step(&self) -> bool {
        match self.token.kind {
            Kind::Dot | Kind::DotDot | Kind::At | Kind::Axis | Kind::NameTest => true,
            Kind::Function => node_type(self.token.text).is_some(),
            _ => false,
        }
    }

    fn step(&mut self) -> Result<Step> {
        if self.eat(Kind::Dot)? {
            return Ok(any_node(Axis::Itself));
        }
        if self.eat(Kind::DotDot)? {
            // XPath 1.0 has no `..[a]`, but published modules write it for `parent::node()[a]`.
            return Ok(Step {
                predicates: self.predicates()?,
                ..any_node(Axis::Parent)
            });
        }
        let axis = if self.eat(Kind::At)? {
            Axis::Attribute
        } else if self.token.kind == Kind::Axis {
            let axis = axis(self.token.text).ok_or_else(|| self.unexpected("an axis"))?;
            self.advance()?;
            axis
        } else {
            Axis::Child
        };
        Ok(Step {
            axis,
            test: self.node_test()?,
            predicates: self.predicates()?,
        })
    }

    fn node_test(&mut self) -> Result<NodeTest> {
        if self.token.kind == Kind::NameTest {
            let name = name(self.advance()?);
            let wild = name.local == "*";
            return Ok(if wild {
                NodeTest::Wildcard(name)
            } else {
                NodeTest::Name(name)
            });
        }
        let test = node_type(self.token.text)
            .filter(|_| self.token.kind == Kind::Function)
            .ok_or_else(|| self.unexpected("a node name"))?;
        self.advance()?;
        self.expect(Kind::OpenParen, "`(`")?;
        if test == NodeTest::ProcessingInstruction {
            self.eat(Kind::Literal)?;
        }
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(test)
    }

    fn predicates(&mut self) -> Result<Vec<Expr>> {
        let mut predicates = Vec::new();
        while self.eat(Kind::OpenBracket)? {
            predicates.push(self.nested(0)?);
            self.expect(Kind::CloseBracket, "`]`")?;
        }
        Ok(predicates)
    }

    fn primary(&mut self) -> Result<Expr> {
        match self.token.kind {
            Kind::Literal => Ok(Expr::Literal(self.advance()?.text.to_owned())),
            Kind::Variable => Ok(Expr::Variable(name(self.advance()?))),
            Kind::Number => {
                let number = self
                    .token
                    .text
                    .parse()
                    .map_err(|_| self.unexpected("a number"))?;
                self.advance()?;
                Ok(Expr::Number(number))
            }
            Kind::OpenParen => {
                self.advance()?;
                let inner = self.nested(0)?;
                self.expect(Kind::CloseParen, "`)`")?;
                Ok(inner)
            }
            Kind::Function => self.call(),
            _ => Err(self.unexpected("an expression")),
        }
    }

    fn call(&mut self) -> Result<Expr> {
        let function = name(self.advance()?);
        self.expect(Kind::OpenParen, "`(`")?;
        let mut arguments = Vec::new();
        while !self.eat(Kind::CloseParen)? {
            if !arguments.is_empty() {
                self.expect(Kind::Comma, "`,` or `)`")?;
            }
            arguments.push(self.nested(0)?);
        }
        Ok(Expr::Call(function, arguments))
    }
}

fn name(token: Token<'_>) -> Name {
    let (prefix, local) = split_name(token.text);
    Name {
        prefix: prefix.map(str::to_owned),
        local: local.to_owned(),
        offset: token.offset,
    }
}

fn any_node(axis: Axis) -> Step {
    Step {
        axis,
        test: NodeTest::Node,
        predicates: Vec::new(),
    }
}

fn node_type(name: &str) -> Option<NodeTest> {
    Some(match name {
        "node" => NodeTest::Node,
        "text" => NodeTest::Text,
        "comment" => NodeTest::Comment,
        "processing-instruction" => NodeTest::ProcessingInstruction,
        _ => return None,
    })
}

fn axis(name: &str) -> Option<Axis> {
    Some(match name {
        "ancestor" => Axis::Ancestor,
        "ancestor-or-self" => Axis::AncestorOrSelf,
        "attribute" => Axis::Attribute,
        "child" => Axis::Child,
        "descendant" => Axis::Descendant,
        "descendant-or-self" => Axis::DescendantOrSelf,
        "following" => Axis::Following,
        "following-sibling" => Axis::FollowingSibling,
        "namespace" => Axis::Namespace,
        "parent" => Axis::Parent,
        "preceding" => Axis::Preceding,
        "preceding-sibling" => Axis::PrecedingSibling,
        "self" => Axis::Itself,
        _ => return None,
    })
}
