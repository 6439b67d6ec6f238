//! Reads each written form of a path.

use yang_syntax::xpath::lexer::{is_space, name_length, qualified_length, split_name};

use super::{KeyValue, Path, PathStep, Selector};
use crate::model::schema::namespaces::{InScope, Namespaces, Owner, undeclared};

/// More than any list has, and few enough to search for a repeated one.
const MAX_KEYS: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Syntax<'s, 'n> {
    /// An instance-identifier as RFC 7951 section 6.11 has it.
    Json,
    /// An instance-identifier as RFC 7950 section 9.13 has it. Key values stay as written.
    Xml(InScope<'s, 'n>, &'s dyn Namespaces),
    /// As `Xml`, but a name without a prefix is of its parent's module.
    XmlKeys(InScope<'s, 'n>, &'s dyn Namespaces),
    /// As `Json`, but any name may have its module or leave it out.
    Predicates,
    /// RFC 8040 section 3.5.3.
    Resource,
    Lenient,
}

pub(super) fn path(text: &str, syntax: Syntax<'_, '_>) -> Result<Path, String> {
    Ok(Path(steps(text, syntax)?.into()))
}

pub(super) fn steps(text: &str, syntax: Syntax<'_, '_>) -> Result<Vec<PathStep>, String> {
    let mut reader = Reader { rest: text, syntax };
    reader.steps().map_err(|reason| {
        let what = match syntax {
            Syntax::Json | Syntax::Xml(..) => "an instance-identifier",
            _ => "a path",
        };
        format!(
            "not {what}: {reason} at offset {}",
            text.len() - reader.rest.len()
        )
    })
}

/// The predicates of one list entry, as XML's `key` attribute has them (RFC 7950 section 7.8.6).
/// The keys may leave out their prefix.
pub(super) fn key_predicates(
    text: &str,
    list: &Owner,
    in_scope: InScope<'_, '_>,
    known: &dyn Namespaces,
) -> Result<Selector, String> {
    let mut reader = Reader {
        rest: text.trim_matches(is_space),
        syntax: Syntax::XmlKeys(in_scope, known),
    };
    reader.expect("[")?;
    let keys = reader.keys(Some(list))?;
    match reader.rest {
        "" => Ok(Selector::Keys(keys)),
        _ => Err("expected `[`".into()),
    }
}

struct Reader<'t, 's, 'n> {
    rest: &'t str,
    syntax: Syntax<'s, 'n>,
}

impl<'t> Reader<'t, '_, '_> {
    fn eat(&mut self, expected: &str) -> bool {
        self.rest
            .strip_prefix(expected)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn expect(&mut self, expected: &str) -> Result<(), String> {
        if self.eat(expected) {
            Ok(())
        } else {
            Err(format!("expected `{expected}`"))
        }
    }

    fn take(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start_matches(is_space);
    }

    fn is_lenient(&self) -> bool {
        matches!(self.syntax, Syntax::Lenient)
    }

    fn steps(&mut self) -> Result<Vec<PathStep>, String> {
        let mut steps: Vec<PathStep> = Vec::new();
        if self.rest == "/" && !matches!(self.syntax, Syntax::Json | Syntax::Xml(..)) {
            return Ok(steps);
        }
        if self.is_lenient() {
            self.skip_origin();
            if self.rest == "/" {
                return Ok(steps);
            }
        }
        if !self.eat("/") && !self.is_lenient() {
            return Err("expected `/`".into());
        }
        loop {
            let (owner, name) = self.name(steps.last().and_then(|step| step.owner.as_ref()))?;
            let selector = self.selector(owner.as_ref())?;
            steps.push(PathStep {
                owner,
                name: name.into(),
                selector,
            });
            if self.rest.is_empty() || (self.rest == "/" && self.is_lenient()) {
                return Ok(steps);
            }
            self.expect("/")?;
        }
    }

    /// Passes over the `origin:` that gNMI's clients put in front of a path. It is often a
    /// module's name, but need not be that of the first step.
    fn skip_origin(&mut self) {
        let length = name_length(self.rest);
        if length > 0 && self.rest[length..].starts_with(":/") {
            self.take(length + 1);
        }
    }

    fn name(&mut self, parent: Option<&Owner>) -> Result<(Option<Owner>, &'t str), String> {
        let length = qualified_length(self.rest);
        let (prefix, name) = split_name(&self.rest[..length]);
        let owner = match (self.syntax, prefix) {
            _ if length == 0 => return Err("expected a name".into()),
            (Syntax::Xml(..), None) => return Err(format!("\"{name}\" needs a prefix")),
            (Syntax::Xml(scope, known) | Syntax::XmlKeys(scope, known), Some(prefix)) => {
                Some(Owner::from_xml(prefix, scope, known).ok_or_else(|| undeclared(prefix))?)
            }
            (Syntax::Json, None) if parent.is_none() => {
                return Err(format!("\"{name}\" needs the name of its module"));
            }
            (Syntax::Json, Some(_)) if prefix == parent.map(Owner::label) => {
                return Err(format!(
                    "\"{name}\" must not repeat the module of its parent"
                ));
            }
            (_, Some(module)) => Some(Owner::named(module)),
            (_, None) => parent.cloned(),
        };
        self.take(length);
        Ok((owner, name))
    }

    fn selector(&mut self, owner: Option<&Owner>) -> Result<Selector, String> {
        if matches!(self.syntax, Syntax::Resource | Syntax::Lenient) && self.eat("=") {
            let length = self.rest.find('/').unwrap_or(self.rest.len());
            let values = self.rest[..length].split(',').map(percent_decode);
            let values = values.collect::<Result<_, _>>()?;
            self.take(length);
            return Ok(Selector::Values(values));
        }
        if matches!(self.syntax, Syntax::Resource) || !self.eat("[") {
            return Ok(Selector::None);
        }
        self.skip_space();
        let selector = if self.eat(".") {
            Selector::Value(self.value()?)
        } else if self.rest.starts_with(|first| matches!(first, '1'..='9')) {
            let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
            Selector::Position(
                self.take(digits)
                    .parse()
                    .map_err(|_| "the position is too large")?,
            )
        } else {
            return self.keys(owner).map(Selector::Keys);
        };
        self.skip_space();
        self.expect("]")?;
        Ok(selector)
    }

    fn keys(&mut self, list: Option<&Owner>) -> Result<Vec<(String, KeyValue)>, String> {
        let mut keys: Vec<(String, KeyValue)> = Vec::new();
        while keys.len() < MAX_KEYS {
            self.skip_space();
            let (owner, name) = self.name(list)?;
            if list.is_some() && owner.as_ref() != list {
                return Err(format!(
                    "the key \"{name}\" is not in the module of its list"
                ));
            }
            if keys.iter().any(|key| key.0 == name) {
                return Err(format!("the key \"{name}\" is given twice"));
            }
            keys.push((name.to_owned(), self.value()?));
            self.skip_space();
            if self.is_lenient() && (self.eat("and ") || self.eat(",")) {
                continue;
            }
            self.expect("]")?;
            if !self.eat("[") {
                return Ok(keys);
            }
        }
        Err("too many keys".into())
    }

    /// `= 'value'`
    fn value(&mut self) -> Result<KeyValue, String> {
        self.skip_space();
        self.expect("=")?;
        self.skip_space();
        for quote in ["'", "\""] {
            if self.eat(quote) {
                let (value, rest) = self
                    .rest
                    .split_once(quote)
                    .ok_or("the quote is not closed")?;
                self.rest = rest;
                return Ok(value.into());
            }
        }
        if !self.is_lenient() {
            return Err("expected a value in quotes".into());
        }
        // Routers leave brackets in a value as they are, and gNMI escapes only the closing one.
        let nested = unquoted_length(self.rest, true).filter(|&length| {
            let (value, after) = (&self.rest[..length], &self.rest[length + 1..]);
            !value.contains("\\]") && (after.is_empty() || after.starts_with(['/', '[']))
        });
        let length = nested.or_else(|| unquoted_length(self.rest, false));
        // Where nothing else closes it, the value ends with a backslash that is no escape.
        let length = length.or_else(|| self.rest.find(']'));
        let value = self.take(length.ok_or("`[` is not closed")?);
        Ok(unescaped(value.trim_end_matches(is_space)).into())
    }
}

/// How far a value without quotes runs, past any slash: to the first `]` that is not escaped, or
/// with `nests` to the one that matches.
fn unquoted_length(text: &str, nests: bool) -> Option<usize> {
    let (mut depth, mut is_escaped) = (1_usize, false);
    text.bytes().position(|byte| {
        match (byte, is_escaped) {
            (b'[', _) if nests => depth += 1,
            (b']', false) => depth -= 1,
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
        depth == 0
    })
}

/// Undoes gNMI's `\]` and `\\`. Any other backslash stands for itself.
fn unescaped(value: &str) -> String {
    let (mut text, mut characters) = (String::new(), value.chars().peekable());
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && matches!(next, ']' | '\\'));
        text.push(escaped.unwrap_or(character));
    }
    text
}

fn percent_decode(encoded: &str) -> Result<KeyValue, String> {
    let mut bytes = Vec::with_capacity(encoded.len());
    let mut rest = encoded.bytes();
    while let Some(byte) = rest.next() {
        if byte != b'%' {
            bytes.push(byte);
            continue;
        }
        let mut digit = || char::from(rest.next()?).to_digit(16);
        let (high, low) = digit()
            .zip(digit())
            .ok_or("`%` needs two hex digits in the key")?;
        bytes.push((high * 16 + low) as u8);
    }
    let text = std::str::from_utf8(&bytes).map_err(|_| "the percent-encoded key is not UTF-8")?;
    Ok(text.into())
}
