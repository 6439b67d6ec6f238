//! Which module each name of an expression belongs to, when names may leave theirs out.
//!
//! A name without a prefix has the module of the step before it. The first step of a path has
//! that of the step whose predicate it is in.

use super::lexer::{Kind, Lexer, Token, as_prefixed_name, split_name};

/// A token, and what its name means.
pub struct Word<'a> {
    pub token: Token<'a>,
    /// The prefix as written. A literal has one if it looks like `prefix:name`.
    pub written: Option<&'a str>,
    /// The prefix that the token would have if none were written.
    pub inherited: Option<&'a str>,
    /// The text without its prefix.
    pub local: &'a str,
}

impl<'a> Word<'a> {
    pub fn prefix(&self) -> Option<&'a str> {
        self.written.or(self.inherited)
    }
}

/// The words of `text`, which must have been parsed.
pub fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let mut lexer = Lexer::new(text);
    let mut current = None;
    let mut enclosing = Vec::new();
    let mut after_attribute_axis = false;
    std::iter::from_fn(move || {
        let token = lexer.next().ok().filter(|token| token.kind != Kind::End)?;
        let (written, local) = match token.kind {
            Kind::NameTest | Kind::Function | Kind::Variable => split_name(token.text),
            Kind::Literal => match as_prefixed_name(token.text) {
                Some((prefix, local)) => (Some(prefix), local),
                None => (None, token.text),
            },
            _ => (None, token.text),
        };
        let mut inherited = None;
        match token.kind {
            Kind::NameTest if !after_attribute_axis => {
                inherited = current.filter(|_| local != "*");
                current = written.or(current);
            }
            Kind::OpenBracket => enclosing.push(current),
            Kind::CloseBracket => current = enclosing.pop().flatten(),
            Kind::Operator(_) | Kind::Comma => current = enclosing.last().copied().flatten(),
            _ => {}
        }
        after_attribute_axis = token.kind == Kind::At
            || (token.kind == Kind::Axis && matches!(token.text, "attribute" | "namespace"));
        Some(Word {
            token,
            written,
            inherited,
            local,
        })
    })
}

/// `text` with the prefix of each word replaced by what `choose` gives for it.
pub fn rewrite(
    text: &str,
    mut choose: impl FnMut(&Word<'_>) -> Result<Option<String>, String>,
) -> Result<String, String> {
    let mut output = String::with_capacity(text.len());
    let mut copied = 0;
    for word in words(text).filter(|word| word.prefix().is_some()) {
        output.push_str(&text[copied..word.token.offset]);
        if let Some(prefix) = choose(&word)? {
            output.push_str(&prefix);
            output.push(':');
        }
        output.push_str(word.local);
        copied = word.token.offset + word.token.text.len();
    }
    output.push_str(&text[copied..]);
    Ok(output)
}
