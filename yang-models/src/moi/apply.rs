//! Applies the items of a notification to a mirror.

use yang_runtime::{
    Change, Changes, Document, Locator, Path, Position, ReadOptions, Result, Warning, WarningKind,
};

use super::address::Reader;
use super::case::is_mere_container;
use super::decode::TypedChange;
use super::notification::{Insert, MoiChange, Op};
use crate::leniency::Leniency;

/// Applies `changes` to `tree` in order, all or none, and gives the warnings. Each is read as by
/// [`MoiChange::decode`]. Absent ancestors are created, and the result is not validated.
///
/// To add a node that exists, or remove one that does not, shows that `tree` is out of step with
/// the producer. With lenient options the changes are applied all the same, and the first such
/// node gets a warning.
///
/// # Errors
///
/// If a change cannot be decoded, if the neighbour in an ordered list is absent, or with strict
/// options if `tree` is out of step. [`failed_change`](yang_runtime::Error::failed_change) says
/// which, and `tree` is as it was.
///
/// # Example
///
/// ```
/// use yang_models::moi;
/// use yang_models::moi::{MoiChange, Op};
/// use yang_runtime::{Document, ReadOptions};
///
/// # use yang_doc_setup::radio::Radio;
/// let mut mirror = Radio::from_json(r#"{"radio:Cell": [{"id": "north"}]}"#)?;
/// let removal = [MoiChange::new(101, Op::Remove, "/radio:Cell=north")];
/// moi::apply(&mut mirror, &removal, &ReadOptions::strict())?;
/// assert!(mirror.cell.is_empty());
///
/// // To remove it again shows that the mirror is out of step.
/// let error = moi::apply(&mut mirror, &removal, &ReadOptions::strict()).unwrap_err();
/// assert_eq!(error.failed_change(), Some(0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn apply<T: Document>(
    tree: &mut T,
    changes: &[MoiChange],
    options: &ReadOptions,
) -> Result<Vec<Warning>> {
    let (top, mut reader) = (
        Locator::new(tree.document_type(), &Path::root())?,
        Reader(Leniency::new(options)),
    );
    let mut typed = Vec::with_capacity(changes.len());
    for (index, item) in changes.iter().enumerate() {
        let read = reader.change(top.clone(), item);
        typed.push(read.map_err(|error| error.in_change(index, None))?);
    }

    // A failed attempt leaves the tree as it was. Each retry drops one of two demands: that the
    // neighbour in an unordered list exists, and that the tree is in step with the producer.
    let (mut places_unordered, mut is_out_of_step) = (true, false);
    loop {
        let (mut edits, mut origins) = (Changes::new(), Vec::new());
        for (index, (change, place)) in typed.iter().enumerate() {
            edits.extend(edits_of(change, place, places_unordered));
            origins.resize(edits.len(), index);
        }
        let applied = if is_out_of_step {
            edits.apply_as_update(tree)
        } else {
            edits.apply(tree)
        };
        let Err(error) = applied else {
            return Ok(reader.0.warnings);
        };
        let origin = origins[error.failed_change().unwrap_or_default()];
        let error = error.in_change(origin, None);
        let kind = match (error.error_tag(), error.error_app_tag()) {
            (_, Some("missing-instance")) if places_unordered => {
                places_unordered = false;
                continue;
            }
            ("data-exists", _) if !is_out_of_step => WarningKind::Duplicate,
            ("data-missing", _) if !is_out_of_step => WarningKind::Missing,
            _ => return Err(error),
        };
        reader.0.tolerate(kind, error)?;
        is_out_of_step = true;
    }
}

/// With `places_unordered`, an entry goes where the producer says even if order means nothing.
fn edits_of(change: &TypedChange, place: &Locator, places_unordered: bool) -> Vec<Change> {
    let path = change.path.clone();
    // A mirror may or may not hold a default, and a new case may have displaced a node already.
    let schema = place.schema();
    let is_optional =
        !place.is_entry() && (!schema.defaults().is_empty() || is_mere_container(place));
    let Some(value) = change.value.clone() else {
        return vec![match is_optional || schema.cases().len() > 0 {
            true => Change::remove(path),
            false => Change::delete(path),
        }];
    };
    let Some(point) = &change.point else {
        return vec![match change.op == Op::Replace || is_optional {
            true => Change::replace(path, value),
            false => Change::create(path, value),
        }];
    };
    let is_replacement = change.op == Op::Replace;
    let has_position = is_replacement || change.insert.is_some();
    let position = match change.insert.unwrap_or_default() {
        Insert::Before => Position::Before(point.clone()),
        Insert::After => Position::After(point.clone()),
    };
    let mut edits = vec![
        match place.is_user_ordered() || (places_unordered && has_position) {
            true => Change::insert(path, value, position).in_any_list(),
            false => Change::create(path, value),
        },
    ];
    edits.extend(is_replacement.then(|| Change::delete(point.clone())));
    edits
}
