//! Judges a few nodes without going through the lists that are around them, or that their
//! conditions look an entry up in.
//!
//! Such an entry is numbered alone. If an expression goes through its list after all, it meets the
//! entry under another number, so the evaluation is then done again.

use foldhash::HashMap;
use yang_syntax::xpath::Axis;

use super::nodes::Ids;
use super::term::{PathStart, Segment, Step, Term, Test};
use super::{Data, Env, Focus, Hidden, Id, MemberPlan, Object, SiblingOrder, Tree, Verdict};
use crate::Result;
use crate::model::schema::{Builtin, Content, Member};
use crate::model::tree::Entries;
use crate::model::value::Value;

#[derive(Default)]
pub(super) struct LoneEntries {
    /// By their parent, member and position.
    ids: HashMap<(Id, usize, usize), Id>,
    /// The lists that the running evaluation has taken one from.
    used: Vec<(Id, usize)>,
}

impl<'a> Tree<'a> {
    /// As [`conditions`](Self::conditions), in the struct that `route` leads to from `top`: by the
    /// index of each member, and the position in it.
    pub(crate) fn conditions_at(
        &mut self,
        top: Id,
        route: &[(usize, usize)],
        plan: &'static MemberPlan,
    ) -> Result<Verdict> {
        loop {
            self.lone.get_or_insert_default().used.clear();
            let mut id = top;
            for &(index, position) in route {
                id = match self.lone_entry(id, index, position) {
                    Some(entry) => entry,
                    None => self.instances(id, index)?.start + position,
                };
            }
            let verdict = self.conditions(id, plan)?;
            let mut used = self.lone.iter().flat_map(|lone| &lone.used);
            if !used.any(|&(parent, index)| self.has_numbered(parent, index)) {
                return Ok(verdict);
            }
        }
    }

    /// The candidates of `segment`, if its filters give all keys of a list: `list[key = value]`,
    /// or a leafref's `list/key[. = value]`. The filters still decide.
    pub(super) fn by_keys(
        &mut self,
        env: &Env,
        segment: &Segment,
        from: Id,
    ) -> Result<Option<Ids>> {
        let lookups: Vec<_> = segment.filters.iter().filter_map(Term::as_lookup).collect();
        let ends_at_key = lookups
            .iter()
            .any(|(held, _)| own_steps(held).is_some_and(<[_]>::is_empty));
        let Some(at) = segment
            .steps
            .len()
            .checked_sub(1 + usize::from(ends_at_key))
        else {
            return Ok(None);
        };
        let (above, list, below) = (
            &segment.steps[..at],
            &segment.steps[at],
            &segment.steps[at + 1..],
        );
        if lookups.is_empty() {
            return Ok(None);
        }
        let Some((parent, index, entries)) = self.only_list(env, above, list, from)? else {
            return Ok(None);
        };
        let mut values = Vec::new();
        for key in entries.entry(0).table().layout().keys() {
            let is_key = |held: &Term| match (own_steps(held), below) {
                (Some([step]), []) | (Some([]), [step]) => names(step, key),
                _ => false,
            };
            let sought = lookups.iter().find(|(held, _)| is_key(held));
            match sought
                .map(|(_, sought)| self.key_value(env, sought, key))
                .transpose()?
            {
                Some(Some(value)) => values.push(value),
                _ => return Ok(None),
            }
        }
        if values.is_empty() {
            return Ok(None);
        }
        let entry = (entries.position(&values)).and_then(|at| self.lone_entry(parent, index, at));
        match entry {
            Some(entry) => self.steps(env, below, entry).map(Some),
            // Going through the list would have numbered it.
            None => Ok((!self.has_numbered(parent, index)).then(Ids::new)),
        }
    }

    /// The one list that `above` and then `list` lead to, if nothing of it is hidden or numbered.
    fn only_list(
        &mut self,
        env: &Env,
        above: &[Step],
        list: &Step,
        from: Id,
    ) -> Result<Option<(Id, usize, &'a dyn Entries)>> {
        let [parent] = *self.steps(env, above, from)? else {
            return Ok(None);
        };
        let hides_here = matches!(env.hidden,
            Hidden::Replaced { parent: own, .. } | Hidden::Removed { parent: own, .. } if own == parent);
        let (
            &Data::Struct(table, Some(node)),
            Test::Named {
                name: Some(name), ..
            },
        ) = (&self.items[parent].data, &list.test)
        else {
            return Ok(None);
        };
        let layout = table.layout();
        let mut named =
            (layout.labels.named(name)).filter(|&index| names(list, &layout.members[index]));
        let (Some(index), None) = (named.next(), named.next()) else {
            return Ok(None);
        };
        let member = &layout.members[index];
        let is_hidden = (hides_here && super::has_conditions(member))
            || (member.starts_state() && !env.sees_state);
        Ok(match member.content(node) {
            Some(Content::List(entries)) if !is_hidden && !self.has_numbered(parent, index) => {
                Some((parent, index, entries))
            }
            _ => None,
        })
    }

    /// What `sought` says as a value of `key`, if that is one value with one reading.
    fn key_value(
        &mut self,
        env: &Env,
        sought: &Term,
        key: &Member,
    ) -> Result<Option<Value<'static>>> {
        let text = match self.object(env, Focus::on(env.current), sought)? {
            Object::Nodes(nodes) if nodes.len() != 1 => return Ok(None),
            other => self.text_from(env, other)?,
        };
        let ty = key.leaf_type().filter(|ty| {
            !ty.is_union
                && !matches!(
                    ty.alternatives[0].builtin,
                    Builtin::Identityref(_) | Builtin::InstanceIdentifier
                )
        });
        Ok(ty
            .and_then(|ty| ty.parse_alone(&text).ok())
            .map(|scalar| scalar.value.into_owned()))
    }

    fn has_numbered(&self, parent: Id, index: usize) -> bool {
        (self.slots.get(parent, SiblingOrder::Member(index as u32))).is_some()
    }

    /// `None` if the member is no list, or all its entries have their numbers.
    fn lone_entry(&mut self, parent: Id, index: usize, position: usize) -> Option<Id> {
        let Data::Struct(table, Some(node)) = self.items[parent].data else {
            return None;
        };
        let plan = &table.plan().members[index];
        let (Content::List(entries), false) =
            (plan.member.content(node)?, self.has_numbered(parent, index))
        else {
            return None;
        };
        let (lone, new) = (self.lone.as_mut()?, self.items.len());
        lone.used.push((parent, index));
        let id = *lone.ids.entry((parent, index, position)).or_insert(new);
        if id == new {
            let entry = entries.entry(position);
            self.add_instance(parent, plan, position, Data::of_struct(entry));
        }
        Some(id)
    }
}

/// The steps of a path that goes straight from the context node.
fn own_steps(term: &Term) -> Option<&[Step]> {
    match term {
        Term::Path(PathStart::Context, segments) => match &segments[..] {
            [] => Some(&[]),
            [only] if only.filters.is_empty() => Some(&only.steps),
            _ => None,
        },
        _ => None,
    }
}

/// Whether `step` selects all instances of the child `member`.
fn names(step: &Step, member: &Member) -> bool {
    step.axis == Axis::Child
        && step.predicates.is_empty()
        && matches!(step.test, Test::Named { name: Some(_), .. })
        && step.test.takes(member.field.module.name, member.field.name)
}
