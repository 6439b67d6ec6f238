//! From two trees to the items of a notification.

use std::collections::{HashMap, HashSet};

use serde_json::Value;
use yang_runtime::view::SchemaNode;
use yang_runtime::{
    Annotation, Defaults, Document, Error, ErrorKind, Locator, NodeKind, NodeValue, RawNode,
    Result, diff,
};

use super::case::{Role, is_mere_container};
use super::notification::{Insert, MoiChange, Op};

/// The changes that turn `old` into `new`, numbered from `first_id`.
///
/// Defaults count as values: a new MOI is reported with its defaults, and a deleted attribute as
/// replaced by its default. Each MOI has a change of its own, a parent first if they are new and
/// last if they are gone. The time is linear in the size of the trees.
///
/// # Errors
///
/// If a value cannot be written as JSON, or the numbers run past `u64::MAX`.
///
/// # Example
///
/// ```
/// use yang_models::moi;
/// use yang_models::moi::Op;
/// use yang_runtime::Document;
///
/// # use yang_doc_setup::radio::Radio;
/// let old =
///     Radio::from_json(r#"{"radio:Cell": [{"id": "north", "attributes": {"pci": 4}}]}"#)?;
/// let new =
///     Radio::from_json(r#"{"radio:Cell": [{"id": "north", "attributes": {"pci": 17}}]}"#)?;
/// let changes = moi::changes(&old, &new, 101)?;
/// assert_eq!(changes[0].path, "/radio:Cell=north/attributes/pci");
/// assert_eq!((changes[0].op, &changes[0].value), (Op::Replace, &Some(17.into())));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn changes<T: Document>(old: &T, new: &T, first_id: u64) -> Result<Vec<MoiChange>> {
    let (old, new) = (
        Defaults::ReportAll.applied_to(old)?,
        Defaults::ReportAll.applied_to(new)?,
    );
    let mut producer = Producer {
        old: &old,
        new: &new,
        first_id,
        items: Vec::new(),
        case_keepers: Vec::new(),
    };
    let mut last = None;
    for change in &diff(&old, &new) {
        let (unit, role) = unit_around(Locator::of_change(new.document_type(), change)?);
        // The diff gives all changes below one such node in a row, so that node is compared once.
        let path = Some(unit.path());
        if path != last {
            producer.compare(&unit, role, unit.get(&old), unit.get(&new))?;
            last = path;
        }
    }
    producer.finish()
}

/// The node whose old and new values decide how a change at `place` is reported: the attribute, or
/// outside one the topmost list in which positions count.
fn unit_around(place: Locator) -> (Locator, Role) {
    let chain: Vec<_> = std::iter::successors(Some(place.clone()), Locator::parent).collect();
    let mut role = Role::Other;
    for step in chain.iter().rev() {
        role = role.of_child(step);
        let is_value = step.kind() == NodeKind::LeafListEntry;
        if role == Role::Attribute || step.is_user_ordered() || is_value {
            return (step.whole(), role);
        }
    }
    (place, role)
}

struct Producer<'t, T> {
    old: &'t T,
    new: &'t T,
    first_id: u64,
    items: Vec<MoiChange>,
    /// Defaults that a mirror must hold, since their case has lost every other node.
    case_keepers: Vec<Locator>,
}

/// The entry that a new one stands next to.
type Neighbour<'p> = Option<(&'p Locator, Insert)>;

/// An entry of a list or leaf-list.
struct Element {
    place: Locator,
    value: NodeValue,
}

