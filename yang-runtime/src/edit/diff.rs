//! The changes between two trees.

use std::collections::BTreeMap;
use std::hash::Hash;

use foldhash::HashMap;

use super::{Change, ChangeKind, Changes};
use crate::codec::equal_by_target;
use crate::model::path::{BoundStep, Instance, Locator, keys_of};
use crate::model::schema::{Content, Member, Table};
use crate::model::tree::{
    Annotation, Body, Entries, Node, NodeValue, Root, Values, key_values, nodes_equal, roots_equal,
};

pub(crate) fn diff_roots(old: &dyn Root, new: &dyn Root) -> Changes {
    let root = old.root_table();
    if let (Body::Node(a), Body::Node(b)) = (old.root_body(), new.root_body())
        && std::ptr::eq(a.table(), b.table())
        && (a.table().layout().ancestor_keys.iter()).all(|key| key.scalar(a) == key.scalar(b))
    {
        let mut differ = Differ {
            top: Locator::top(root, Some(a.table())),
            trail: Vec::new(),
            changes: Vec::new(),
        };
        differ.structs(a, b);
        return differ.changes.into_iter().collect();
    }
    if roots_equal(old, new) {
        return Changes::new();
    }
    let top = Locator::top(root, None);
    let (old, new) = (top.value_in(old), top.value_in(new));
    [with_old(ChangeKind::Replace, top, old, new)].into()
}

fn with_old(
    kind: ChangeKind,
    place: Locator,
    old: Option<NodeValue>,
    new: Option<NodeValue>,
) -> Change {
    let old = old.map(|value| value.of_set(place.set()));
    let mut change = Change::at(kind, place, new);
    change.old_value = old;
    change
}

struct Differ<'a> {
    top: Locator,
    /// The steps to the struct being compared. Keys are copied only when a change needs them.
    trail: Vec<(&'static Table, usize, Option<&'a dyn Node>)>,
    changes: Vec<Change>,
}

/// One member of the two structs being compared.
#[derive(Clone, Copy)]
struct Pair<'a> {
    old: &'a dyn Node,
    new: &'a dyn Node,
    table: &'static Table,
    index: usize,
    member: &'static Member,
}

impl<'a> Differ<'a> {
    fn structs(&mut self, old: &'a dyn Node, new: &'a dyn Node) {
        let a = old.extra();
        let table = shared_table(old, new).filter(|_| a.pathless_part_equals(new.extra()));
        let Some(table) = table else {
            if !nodes_equal(old, new) {
                self.replace_struct(old, new);
            }
            return;
        };
        let start = self.changes.len();
        let layout = table.layout();
        let pairs = layout.members.iter().enumerate();
        let pairs = pairs.map(|(index, member)| Pair {
            old,
            new,
            table,
            index,
            member,
        });
        // A new case removes the old one, so the old one's nodes must be deleted before that.
        let is_displaced = |pair: &Pair<'_>| {
            !pair.member.route.is_empty() && pair.member.rival(pair.new).is_some()
        };
        if !layout.choices.is_empty() {
            let displaced = pairs.clone().filter(is_displaced);
            displaced.for_each(|pair| self.member(pair));
        }
        let others = pairs.filter(|pair| !is_displaced(pair));
        others.for_each(|pair| self.member(pair));

