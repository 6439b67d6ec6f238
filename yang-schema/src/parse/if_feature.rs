//! The expressions of `if-feature` (RFC 7950 7.20.2).

use super::argument::is_reference;
use crate::limits;

/// The value of `expression`, or `None` if it is malformed. `feature` is asked about every name.
pub fn evaluate<'e>(expression: &'e str, feature: &mut dyn FnMut(&'e str) -> bool) -> Option<bool> {
    let mut evaluator = Evaluator {
        rest: expression,
        feature,
    };
    let value = evaluator.any(0)?;
    evaluator.next().is_empty().then_some(value)
}

struct Evaluator<'e, 'f> {
    rest: &'e str,
    feature: &'f mut dyn FnMut(&'e str) -> bool,
}

impl<'e> Evaluator<'e, '_> {
    /// The next word or bracket; empty at the end.
    fn next(&mut self) -> &'e str {
        let text = self.rest.trim_ascii_start();
        let end = text.find(|c: char| c.is_ascii_whitespace() || c == '(' || c == ')');
        let (token, rest) = text.split_at(end.map_or(text.len(), |end| end.max(1)));
        self.rest = rest;
        token
    }

    fn eat(&mut self, token: &str) -> bool {
        let before = self.rest;
        let found = self.next() == token;
        if !found {
            self.rest = before;
        }
        found
    }

    fn any(&mut self, depth: usize) -> Option<bool> {
        let mut value = self.all(depth)?;
        while self.eat("or") {
            value |= self.all(depth)?;
        }
        Some(value)
    }

    fn all(&mut self, depth: usize) -> Option<bool> {
        let mut value = self.factor(depth)?;
        while self.eat("and") {
            value &= self.factor(depth)?;
        }
        Some(value)
    }

    fn factor(&mut self, depth: usize) -> Option<bool> {
        match self.next() {
            _ if depth > limits::NESTING => None,
            // A feature may itself be called `not`.
            "not" if !self.rest.is_empty() => self.factor(depth + 1).map(|value| !value),
            "(" => self.any(depth + 1).filter(|_| self.eat(")")),
            name => is_reference(name).then(|| (self.feature)(name)),
        }
    }
}
