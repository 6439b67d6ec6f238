//! Applies changes, all or none.

use std::borrow::Cow;

use super::conditions::enforce_conditions;
use super::editor::{Edit, Editor, Journal, overwrite};
use super::pending::Pending;
use super::{Change, ChangeKind, Position};
use crate::model::path::MountHints;
use crate::model::path::{Instance, Locator};
use crate::model::schema::RootTable;
use crate::model::tree::{Data, NodeValue, Root, Spot};
use crate::{Error, ErrorKind, Result};

/// The rules by which changes are applied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rules {
    Plain,
    /// To create a node that exists, or to delete an absent one, is no error.
    Update,
    /// `when` conditions are enforced.
    Edit,
}

/// Applies one change, without the "change 1:" in front of its error.
pub(crate) fn apply_one(change: &Change, tree: &mut dyn Root) -> Result<()> {
    attempt(std::slice::from_ref(change), tree, false).map_err(|(_, error)| error)
}

/// Gives the index of the change that failed.
pub(super) fn attempt(
    changes: &[Change],
    tree: &mut dyn Root,
    is_update: bool,
) -> Result<(), (usize, Error)> {
    let mut made = 0;
    let outcome = transact(tree, false, |tree, pending, journal| {
        let mut changes = changes.iter();
        changes.try_for_each(|change| {
            step(change, tree, pending, is_update, journal).map(|()| made += 1)
        })
    });
    outcome.map(drop).map_err(|error| (made, error))
}

/// Gives the undo log.
pub(crate) fn apply(changes: &[Change], tree: &mut dyn Root, rules: Rules) -> Result<Vec<Change>> {
    transact(tree, rules == Rules::Edit, |tree, pending, journal| {
        changes.iter().enumerate().try_for_each(|(index, change)| {
            step(change, tree, pending, rules == Rules::Update, journal)
                .map_err(|error| error.in_change(index, change.id()))
        })
    })
}

/// Lets `work` edit `tree`, and then enforces its `when` conditions if that is asked for. Gives the
/// undo log. After an error, the tree is as it was.
pub(super) fn transact(
    tree: &mut dyn Root,
    enforces_conditions: bool,
    work: impl FnOnce(&mut dyn Root, &mut Pending, &mut Journal) -> Result<()>,
) -> Result<Vec<Change>> {
    let mut journal = Journal {
        undo: Vec::new(),
        given: enforces_conditions.then(Vec::new),
    };
    let outcome = settled(tree, |tree, pending| work(tree, pending, &mut journal));
    let Err(error) = outcome.and_then(|()| enforce_conditions(tree, &mut journal)) else {
        return Ok(journal.undo);
    };
    let undone = settled(tree, |tree, pending| {
        let (mut undo, mut unused) = (journal.undo.iter().rev(), Journal::default());
        undo.try_for_each(|change| step(change, tree, pending, false, &mut unused))
    });
    debug_assert!(undone.is_ok(), "what was done can be undone: {undone:?}");
    Err(error.in_set(tree.root_table().schema))
}

/// Runs `work`, and then makes the removals and moves that it left pending.
pub(super) fn settled(
    tree: &mut dyn Root,
    work: impl FnOnce(&mut dyn Root, &mut Pending) -> Result<()>,
) -> Result<()> {
    let mut pending = Pending::default();
    let outcome = work(tree, &mut pending);
    if let Some(body) = tree.root_body_mut() {
        pending.settle(body);
    }
    outcome
}

/// A change in the terms of one document type.
pub(super) struct Bound<'c> {
    pub(super) place: Cow<'c, Locator>,
    pub(super) value: Option<Cow<'c, NodeValue>>,
    pub(super) spot: Option<Spot>,
}