        // An edit of a whole member would take the raw nodes of its name with it.
        let drops_raw = |change: &Change| {
            let place = change.locator_in(self.top.root);
            let own = place.and_then(|place| place.steps.get(self.trail.len()..));
            matches!(own, Some([step]) if matches!(step.instance, Instance::Whole)
                && a.untyped_nodes().iter().any(|raw| raw.name.is_text(&layout.labels.list[step.index].text)))
        };
        if !a.untyped_nodes().is_empty() && self.changes[start..].iter().any(drops_raw) {
            self.changes.truncate(start);
            self.replace_struct(old, new);
        }
    }

    fn member(&mut self, pair: Pair<'a>) {
        let member = pair.member;
        let is_same = match (member.content(pair.old), member.content(pair.new)) {
            (None, None) => true,
            (Some(Content::Leaf(a)), Some(Content::Leaf(b))) => a == b && pair.has_same_notes(),
            (Some(Content::Any(a)), Some(Content::Any(b))) => {
                (a == b || equal_by_target(member, pair.old, pair.new)) && pair.has_same_notes()
            }
            (Some(Content::Container(a)), Some(Content::Container(b))) => {
                self.below(pair, None, a, b);
                true
            }
            (a, b) => match (a.as_ref().or(b.as_ref()), &a, &b) {
                (Some(Content::List(_)), a, b) => self.list(pair, entries(a), entries(b)),
                (Some(Content::LeafList(_)), a, b) => self.leaf_list(pair, values(a), values(b)),
                _ => false,
            },
        };
        if !is_same {
            let value = |node| NodeValue::of_member(node, pair.index, None);
            let (old, new) = (value(pair.old), value(pair.new));
            let kind = match (&old, &new) {
                (None, _) => ChangeKind::Create,
                (_, None) => ChangeKind::Delete,
                _ => ChangeKind::Replace,
            };
            let place = self.place_of(pair, Instance::Whole);
            self.changes.push(with_old(kind, place, old, new));
        }
    }

    fn below(
        &mut self,
        pair: Pair<'a>,
        entry: Option<&'a dyn Node>,
        a: &'a dyn Node,
        b: &'a dyn Node,
    ) {
        self.trail.push((pair.table, pair.index, entry));
        self.structs(a, b);
        self.trail.pop();
    }

    /// False if the list has to be replaced as a whole.
    fn list(
        &mut self,
        pair: Pair<'a>,
        a: Option<&'a dyn Entries>,
        b: Option<&'a dyn Entries>,
    ) -> bool {
        let lens = (a.map_or(0, Entries::len), b.map_or(0, Entries::len));
        let entry = |of: Option<&'a dyn Entries>, at| of.expect("it has a length").entry(at);
        if pair
            .member
            .table()
            .is_some_and(|table| table.def.keys.is_empty())
        {
            return lens.0 == lens.1
                && (0..lens.0).all(|at| nodes_equal(entry(a, at), entry(b, at)));
        }
        // Mostly the entries stand side by side, and then each is visited only once.
        let (start, mut aligned) = (self.changes.len(), 0);
        while aligned < lens.0.min(lens.1) {
            let (old, new) = (entry(a, aligned), entry(b, aligned));
            if key_values(old) != key_values(new) {
                break;
            }
            self.below(pair, Some(old), old, new);
            aligned += 1;
        }
        let keys = |of| move |at| key_values(entry(of, at));
        let Some(twins) = twins(aligned, lens, keys(a), keys(b)) else {
            self.changes.truncate(start);
            return false;
        };
        let instance = |of| move |at| keys_of(entry(of, at)).unwrap_or(Instance::Whole);
        self.rearrange(pair, aligned, lens.0, &twins, instance(a), instance(b));
        for (at, twin) in (aligned..).zip(&twins) {
            if let Some(old) = twin.map(|twin| entry(a, twin)) {
                self.below(pair, Some(old), old, entry(b, at));
            }
        }
        true
    }

    /// False if the leaf-list has to be replaced as a whole.
    fn leaf_list(
        &mut self,
        pair: Pair<'a>,
        a: Option<&'a dyn Values>,
        b: Option<&'a dyn Values>,
    ) -> bool {
        let lens = (a.map_or(0, Values::len), b.map_or(0, Values::len));
        let scalar = |of: Option<&'a dyn Values>, at| of.expect("it has a length").get(at);
        if lens.0 == lens.1 && (0..lens.0).all(|at| scalar(a, at) == scalar(b, at)) {
            return pair.has_same_notes();
        }
        if pair.is_annotated() {
            return false;
        }
        let value = |of| move |at| scalar(of, at).value;
        let Some(twins) = twins(0, lens, value(a), value(b)) else {
            let mut surplus = HashMap::<_, isize>::default();
            (0..lens.0).for_each(|at| *surplus.entry(value(a)(at)).or_default() += 1);
            (0..lens.1).for_each(|at| *surplus.entry(value(b)(at)).or_default() -= 1);
            return !pair.member.field.rules.ordered_by_user
                && surplus.values().all(|&count| count == 0);
        };
        let instance = |of| move |at| Instance::Value(scalar(of, at).into_owned());
        self.rearrange(pair, 0, lens.0, &twins, instance(a), instance(b));
        true
    }

    /// Deletes, adds and moves the entries from `start` on. `twins` has the old position of each
    /// new entry.
    fn rearrange(
        &mut self,
        pair: Pair<'a>,
        start: usize,
        old_len: usize,
        twins: &[Option<usize>],
        old_instance: impl Fn(usize) -> Instance,
        new_instance: impl Fn(usize) -> Instance,
    ) {
        let mut stays = vec![false; old_len - start];
        twins
            .iter()
            .flatten()
            .for_each(|at| stays[at - start] = true);
        for at in (start..old_len).filter(|at| !stays[at - start]) {
            let old = NodeValue::of_member(pair.old, pair.index, Some(at));
            let place = self.place_of(pair, old_instance(at));
            self.changes
                .push(with_old(ChangeKind::Delete, place, old, None));
        }
        let is_ordered = pair.member.field.rules.ordered_by_user;
        let unmoved = is_ordered.then(|| longest_rising_run(twins));
        let last_unmoved =
            (unmoved.as_ref()).and_then(|marks| marks.iter().rposition(|&stays| stays));
        for (offset, twin) in twins.iter().enumerate() {
            let at = start + offset;
            let value = || NodeValue::of_member(pair.new, pair.index, Some(at));
            let (kind, value) = match (twin, &unmoved) {
                (None, None) => (ChangeKind::Create, value()),
                (None, Some(_)) => (ChangeKind::Insert, value()),
                (Some(_), Some(unmoved)) if !unmoved[offset] => (ChangeKind::Move, None),
                (Some(_), _) => continue,
            };
            let mut change = Change::at(kind, self.place_of(pair, new_instance(at)), value);
            change.ends_list = is_ordered && last_unmoved.is_none_or(|last| offset > last);
            self.changes.push(match is_ordered {
                true => change.after(at.checked_sub(1).map(&new_instance)),
                false => change,
            });
        }
    }

    fn replace_struct(&mut self, old: &dyn Node, new: &dyn Node) {
        let place = self.place();
        let value = |node| Some(NodeValue::of_struct(place.kind(), node));
        let (old, new) = (value(old), value(new));
        self.changes
            .push(with_old(ChangeKind::Replace, place, old, new));
    }

    fn place(&self) -> Locator {
        let mut place = self.top.clone();
        place.steps.reserve(self.trail.len() + 1);
        for &(parent, index, entry) in &self.trail {
            let instance = entry.and_then(keys_of).unwrap_or(Instance::Whole);
            place.steps.push(step(parent, index, instance));
        }
        place
    }

    fn place_of(&self, pair: Pair<'_>, instance: Instance) -> Locator {
        let mut place = self.place();
        place.steps.push(step(pair.table, pair.index, instance));
        place
    }
}

