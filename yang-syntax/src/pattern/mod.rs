//! The regular expressions of XML Schema, which YANG's `pattern` and `re-match()` use.

mod alphabet;
mod anchors;
mod blocks;
mod classes;
mod matcher;
mod nfa;
mod parser;
#[cfg(test)]
mod tests;
mod tree;

use std::fmt;
use std::sync::OnceLock;

pub use anchors::strip_anchors;
use matcher::Matcher;
use tree::Expression;

/// A checked XSD regular expression. Its automaton is built on first use.
pub struct Pattern {
    source: Box<str>,
    expression: Expression,
    matcher: OnceLock<Matcher>,
}

impl Pattern {
    /// Parses and checks `xsd`.
    ///
    /// Beyond XML Schema, this takes what published modules rely on and has one meaning: an
    /// escape before any punctuation, `\xHH`, `\uHHHH`, `(?:`, `{,n}`, lazy quantifiers, and a
    /// `-`, `[` or brace that cannot be an operator where it stands.
    pub fn new(xsd: &str) -> Result<Pattern, PatternError> {
        Ok(Pattern {
            expression: parser::parse(xsd)?,
            source: xsd.into(),
            matcher: OnceLock::new(),
        })
    }

    /// Whether the whole of `text` matches. Time is linear in the text.
    #[inline]
    pub fn is_match(&self, text: &str) -> bool {
        self.matcher().is_match(text)
    }

    /// Like [`is_match`](Self::is_match), for text that is known to be ASCII.
    #[inline]
    pub fn is_ascii_match(&self, text: &str) -> bool {
        self.matcher().run(text)
    }

    /// Whether all ASCII text that matches `other` matches this too. False also if one of them is
    /// too large to tell.
    pub fn covers_ascii_of(&self, other: &Pattern) -> bool {
        self.matcher().covers_ascii_of(other.matcher())
    }

    #[inline]
    fn matcher(&self) -> &Matcher {
        self.matcher.get_or_init(|| Matcher::new(&self.expression))
    }

    /// The expression as it was written.
    pub fn as_str(&self) -> &str {
        &self.source
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.source).finish()
    }
}

/// Why a text is not a usable pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatternError {
    /// The byte offset of the fault in the pattern.
    pub offset: usize,
    /// What is wrong there.
    pub reason: String,
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at offset {}", self.reason, self.offset)
    }
}

impl std::error::Error for PatternError {}
