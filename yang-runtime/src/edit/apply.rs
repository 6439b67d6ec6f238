//! Applies changes, all or none.

use super::editor::{Edit, Editor, Spot, overwrite};
use super::pending::Pending;
use super::{Change, ChangeKind, Position};
use crate::model::path::{Instance, Locator};
use crate::model::tree::{Data, NodeValue, Root};
use crate::{Error, ErrorKind, Result};

/// Applies one change, whose error needs no number.
pub(crate) fn apply_one(change: &Change, tree: &mut dyn Root) -> Result<()> {
    attempt(std::slice::from_ref(change), tree, false)
        .map(drop)
        .map_err(|(_, error)| error)
}

pub(crate) fn apply(
    changes: &[Change],
    tree: &mut dyn Root,
    is_update: bool,
) -> Result<Vec<Change>> {
    attempt(changes, tree, is_update)
        .map_err(|(index, error)| error.in_change(index, changes[index].id()))
}

/// Gives the undo log, or the index of the change that failed.
pub(super) fn attempt(
    changes: &[Change],
    tree: &mut dyn Root,
    is_update: bool,
) -> Result<Vec<Change>, (usize, Error)> {
    let mut log = Vec::new();
    let Err((index, error)) = run(changes.iter(), tree, is_update, &mut log) else {
        return Ok(log);
    };
    let undone = run(log.iter().rev(), tree, false, &mut Vec::new());
    debug_assert!(undone.is_ok(), "what was done can be undone: {undone:?}");
    Err((index, error.in_set(tree.root_table().schema)))
}

fn run<'c>(
    changes: impl Iterator<Item = &'c Change>,
    tree: &mut dyn Root,
    is_update: bool,
    log: &mut Vec<Change>,
) -> Result<(), (usize, Error)> {
    let mut pending = Pending::default();
    let outcome = changes.enumerate().try_for_each(|(index, change)| {
        step(change, tree, &mut pending, is_update, log).map_err(|error| (index, error))
    });
    if let Some(body) = tree.root_body_mut() {
        pending.settle(body);
    }
    outcome
}

fn step(
    change: &Change,
    tree: &mut dyn Root,
    pending: &mut Pending,
    is_update: bool,
    log: &mut Vec<Change>,
) -> Result<()> {
    let root = tree.root_table();

    let (bound, fitted);
    let (place, value, point) = match change.locator_in(root) {
        Some(place) => (place, change.value(), change.point.clone()),
        None => {
            bound = Locator::bind(root, change.path())?;
            let at_path = |error| bound.under(error);
            let value = change.value().map(|value| bound.fit(value));
            fitted = value.transpose().map_err(at_path)?;
            let point = point_of(change, &bound).map_err(at_path)?;
            (&bound, fitted.as_ref(), point)
        }
    };
    let edit = Edit {
        kind: change.kind,
        value,
        spot: match (change.position(), point) {
            (None, _) => None,
            (Some(Position::Before(_)), Some(point)) => Some(Spot::Before(point)),
            (Some(Position::After(_)), Some(point)) => Some(Spot::After(point)),
            (Some(Position::First), _) => Some(Spot::First),
            (Some(_), _) => Some(Spot::Last),
        },
        is_update,
        restores: change.restores,
    };
    check_form(&edit, place)
        .and_then(|()| perform(&edit, place, tree, pending, log))
        .map_err(|error| place.under(error))
}

fn point_of(change: &Change, target: &Locator) -> Result<Option<Instance>> {
    let Some(Position::Before(path) | Position::After(path)) = change.position() else {
        return Ok(None);
    };
    let mut point = target.sibling(path)?;
    Ok(point.steps.pop().map(|step| step.instance))
}

fn check_form(edit: &Edit<'_>, place: &Locator) -> Result<()> {
    if edit.spot.is_some() && !edit.restores && !(place.is_entry() && place.is_user_ordered()) {
        return Err(Error::invalid_value(format!(
            "{} needs an entry of a list or leaf-list that is ordered by the user",
            edit.kind
        )));
    }
    let is_keyed_by_position = |step: &crate::model::path::BoundStep| {
        let has_keys = step
            .member
            .table()
            .is_some_and(|it| !it.def.keys.is_empty());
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
    log: &mut Vec<Change>,
) -> Result<()> {
    let top = Locator::top(place.root, place.body);
    let Some(table) = place.body else {
        return replace_document(edit, top, tree, pending, log);
    };
    match tree.root_body_mut() {
        Some(body) if std::ptr::eq(body.table(), table) => {
            Editor { at: top, log }.edit(body, pending, &place.steps, edit)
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
    log: &mut Vec<Change>,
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
    log.push(Change::at(ChangeKind::Replace, top, old));
    Ok(())
}
