//! Evaluates a subtree filter (RFC 6241 section 6).

use super::bound::{Match, Nested, Siblings};
use super::marks::Marks;
use super::syntax::Pattern;
use crate::model::schema::{Content, Placement, Scope};
use crate::model::tree::{Annotation, Node};

/// What the top-level `patterns` select of a document's struct. `None` if nothing.
pub(super) fn select(patterns: &[Pattern], body: &dyn Node, scope: &Scope) -> Option<Marks> {
    let selector = Selector { scope };
    match body.table().def.placement {
        Some(placement) => selector.around(patterns, body, placement, 0),
        None => selector.top(patterns, body),
    }
}

struct Selector<'s> {
    scope: &'s Scope,
}

impl Selector<'_> {
    /// Top-level nodes are siblings only within a module (RFC 6241 section 6.3).
    fn top(&self, patterns: &[Pattern], body: &dyn Node) -> Option<Marks> {
        let all = Siblings::bind(patterns, body.table(), self.scope);
        let layout = body.table().layout();
        let module_of = |index: usize| layout.members[index].field.module.name;
        let mut failed = foldhash::HashSet::default();
        let mut marks = Marks::default();
        for meanings in &all.matches {
            let mut found = Marks::default();
            match self.content_match(meanings, body, &mut found) {
                true => marks.add(found),
                false => failed.extend(meanings.iter().map(|meaning| module_of(meaning.index))),
            }
        }
        let matched: foldhash::HashSet<_> = marks
            .children
            .keys()
            .map(|slot| module_of(slot.0))
            .collect();
        let named: foldhash::HashSet<_> = all
            .nested
            .iter()
            .map(|nested| module_of(nested.index))
            .collect();
        let is_implied = |module| matched.contains(module) && !named.contains(module);
        for index in (0..layout.members.len()).filter(|&index| is_implied(module_of(index))) {
            let count = layout.members[index]
                .content(body)
                .map_or(0, |content| count(&content));
            (0..count).for_each(|position| marks.add_child((index, position), Marks::whole()));
        }
        self.add_nested(&all, body, &mut marks);
        marks
            .children
            .retain(|key, _| !failed.contains(module_of(key.0)));
        Some(marks).filter(|marks| !(marks.children.is_empty() && marks.raw.is_empty()))
    }

    /// Goes through the ancestors of a message from `depth` on, and then through its own name.
    fn around(
        &self,
        patterns: &[Pattern],
        body: &dyn Node,
        placement: &Placement,
        depth: usize,
    ) -> Option<Marks> {
        let table = body.table();
        let ancestor = placement.ancestors.get(depth);
        let (module, name) = match ancestor {
            Some(ancestor) => (ancestor.module, ancestor.name),
            None => (table.def.module?, placement.name),
        };
        let of_pattern = |pattern: &Pattern| match ancestor {
            _ if pattern.content.is_some() => None,
            None if !pattern.admits(body.extra().annotations(), self.scope) => None,
            Some(_) if !pattern.attributes.is_empty() => None,
            _ if pattern.children.is_empty() => Some(Marks::whole()),
            None => self.node(&Siblings::bind(&pattern.children, table, self.scope), body),
            Some(_) => {
                let inside = &pattern.children;
                let mut matches = inside.iter().filter(|pattern| pattern.content.is_some());
                let has_keys = matches.all(|pattern| self.is_ancestor_key(pattern, body, depth));
                match inside.iter().all(|pattern| pattern.content.is_some()) {
                    _ if !has_keys => None,
                    true => Some(Marks::whole()),
                    false => self.around(inside, body, placement, depth + 1),
                }
            }
        };
        let named = patterns
            .iter()
            .filter(|pattern| pattern.names(module, name));
        named.filter_map(of_pattern).reduce(|mut all, marks| {
            all.add(marks);
            all
        })
    }

    fn is_ancestor_key(&self, pattern: &Pattern, body: &dyn Node, depth: usize) -> bool {
        body.table().layout().ancestor_keys.iter().any(|key| {
            key.field.rules.ancestor == Some(depth)
                && pattern.name.name() == key.field.name
                && (pattern.content.as_ref().zip(key.scalar(body))).is_some_and(|(literal, own)| {
                    literal.values_of(key, self.scope).contains(&own.value)
                })
        })
    }

    /// What `siblings` select of the children of `node`.
    fn node(&self, siblings: &Siblings<'_>, node: &dyn Node) -> Option<Marks> {
        let table = node.full_table();
        if !std::ptr::eq(table, siblings.table) {
            return self.node(&Siblings::bind(siblings.patterns, table, self.scope), node);
        }
        let mut marks = Marks::default();
        let mut matches = siblings.matches.iter();
        if !matches.all(|meanings| self.content_match(meanings, node, &mut marks)) {
            return None;
        }
        if siblings.selects_all() {
            return Some(Marks::whole());
        }
        self.add_nested(siblings, node, &mut marks);
        Some(marks).filter(|marks| !(marks.children.is_empty() && marks.raw.is_empty()))
    }

    /// Marks the values that a content match node finds, and says whether there are any.
    fn content_match(&self, meanings: &[Match<'_>], node: &dyn Node, marks: &mut Marks) -> bool {
        let mut is_found = false;
        for meaning in meanings {
            let content = node.full_table().layout().members[meaning.index].content(node);
            for position in 0..content.as_ref().map_or(0, count) {
                let is_equal = match &content {
                    Some(Content::Leaf(own)) => meaning.values.contains(&own.value),
                    Some(Content::LeafList(own)) => {
                        meaning.values.contains(&own.get(position).value)
                    }
                    _ => false,
                };
                let annotations = || annotations_of(node, meaning.index, position);
                if is_equal && meaning.pattern.admits(annotations(), self.scope) {
                    marks.add_child((meaning.index, position), Marks::whole());
                    is_found = true;
                }
            }
        }
        is_found
    }

    fn add_nested(&self, siblings: &Siblings<'_>, node: &dyn Node, marks: &mut Marks) {
        for nested in &siblings.nested {
            self.add_instances(nested, node, marks);
        }
        let parent = node.table().def.module;
        for (index, raw) in node.extra().untyped_nodes().iter().enumerate() {
            let is_named = |pattern: &&Pattern| {
                let (own, wanted) = (&raw.name, &pattern.name);
                let is_in_module = match (own.owner(), parent) {
                    (None, Some(parent)) => super::syntax::is_in(wanted, parent),
                    _ => wanted.owner().is_none() || wanted.owner() == own.owner(),
                };
                is_in_module && own.name() == wanted.name() && pattern.attributes.is_empty()
            };
            let selections = siblings
                .nested
                .iter()
                .filter(|nested| nested.inside.is_none());
            let mut patterns = selections
                .map(|nested| nested.pattern)
                .chain(siblings.unknown.iter().copied());
            if patterns.any(|pattern| is_named(&pattern)) {
                marks.raw.insert(index);
            }
        }
    }

    fn add_instances(&self, nested: &Nested<'_>, node: &dyn Node, marks: &mut Marks) {
        let member = &node.full_table().layout().members[nested.index];
        let Some(content) = member.content(node) else {
            return;
        };
        let keys = nested.inside.as_ref().zip(member.table());
        let positions = match (
            &content,
            keys.and_then(|(inside, table)| inside.keys(table)),
        ) {
            (Content::List(entries), Some(keys)) => {
                entries.position(&keys).map_or(0..0, |at| at..at + 1)
            }
            _ => 0..count(&content),
        };
        for position in positions {
            let inner = match content {
                Content::Container(inner) => Some(inner),
                Content::List(entries) => Some(entries.entry(position)),
                _ => None,
            };
            let annotations = match inner {
                Some(inner) => inner.extra().annotations(),
                None => annotations_of(node, nested.index, position),
            };
            let found = match nested.inside.as_ref().zip(inner) {
                _ if !nested.pattern.admits(annotations, self.scope) => None,
                Some((inside, inner)) => self.node(inside, inner),
                None => Some(Marks::whole()),
            };
            if let Some(found) = found {
                marks.add_child((nested.index, position), found);
            }
        }
    }
}

fn count(content: &Content<'_>) -> usize {
    match content {
        Content::List(entries) => entries.len(),
        Content::LeafList(values) => values.len(),
        _ => 1,
    }
}

fn annotations_of(node: &dyn Node, index: usize, position: usize) -> &[Annotation] {
    let layout = node.full_table().layout();
    let name = &layout.labels.list[index].text;
    let holder = layout.members[index].holder(node);
    holder.map_or(&[], |holder| holder.extra().annotations_at(name, position))
}