impl Change {
    /// Finds the place, and checks that the value and the position suit it.
    pub(super) fn bind(
        &self,
        root: &'static RootTable,
        document: Option<&dyn Root>,
    ) -> Result<Bound<'_>> {
        let (place, value, point) = match self.locator_in(root) {
            Some(place) => (
                Cow::Borrowed(place),
                self.value().map(Cow::Borrowed),
                self.point.clone(),
            ),
            None => {
                let hints = MountHints {
                    document,
                    value_set: self.value().and_then(|value| value.schema),
                    ..MountHints::default()
                };
                let place = Locator::bind_with(root, self.path(), hints)?;
                let at_path = |error| place.under(error);
                let value = self.value().map(|value| place.fit(value));
                let value = value.transpose().map_err(at_path)?;
                let point = point_of(self, &place).map_err(at_path)?;
                (Cow::Owned(place), value.map(Cow::Owned), point)
            }
        };
        check_form(self, &place).map_err(|error| place.under(error))?;
        let spot = match (self.position(), point) {
            (None, _) => None,
            (Some(Position::Before(_)), Some(point)) => Some(Spot::Before(point)),
            (Some(Position::After(_)), Some(point)) => Some(Spot::After(point)),
            (Some(Position::First), _) => Some(Spot::First),
            (Some(_), _) => Some(Spot::Last),
        };
        Ok(Bound { place, value, spot })
    }
}

pub(super) fn step(
    change: &Change,
    tree: &mut dyn Root,
    pending: &mut Pending,
    is_update: bool,
    journal: &mut Journal,
) -> Result<()> {
    let Bound { place, value, spot } = change.bind(tree.root_table(), Some(tree))?;
    let edit = Edit {
        kind: change.kind,
        value: value.as_deref(),
        spot,
        is_update,
        restores: change.restores,
    };
    perform(&edit, &place, tree, pending, journal).map_err(|error| place.under(error))
}

fn point_of(change: &Change, target: &Locator) -> Result<Option<Instance>> {
    let Some(Position::Before(path) | Position::After(path)) = change.position() else {
        return Ok(None);
    };
    let mut point = target.sibling(path)?;
    Ok(point.steps.pop().map(|step| step.instance))
}

fn check_form(change: &Change, place: &Locator) -> Result<()> {
    if change.position().is_some()
        && !change.restores
        && !(place.is_entry() && place.is_user_ordered())
    {
        return Err(Error::invalid_value(format!(
            "{} needs an entry of a list or leaf-list that is ordered by the user",
            change.kind
        )));
    }
    let is_keyed_by_position = |step: &crate::model::path::BoundStep| {
        let has_keys = step
            .member
            .table()
            .is_some_and(|table| !table.def.keys.is_empty());
        has_keys && matches!(step.instance, Instance::Position(_))
    };
    match place.steps.iter().find(|step| is_keyed_by_position(step)) {
        Some(step) => Err(Error::invalid_value(format!(
            "an entry of \"{}\" is changed by its keys, not by position",
            step.member.field.name
        ))),
        None => Ok(()),
    }
}

fn perform(
    edit: &Edit<'_>,
    place: &Locator,
    tree: &mut dyn Root,
    pending: &mut Pending,
    journal: &mut Journal,
) -> Result<()> {
    let top = Locator::top(place.root, place.body);
    let Some(table) = place.body else {
        return replace_document(edit, top, tree, pending, journal);
    };
    match tree.root_body_mut() {
        Some(body) if std::ptr::eq(body.table(), table) => {
            Editor { at: top, journal }.edit(body, pending, &place.steps, edit)
        }
        _ => Err(Error::new(
            ErrorKind::Missing,
            "the document is another message",
        )),
    }
}

/// Puts another message in the place of a document that has a name.
fn replace_document(
    edit: &Edit<'_>,
    top: Locator,
    tree: &mut dyn Root,
    pending: &mut Pending,
    journal: &mut Journal,
) -> Result<()> {
    let (ChangeKind::Replace, Some(NodeValue { data, .. })) = (edit.kind, edit.value) else {
        return Err(Error::invalid_value(
            "a whole document can only be replaced",
        ));
    };
    if let Some(body) = tree.root_body_mut() {
        pending.settle(body);
    }
    let old = top.value_in(tree);
    match data {
        Data::Node(new) => {
            let mut bodies = top.root.bodies.iter();
            let variant = bodies.position(|body| std::ptr::eq(body.get(), new.table()));
            tree.select_body(variant.unwrap_or_default());
            if let Some(body) = tree.root_body_mut() {
                overwrite(body, &**new);
            }
        }
        Data::Any(unknown, _) => tree.select_unknown(unknown.clone()),
        _ => unreachable!("the value was fitted to a document"),
    }
    journal.undo.push(Change::at(ChangeKind::Replace, top, old));
    Ok(())
}
