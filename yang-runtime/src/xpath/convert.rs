//! Conversions between XPath's four types.

use std::borrow::Cow;

use yang_syntax::xpath::lexer::{is_space, number_length};

use super::nodes::{Ids, Nodes};
use super::paths::Need;
use super::term::Term;
use super::typed::{identity_of, text_of};
use super::{Data, Env, Focus, Id, Object, Tree, fault};
use crate::Result;

/// So many bytes of text count as one unit of work.
pub(super) const BYTES_PER_UNIT: usize = 8;

impl Object<'_> {
    pub(super) fn is_true(&self) -> bool {
        match self {
            Object::Nodes(nodes) => !nodes.is_empty(),
            Object::Boolean(value) => *value,
            Object::Number(number) => *number != 0.0 && !number.is_nan(),
            Object::Text(text) => !text.is_empty(),
        }
    }
}

impl<'a> Tree<'a> {
    pub(super) fn boolean(&mut self, env: &Env, focus: Focus, term: &Term) -> Result<bool> {
        match term {
            Term::Path(origin, segments) => Ok(!self
                .path(env, focus, origin, segments, Need::Any)?
                .is_empty()),
            _ => Ok(self.object(env, focus, term)?.is_true()),
        }
    }

    pub(super) fn number(&mut self, env: &Env, focus: Focus, term: &Term) -> Result<f64> {
        let object = self.object(env, focus, term)?;
        self.number_from(env, object)
    }

    pub(super) fn text<'t>(
        &mut self,
        env: &Env,
        focus: Focus,
        term: &'t Term,
    ) -> Result<Cow<'t, str>>
    where
        'a: 't,
    {
        let object = self.object(env, focus, term)?;
        self.text_from(env, object)
    }

    pub(super) fn nodes(&mut self, env: &Env, focus: Focus, term: &Term) -> Result<Nodes> {
        match self.object(env, focus, term)? {
            Object::Nodes(nodes) => Ok(nodes),
            Object::Boolean(_) => Err(fault("expected nodes, found a boolean")),
            Object::Number(_) => Err(fault("expected nodes, found a number")),
            Object::Text(_) => Err(fault("expected nodes, found a string")),
        }
    }

    pub(super) fn number_from(&mut self, env: &Env, object: Object<'_>) -> Result<f64> {
        Ok(match object {
            Object::Number(number) => number,
            Object::Boolean(value) => f64::from(u8::from(value)),
            Object::Text(text) => parse_number(&text),
            Object::Nodes(nodes) => match nodes.first() {
                Some(&first) => self.number_value(env, first)?,
                None => f64::NAN,
            },
        })
    }

    pub(super) fn text_from<'t>(&mut self, env: &Env, object: Object<'t>) -> Result<Cow<'t, str>>
    where
        'a: 't,
    {
        Ok(match object {
            Object::Text(text) => {
                self.spend(text.len() / BYTES_PER_UNIT)?;
                text
            }
            Object::Boolean(value) => if value { "true" } else { "false" }.into(),
            Object::Number(f64::INFINITY) => "Infinity".into(),
            Object::Number(f64::NEG_INFINITY) => "-Infinity".into(),
            // Adding zero drops the sign of a negative zero.
            Object::Number(number) => (number + 0.0).to_string().into(),
            Object::Nodes(nodes) => match nodes.first() {
                Some(&first) => self.string_value(env, first)?,
                None => "".into(),
            },
        })
    }

    pub(super) fn number_value(&mut self, env: &Env, id: Id) -> Result<f64> {
        match self.scalar(id).and_then(|scalar| scalar.value.as_integer()) {
            Some(number) => self.spend(1).map(|()| number as f64),
            None => Ok(parse_number(&self.string_value(env, id)?)),
        }
    }

    /// A leaf's canonical value, or those of all leaves below a node.
    pub(super) fn string_value(&mut self, env: &Env, id: Id) -> Result<Cow<'a, str>> {
        let text = match &self.items[id].data {
            // RFC 7950 section 9.10.3: an identity has the prefix that the expression would give it.
            Data::Leaf(scalar, _) => match identity_of(scalar) {
                Some((module, name)) => format!("{}:{name}", env.prefixes.prefix(module)).into(),
                None => text_of(scalar),
            },
            Data::Attribute(annotation) => annotation.value.value.to_text(),
            Data::Text => return self.string_value(env, self.items[id].parent),
            Data::Opaque => "".into(),
            Data::Struct(..) | Data::Outside => {
                let mut below = Ids::new();
                self.descendants(env, id, &mut below)?;
                self.spend(below.len())?;
                below.retain(|&mut id| matches!(self.items[id].data, Data::Text));
                let texts = below.into_iter().map(|id| self.string_value(env, id));
                texts.collect::<Result<String>>()?.into()
            }
        };
        self.spend(1 + text.len() / BYTES_PER_UNIT)?;
        Ok(text)
    }
}

/// XPath's numbers have no plus sign, exponent or names.
pub(super) fn parse_number(text: &str) -> f64 {
    let text = text.trim_matches(is_space);
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    if number_length(unsigned) < unsigned.len() {
        return f64::NAN;
    }
    text.parse().unwrap_or(f64::NAN)
}