impl<T: Document> Producer<'_, T> {
    fn compare(
        &mut self,
        place: &Locator,
        role: Role,
        old: Option<NodeValue>,
        new: Option<NodeValue>,
    ) -> Result<()> {
        let (old, new) = match (old, new) {
            (None, Some(new)) => return self.add(place, role, &new, None),
            (Some(old), None) => return self.remove(place, role, &old),
            (Some(old), Some(new)) if old != new => (old, new),
            _ => return Ok(()),
        };
        let is_reported = match place.kind() {
            NodeKind::List if place.schema().keys().len() == 0 => false,
            NodeKind::List | NodeKind::LeafList => self.elements(place, role, &old, &new)?,
            NodeKind::Container | NodeKind::ListEntry => self.children(place, role, &old, &new)?,
            _ => false,
        };
        if is_reported {
            return Ok(());
        }
        // A leaf may differ in its annotations alone, for which a value has no room.
        match json_of(place, &new)? {
            same if same == json_of(place, &old)? => Ok(()),
            new => self.push(Op::Replace, place, None, Some(new)),
        }
    }

    /// Reports the changes of a container or entry child by child. False if it is to be replaced.
    fn children(
        &mut self,
        place: &Locator,
        role: Role,
        old: &NodeValue,
        new: &NodeValue,
    ) -> Result<bool> {
        let with_values = |child: Locator| {
            let schema = child.schema();
            (child, old.child(schema), new.child(schema))
        };
        let mut children: Vec<_> = (place.children().into_iter())
            .skip(place.schema().keys().len())
            .map(with_values)
            .filter(|(_, old, new)| old.is_some() || new.is_some())
            .collect();
        let keeps_something = children.iter().any(|(child, old, new)| {
            old.is_some() && new.is_some() && (child.kind() != NodeKind::Leaf || old == new)
        });
        let is_rewritten = matches!(role, Role::Attribute | Role::Field)
            && children.len() > 1
            && !keeps_something
            && children.iter().any(|(_, old, _)| old.is_some())
            && children.iter().any(|(_, _, new)| new.is_some());
        if is_rewritten || untyped_part(old) != untyped_part(new) {
            return Ok(false);
        }
        // The nodes of an old case go before those of a new one displace them.
        children.sort_by_key(|(_, _, new)| new.is_some());
        for (child, old, new) in children {
            self.compare(&child, role.of_child(&child), old, new)?;
        }
        Ok(true)
    }

    /// Reports the changes of a list or leaf-list entry by entry. False if it is to be replaced.
    fn elements(
        &mut self,
        place: &Locator,
        role: Role,
        old: &NodeValue,
        new: &NodeValue,
    ) -> Result<bool> {
        // A mirror need not hold the defaults that an entry would be added to.
        if place.is_default_in(self.old) == Some(true) {
            return Ok(false);
        }
        let (old, new) = (elements_of(place, old)?, elements_of(place, new)?);
        let Some(mut twins) = twins(&old, &new) else {
            return Ok(false);
        };
        // 3GPP has no operation that moves an entry, so entries whose order changes are all
        // replaced.
        if place.is_user_ordered() && !twins.iter().flatten().is_sorted() {
            twins.fill(None);
        }
        let first_kept = twins.iter().position(Option::is_some);
        if first_kept.is_none() && role != Role::Moi {
            return Ok(false);
        }
        let kept: HashSet<_> = twins.iter().flatten().collect();
        for (_, gone) in old.iter().enumerate().filter(|(at, _)| !kept.contains(at)) {
            self.remove(&gone.place, role, &gone.value)?;
        }
        // A new MOI is reported by its own path if it goes to the end, that is, after the last
        // entry that stays. Before that, it has to name a neighbour.
        let placed = match role {
            _ if !place.is_user_ordered() => 0,
            Role::Moi => twins.iter().rposition(Option::is_some).unwrap_or(0),
            _ => new.len(),
        };
        for (at, (Element { place, value }, twin)) in new.iter().zip(&twins).enumerate() {
            if let Some(twin) = *twin {
                let old = old[twin].value.clone();
                self.compare(place, role, Some(old), Some(value.clone()))?;
                continue;
            }
            let neighbour = match at {
                _ if at >= placed => None,
                0 => first_kept.map(|next| (&new[next].place, Insert::Before)),
                _ => Some((&new[at - 1].place, Insert::After)),
            };
            self.add(place, role, value, neighbour)?;
        }
        Ok(true)
    }

    fn add(
        &mut self,
        place: &Locator,
        role: Role,
        value: &NodeValue,
        neighbour: Neighbour<'_>,
    ) -> Result<()> {
        let Pieces { own, below } = Pieces::of(place, role, value)?;
        if let Some(own) = own {
            let (named, insert) = neighbour.unzip();
            let json = json_of(place, &own)?;
            self.push(Op::Add, named.unwrap_or(place), insert, Some(json))?;
        }
        for (part, value) in below {
            self.add(&part, Role::of(&part), &value, None)?;
        }
        Ok(())
    }

    fn remove(&mut self, place: &Locator, role: Role, value: &NodeValue) -> Result<()> {
        let Pieces { own, below } = Pieces::of(place, role, value)?;
        for (part, value) in below {
            self.remove(&part, Role::of(&part), &value)?;
        }
        if own.is_some() {
            self.case_keepers.extend(case_keepers(place, self.new));
            self.push(Op::Remove, place, None, None)?;
        }
        Ok(())
    }

    fn push(
        &mut self,
        op: Op,
        place: &Locator,
        insert: Option<Insert>,
        value: Option<Value>,
    ) -> Result<()> {
        let Some(id) = self.first_id.checked_add(self.items.len() as u64) else {
            let reason = "the notificationId of a change would be past the largest there is";
            return Err(Error::new(ErrorKind::Limit, reason));
        };
        self.items.push(MoiChange {
            insert,
            value,
            ..MoiChange::new(id, op, place.path().to_resource()?)
        });
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<MoiChange>> {
        if self.case_keepers.is_empty() {
            return Ok(self.items);
        }
        let mut reported: HashSet<_> = self.items.iter().map(|item| item.path.clone()).collect();
        for place in std::mem::take(&mut self.case_keepers) {
            if reported.insert(place.path().to_resource()?)
                && let Some(value) = place.get(self.new)
            {
                self.push(Op::Replace, &place, None, Some(json_of(&place, &value)?))?;
            }
        }
        Ok(self.items)
    }
}

