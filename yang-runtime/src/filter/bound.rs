//! The nodes of a subtree filter in terms of a table, with their values typed.

use super::syntax::{Literal, Pattern, is_in};
use crate::Name;
use crate::codec::xml::Lexer;
use crate::model::schema::{Member, Module, Scope, Table};
use crate::model::tree::Annotation;
use crate::model::value::{Context, LeafType, Value};

/// A sibling set (RFC 6241 section 6.3).
pub(super) struct Siblings<'f> {
    pub(super) patterns: &'f [Pattern],
    pub(super) table: &'static Table,
    /// The content match nodes. Each holds if one of its meanings does.
    pub(super) matches: Vec<Vec<Match<'f>>>,
    /// The selection and containment nodes.
    pub(super) nested: Vec<Nested<'f>>,
    /// Those that name no member, and so can only mean a raw node.
    pub(super) unknown: Vec<&'f Pattern>,
}

pub(super) struct Match<'f> {
    pub(super) index: usize,
    /// The text as each member of the type that takes it.
    pub(super) values: Vec<Value<'static>>,
    pub(super) pattern: &'f Pattern,
}

pub(super) struct Nested<'f> {
    pub(super) index: usize,
    pub(super) pattern: &'f Pattern,
    /// `None` for a selection node.
    pub(super) inside: Option<Siblings<'f>>,
}

impl<'f> Siblings<'f> {
    pub(super) fn bind(patterns: &'f [Pattern], table: &'static Table, scope: &Scope) -> Self {
        let layout = table.layout();
        let (mut matches, mut nested, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
        for pattern in patterns {
            let named = layout.labels.named(pattern.name.name());
            let members = named.map(|index| (index, &layout.members[index]));
            let members: Vec<_> = members
                .filter(|(_, member)| is_in(&pattern.name, member.field.module))
                .collect();
            if let Some(content) = &pattern.content {
                let meaning = |(index, member): (usize, &Member)| Match {
                    index,
                    values: content.values_of(member, scope),
                    pattern,
                };
                matches.push(members.into_iter().map(meaning).collect());
                continue;
            }
            if members.is_empty() {
                unknown.push(pattern);
            }
            for (index, member) in members {
                let inside = match member.table() {
                    _ if pattern.children.is_empty() => None,
                    Some(table) => Some(Self::bind(&pattern.children, table, scope)),
                    None if member.leaf_type().is_some() => continue,
                    // Anydata is selected as a whole.
                    None => None,
                };
                nested.push(Nested {
                    index,
                    pattern,
                    inside,
                });
            }
        }
        // A set whose nodes can never match is still not one of content match nodes alone.
        if nested.is_empty() && unknown.is_empty() {
            unknown.extend(patterns.iter().find(|pattern| pattern.content.is_none()));
        }
        Self {
            patterns,
            table,
            matches,
            nested,
            unknown,
        }
    }

    /// Whether it selects all children of a node that passes its content match nodes.
    pub(super) fn selects_all(&self) -> bool {
        self.nested.is_empty() && self.unknown.is_empty() && !self.matches.is_empty()
    }

    /// The keys of the only entry of `table` that can pass, if the content match nodes say.
    pub(super) fn keys(&self, table: &'static Table) -> Option<Vec<Value<'static>>> {
        let value_of = |key| {
            self.matches
                .iter()
                .find_map(|meanings| match &meanings[..] {
                    [Match { index, values, .. }] if *index == key && values.len() == 1 => {
                        Some(values[0].clone())
                    }
                    _ => None,
                })
        };
        let keys: Option<Vec<_>> = (0..table.layout().key_count).map(value_of).collect();
        keys.filter(|keys| !keys.is_empty())
    }
}

impl Literal {
    pub(super) fn values_of(&self, member: &Member, scope: &Scope) -> Vec<Value<'static>> {
        let values = |ty| self.values(ty, Some(member.field.module), scope);
        member.leaf_type().map(values).unwrap_or_default()
    }

    fn values(
        &self,
        ty: &LeafType,
        module: Option<&'static Module>,
        scope: &Scope,
    ) -> Vec<Value<'static>> {
        let lexer = self
            .prefixes
            .as_ref()
            .and_then(|prefixes| Lexer::new("", prefixes).ok());
        let context = Context {
            scope,
            module,
            bindings: lexer.as_ref().map(|lexer| &lexer.bindings),
        };
        let alternatives = ty.alternatives.iter();
        let parsed =
            alternatives.filter_map(|alternative| alternative.parse(&self.text, &context).ok());
        let mut values: Vec<_> = parsed.map(Value::into_owned).collect();
        values.dedup();
        values
    }
}

impl Pattern {
    /// Whether a node with these annotations passes the attribute match expressions.
    pub(super) fn admits(&self, annotations: &[Annotation], scope: &Scope) -> bool {
        let has = |(name, literal): &(Name, Literal)| {
            let is_named = |own: &Name| {
                own.name() == name.name()
                    && (own == name
                        || own
                            .namespace()
                            .is_some_and(|namespace| Some(namespace) == name.namespace()))
            };
            let mut named = annotations
                .iter()
                .filter(|annotation| is_named(&annotation.name));
            named.any(|own| match scope.annotation(&own.name) {
                Some(known) => {
                    let values =
                        literal.values(known.ty.get().compiled(), Some(known.module), scope);
                    values.contains(&own.value.value)
                }
                None => own.value.value.to_text() == literal.text,
            })
        };
        self.attributes.iter().all(has)
    }
}
