//! Splits an expression into tokens (XPath 1.0 section 3.7).

use super::SyntaxError;
use super::ast::Operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    Dot,
    DotDot,
    At,
    Comma,
    Slash,
    SlashSlash,
    Operator(Operator),
    /// An axis name. The `::` after it is consumed, but is no part of the token's text.
    Axis,
    /// A function name or node type, which `(` follows.
    Function,
    /// A name, `*` or `prefix:*`.
    NameTest,
    /// The name after a `$`.
    Variable,
    /// The text between two quotes.
    Literal,
    Number,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// Where `text` starts.
    pub offset: usize,
}

/// The tokens of an expression, up to its end or its first fault.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut lexer = Lexer::new(text);
    std::iter::from_fn(move || lexer.next().ok().filter(|token| token.kind != Kind::End))
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Whether an operand has just ended, which makes `*` and `div` operators.
    after_operand: bool,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Lexer<'a> {
        Lexer {
            text,
            at: 0,
            after_operand: false,
        }
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>, SyntaxError> {
        self.at = self.text.len() - self.text[self.at..].trim_start_matches(is_space).len();
        let token = self.token()?;
        self.after_operand = matches!(
            token.kind,
            Kind::CloseParen
                | Kind::CloseBracket
                | Kind::Dot
                | Kind::DotDot
                | Kind::NameTest
                | Kind::Variable
                | Kind::Literal
                | Kind::Number
        );
        Ok(token)
    }

    fn take(&mut self, kind: Kind, length: usize) -> Token<'a> {
        let offset = self.at;
        self.at += length;
        Token {
            kind,
            text: &self.text[offset..self.at],
            offset,
        }
    }

    fn token(&mut self) -> Result<Token<'a>, SyntaxError> {
        let rest = &self.text[self.at..];
        let (kind, length) = match rest.as_bytes() {
            [] => (Kind::End, 0),
            [b'(', ..] => (Kind::OpenParen, 1),
            [b')', ..] => (Kind::CloseParen, 1),
            [b'[', ..] => (Kind::OpenBracket, 1),
            [b']', ..] => (Kind::CloseBracket, 1),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(rest)),
            [b'.', b'.', ..] => (Kind::DotDot, 2),
            [b'.', ..] => (Kind::Dot, 1),
            [b'@', ..] => (Kind::At, 1),
            [b',', ..] => (Kind::Comma, 1),
            [b'/', b'/', ..] => (Kind::SlashSlash, 2),
            [b'/', ..] => (Kind::Slash, 1),
            [b'|', ..] => (Kind::Operator(Operator::Union), 1),
            [b'+', ..] => (Kind::Operator(Operator::Add), 1),
            [b'-', ..] => (Kind::Operator(Operator::Subtract), 1),
            [b'=', ..] => (Kind::Operator(Operator::Equal), 1),
            [b'!', b'=', ..] => (Kind::Operator(Operator::NotEqual), 2),
            [b'<', b'=', ..] => (Kind::Operator(Operator::LessOrEqual), 2),
            [b'<', ..] => (Kind::Operator(Operator::Less), 1),
            [b'>', b'=', ..] => (Kind::Operator(Operator::GreaterOrEqual), 2),
            [b'>', ..] => (Kind::Operator(Operator::Greater), 1),
            [b'*', ..] if self.after_operand => (Kind::Operator(Operator::Multiply), 1),
            [b'*', ..] => (Kind::NameTest, 1),
            [quote @ (b'\'' | b'"'), inside @ ..] => {
                let length = memchr::memchr(*quote, inside)
                    .ok_or_else(|| SyntaxError::new(self.at, "the quote is not closed"))?;
                self.at += 1;
                let literal = self.take(Kind::Literal, length);
                self.at += 1;
                return Ok(literal);
            }
            [b'$', ..] => {
                self.at += 1;
                match qualified_length(&rest[1..]) {
                    0 => return Err(SyntaxError::new(self.at, "expected a name after `$`")),
                    length => (Kind::Variable, length),
                }
            }
            _ => return self.word(rest),
        };
        Ok(self.take(kind, length))
    }

    fn word(&mut self, rest: &'a str) -> Result<Token<'a>, SyntaxError> {
        let length = qualified_length(rest);
        if length == 0 {
            let found = rest.chars().next().unwrap_or_default();
            return Err(SyntaxError::new(self.at, format!("unexpected {found:?}")));
        }
        let (word, after) = rest.split_at(length);
        let operator = match word {
            "or" => Some(Operator::Or),
            "and" => Some(Operator::And),
            "div" => Some(Operator::Divide),
            "mod" => Some(Operator::Modulo),
            _ => None,
        };
        if let Some(operator) = operator.filter(|_| self.after_operand) {
            return Ok(self.take(Kind::Operator(operator), length));
        }
        if after.starts_with(":*") && !word.contains(':') {
            return Ok(self.take(Kind::NameTest, length + 2));
        }
        let after = after.trim_start_matches(is_space);
        if let Some(after) = after.strip_prefix("::") {
            let axis = self.take(Kind::Axis, length);
            self.at = self.text.len() - after.len();
            return Ok(axis);
        }
        let kind = if after.starts_with('(') {
            Kind::Function
        } else {
            Kind::NameTest
        };
        Ok(self.take(kind, length))
    }
}

pub fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

/// The length of the digits, with at most one point among them, that `text` starts with.
pub fn number_length(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(text);
    match text[whole..].strip_prefix('.') {
        Some(fraction) => whole + 1 + digits(fraction),
        None => whole,
    }
}

/// The length of the name without a colon that `text` starts with.
#[inline]
pub fn name_length(text: &str) -> usize {
    if !text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return 0;
    }
    text.find(|next: char| !(next.is_alphanumeric() || matches!(next, '-' | '_' | '.')))
        .unwrap_or(text.len())
}

/// The length of the `name` or `prefix:name` that `text` starts with.
#[inline]
pub fn qualified_length(text: &str) -> usize {
    let first = name_length(text);
    match text[first..].strip_prefix(':').map(name_length) {
        Some(second) if first > 0 && second > 0 => first + 1 + second,
        _ => first,
    }
}

/// The prefix, if any, and the local part of a name.
pub fn split_name(name: &str) -> (Option<&str>, &str) {
    match name.split_once(':') {
        Some((prefix, local)) => (Some(prefix), local),
        None => (None, name),
    }
}

/// The two parts of `text`, if it is exactly `prefix:name`.
pub fn as_prefixed_name(text: &str) -> Option<(&str, &str)> {
    text.split_once(':')
        .filter(|_| qualified_length(text) == text.len())
}