/// A node that comes or goes, cut so that each MOI and each attribute has its own change.
struct Pieces {
    /// What is reported at the node itself.
    own: Option<NodeValue>,
    below: Vec<(Locator, NodeValue)>,
}

impl Pieces {
    fn of(place: &Locator, role: Role, value: &NodeValue) -> Result<Self> {
        let whole = || (Some(value.clone()), Vec::new());
        let (own, below) = match (role, place.kind()) {
            (Role::Moi, NodeKind::List) => {
                let entries = elements_of(place, value)?.into_iter();
                (
                    None,
                    entries.map(|entry| (entry.place, entry.value)).collect(),
                )
            }
            (Role::Moi, _) => {
                let (rest, mois) = detach(place, value, |child| role.of_child(child) == Role::Moi);
                (Some(rest), mois)
            }
            (Role::Attributes | Role::Other, _) if is_mere_container(place) => {
                // What is left has no path of its own: annotations, and nodes that were kept raw.
                let (rest, children) = detach(place, value, |_| true);
                match rest.to_json()?.as_str() {
                    "{}" => (None, children),
                    _ => whole(),
                }
            }
            _ => whole(),
        };
        Ok(Self { own, below })
    }
}

fn elements_of(list: &Locator, value: &NodeValue) -> Result<Vec<Element>> {
    let element = |value| list.entry_for(&value).map(|place| Element { place, value });
    value.entries().into_iter().map(element).collect()
}

/// The old position of each new entry. `None` if paths do not tell the entries apart, as with
/// repeated values, or the number 5 and the string "5" of a union.
fn twins(old: &[Element], new: &[Element]) -> Option<Vec<Option<usize>>> {
    let name = |element: &Element| element.place.path().steps().last().cloned();
    let positions: HashMap<_, _> = old.iter().map(name).zip(0..).collect();
    let mut seen = HashSet::new();
    let twin = |element: &Element| {
        let name = name(element);
        let twin: Option<usize> = positions.get(&name).copied();
        let is_other = twin.is_some_and(|at| !is_same_entry(&old[at], element));
        (seen.insert(name) && !is_other).then_some(twin)
    };
    (positions.len() == old.len()).then(|| new.iter().map(twin).collect())?
}

fn is_same_entry(a: &Element, b: &Element) -> bool {
    let mut keys = a.place.schema().keys();
    match keys.len() {
        0 => a.value == b.value,
        _ => keys.all(|key| a.value.child(key) == b.value.child(key)),
    }
}

/// Takes the children that are `wanted` out of the value of a container or entry. Gives the rest,
/// and each of those children with its value.
fn detach(
    place: &Locator,
    value: &NodeValue,
    wanted: impl Fn(&Locator) -> bool,
) -> (NodeValue, Vec<(Locator, NodeValue)>) {
    let children = place.children().into_iter().filter(wanted);
    let parts: Vec<_> = children
        .filter_map(|child| value.child(child.schema()).map(|part| (child, part)))
        .collect();
    let taken: Vec<SchemaNode> = parts.iter().map(|(child, _)| child.schema()).collect();
    (value.without(&taken), parts)
}

/// What a container or entry has that no path names: its annotations, and its raw nodes by name.
fn untyped_part(value: &NodeValue) -> Option<(&[Annotation], Vec<&RawNode>)> {
    let node = value.view()?;
    let mut raw = Vec::from_iter(node.raw_children());
    raw.sort_by_key(|raw| raw.name());
    Some((node.annotations(), raw))
}

/// The nodes of `tree` that alone keep a case on the way to `place` chosen, although they have
/// their defaults. Without them the case, and so those defaults, would not be in effect.
fn case_keepers(place: &Locator, tree: &impl Document) -> Vec<Locator> {
    let lineage: Vec<_> = std::iter::successors(Some(place.clone()), Locator::parent).collect();
    let mut keepers = Vec::new();
    for (step, parent) in lineage.iter().zip(&lineage[1..]).rev() {
        for case in step.schema().cases() {
            let mut mates = parent.children();
            mates.retain(|mate| {
                mate.schema().cases().any(|own| own == case) && mate.is_default_in(tree).is_some()
            });
            if mates
                .iter()
                .all(|mate| mate.is_default_in(tree) == Some(true))
            {
                keepers.extend(mates);
            }
        }
    }
    keepers
}

fn json_of(place: &Locator, value: &NodeValue) -> Result<Value> {
    let too_deep = |error: serde_json::Error| Error::new(ErrorKind::Limit, error.to_string());
    let json = value.to_json();
    json.and_then(|text| serde_json::from_str(&text).map_err(too_deep))
        .map_err(|error| error.under(&place.path().to_string()))
}