impl Pair<'_> {
    fn has_same_notes(&self) -> bool {
        self.notes(self.old) == self.notes(self.new)
    }

    fn is_annotated(&self) -> bool {
        self.notes(self.old).or(self.notes(self.new)).is_some()
    }

    fn notes<'n>(&self, node: &'n dyn Node) -> Option<&'n BTreeMap<usize, Vec<Annotation>>> {
        let extra = self.member.holder(node)?.extra();
        (!extra.is_empty()).then_some(())?;
        extra.annotated(&self.table.layout().labels.list[self.index].text)
    }
}

/// The table with the members of both. `None` if they have different sets mounted.
#[inline]
fn shared_table(old: &dyn Node, new: &dyn Node) -> Option<&'static Table> {
    let table = old.table();
    if table.def.mount_point.is_none() {
        return Some(table);
    }
    match [old, new].map(|point| Some(point.extra().mounted()?.mount)) {
        [Some(a), Some(b)] => a.has_schema_of(b).then(|| b.at(table)),
        [a, b] => Some(a.or(b).map_or(table, |mount| mount.at(table))),
    }
}

fn step(parent: &'static Table, index: usize, instance: Instance) -> BoundStep {
    BoundStep::whole(parent, index).with(instance)
}

fn entries<'a>(content: &Option<Content<'a>>) -> Option<&'a dyn Entries> {
    match content {
        Some(Content::List(entries)) => Some(*entries),
        _ => None,
    }
}

fn values<'a>(content: &Option<Content<'a>>) -> Option<&'a dyn Values> {
    match content {
        Some(Content::LeafList(values)) => Some(*values),
        _ => None,
    }
}

/// The old position of each new entry from `start` on. `None` if a key is there twice.
fn twins<K: Hash + Eq>(
    start: usize,
    (old_len, new_len): (usize, usize),
    old_key: impl Fn(usize) -> K,
    new_key: impl Fn(usize) -> K,
) -> Option<Vec<Option<usize>>> {
    // A key that the new list has used maps to `None`.
    let mut positions = HashMap::with_capacity_and_hasher(old_len - start, Default::default());
    let is_unique = (start..old_len).all(|at| positions.insert(old_key(at), Some(at)).is_none());
    let twin = |at| match positions.insert(new_key(at), None) {
        Some(None) => None,
        found => Some(found.flatten()),
    };
    is_unique.then(|| (start..new_len).map(twin).collect())?
}

/// Marks as many of the old positions as can stay in their order.
fn longest_rising_run(twins: &[Option<usize>]) -> Vec<bool> {
    // The index of the last element of the best run of each length, and of each one's predecessor.
    let (mut ends, mut before) = (Vec::<usize>::new(), vec![None; twins.len()]);
    for (index, twin) in twins.iter().enumerate().filter(|(_, twin)| twin.is_some()) {
        let length = match ends.last() {
            Some(&end) if twins[end] < *twin => ends.len(),
            _ => ends.partition_point(|&end| twins[end] < *twin),
        };
        before[index] = length.checked_sub(1).map(|shorter| ends[shorter]);
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let mut marks = vec![false; twins.len()];
    let run = std::iter::successors(ends.last().copied(), |&index| before[index]);
    run.for_each(|index| marks[index] = true);
    marks
}
