//! `=`, `<` and their like (XPath 1.0 section 3.4).

use compact_str::CompactString;
use foldhash::HashSet;
use yang_syntax::xpath::Operator;

use super::convert::parse_number;
use super::nodes::{Found, Nodes};
use super::typed::identity_of;
use super::{Env, Id, Object, Tree};
use crate::Result;

/// Up to this many pairs, trying each beats a hash table.
const FEW_PAIRS: usize = 16;

impl Tree<'_> {
    pub(super) fn compare(
        &mut self,
        env: &Env,
        left: Object<'_>,
        operator: Operator,
        right: Object<'_>,
    ) -> Result<bool> {
        use Object::{Boolean, Nodes, Text};
        let wants_equal = operator == Operator::Equal;
        let is_equality = wants_equal || operator == Operator::NotEqual;
        match (left, right) {
            (Nodes(left), Nodes(right)) if wants_equal => self.share_a_value(env, &left, &right),
            (Nodes(left), Nodes(right)) if is_equality => self.differ(env, &left, &right),
            (Nodes(left), Nodes(right)) => {
                // Only the most favourable node on the right matters.
                let is_less = matches!(operator, Operator::Less | Operator::LessOrEqual);
                let mut best = f64::NAN;
                for &id in right.iter() {
                    let number = self.number_value(env, id)?;
                    best = if is_less {
                        best.max(number)
                    } else {
                        best.min(number)
                    };
                }
                self.compare(env, Nodes(left), operator, Object::Number(best))
            }
            (other, nodes @ Nodes(_)) => self.compare(env, nodes, mirrored(operator), other),
            (Nodes(nodes), Boolean(value)) => {
                self.compare(env, Boolean(!nodes.is_empty()), operator, Boolean(value))
            }
            (Nodes(nodes), Text(text)) if is_equality => {
                self.compare_with_text(env, &nodes, &text, wants_equal)
            }
            (Nodes(nodes), other) => {
                let number = self.number_from(env, other)?;
                self.any(&nodes, |tree, id| {
                    Ok(holds(tree.number_value(env, id)?, operator, number))
                })
            }
            (Boolean(value), other) | (other, Boolean(value)) if is_equality => {
                Ok((value == other.is_true()) == wants_equal)
            }
            (Text(left), Text(right)) if is_equality => Ok((left == right) == wants_equal),
            (Text(left), Text(right)) => {
                Ok(holds(parse_number(&left), operator, parse_number(&right)))
            }
            (left, right) => Ok(holds(
                self.number_from(env, left)?,
                operator,
                self.number_from(env, right)?,
            )),
        }
    }

    fn any(
        &mut self,
        ids: &[Id],
        mut test: impl FnMut(&mut Self, Id) -> Result<bool>,
    ) -> Result<bool> {
        for &id in ids {
            if test(self, id)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn compare_with_text(
        &mut self,
        env: &Env,
        nodes: &Nodes,
        text: &str,
        wants_equal: bool,
    ) -> Result<bool> {
        if let Nodes::Shared(found) = nodes
            && wants_equal
            && !found.has_identity.get_or_init(|| {
                nodes
                    .iter()
                    .any(|&id| self.scalar(id).and_then(identity_of).is_some())
            })
        {
            return Ok(self.shared_texts(env, found)?.contains(text));
        }
        self.any(nodes, |tree, id| {
            let is_equal = match tree.scalar(id).and_then(identity_of) {
                Some((module, name)) => {
                    let named = env.prefixes.identity(text);
                    let is_equal = named.1 == name && named.0.is_none_or(|named| named == module);
                    tree.spend(1).map(|()| is_equal)?
                }
                None => tree.string_value(env, id)? == text,
            };
            Ok(is_equal == wants_equal)
        })
    }

    pub(super) fn share_a_value(&mut self, env: &Env, left: &Nodes, right: &Nodes) -> Result<bool> {
        let (few, many) = if left.len() <= right.len() {
            (left, right)
        } else {
            (right, left)
        };
        if few.len() * many.len() <= FEW_PAIRS {
            return self.any(few, |tree, one| {
                let text = tree.string_value(env, one)?;
                tree.any(many, |tree, other| {
                    Ok(tree.string_value(env, other)? == text)
                })
            });
        }
        let own;
        let texts = match many {
            Nodes::Shared(found) => self.shared_texts(env, found)?,
            Nodes::Own(ids) => {
                own = self.texts(env, ids)?;
                &own
            }
        };
        self.any(few, |tree, id| {
            Ok(texts.contains(&*tree.string_value(env, id)?))
        })
    }

    /// Some pair differs unless all the nodes have one value.
    fn differ(&mut self, env: &Env, left: &[Id], right: &[Id]) -> Result<bool> {
        let (Some(&first), false) = (left.first(), right.is_empty()) else {
            return Ok(false);
        };
        let text = self.string_value(env, first)?;
        let mut is_other = |tree: &mut Self, id| Ok(tree.string_value(env, id)? != text);
        Ok(self.any(right, &mut is_other)? || self.any(&left[1..], is_other)?)
    }

    fn texts(&mut self, env: &Env, ids: &[Id]) -> Result<HashSet<CompactString>> {
        let mut texts = HashSet::with_capacity_and_hasher(ids.len(), Default::default());
        for &id in ids {
            texts.insert(self.string_value(env, id)?.into());
        }
        Ok(texts)
    }

    fn shared_texts<'f>(
        &mut self,
        env: &Env,
        found: &'f Found,
    ) -> Result<&'f HashSet<CompactString>> {
        if let Some(texts) = found.texts.get() {
            return Ok(texts);
        }
        let texts = self.texts(env, &found.ids)?;
        Ok(found.texts.get_or_init(|| texts))
    }
}

fn mirrored(operator: Operator) -> Operator {
    match operator {
        Operator::Less => Operator::Greater,
        Operator::LessOrEqual => Operator::GreaterOrEqual,
        Operator::Greater => Operator::Less,
        Operator::GreaterOrEqual => Operator::LessOrEqual,
        symmetric => symmetric,
    }
}

fn holds(left: f64, operator: Operator, right: f64) -> bool {
    match operator {
        Operator::Less => left < right,
        Operator::LessOrEqual => left <= right,
        Operator::Greater => left > right,
        Operator::GreaterOrEqual => left >= right,
        Operator::NotEqual => left != right,
        _ => left == right,
    }
}
