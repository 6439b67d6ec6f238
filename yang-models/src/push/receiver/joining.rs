//! Puts the parts of a copy together.

use yang_runtime::view::{SchemaKind, SchemaNode};
use yang_runtime::{
    Change, Changes, Document, Locator, Path, PathStep, Position, Result, Selector,
};

/// The changes that add `part` to `data`, and whether they lose nothing. Raw nodes cannot be merged.
pub(super) fn joining<D: Document>(data: &D, part: &D) -> Result<(Changes, bool)> {
    let whole = part.get_at(&Path::root())?;
    let mut changes: Changes = whole
        .map(|whole| Change::merge(Path::root(), whole))
        .into_iter()
        .collect();
    let (top, mut is_exact) = (data.view(), true);
    for node in part.walk().without_anydata_content() {
        let schema = node.schema();
        let is_keyless =
            |child: &SchemaNode| child.kind() == SchemaKind::List && child.keys().len() == 0;
        let mut keyless = schema.children().filter(is_keyless).peekable();
        if keyless.peek().is_none() && node.raw_children().is_empty() {
            continue;
        }
        let path = node.path();
        let is_by_position = |step: &PathStep| matches!(step.selector(), Selector::Position(_));
        let Some(old) = top
            .find(&path)
            .filter(|_| !path.steps().iter().any(is_by_position))
        else {
            continue;
        };
        let mut raw = node.raw_children().iter();
        is_exact &= raw.all(|new| {
            (old.raw_children().iter()).all(|own| own.name() != new.name() || own == new)
        });
        // A merge replaces a list without keys, so the earlier entries are put back.
        for list in keyless.filter(|list| node.instances_of(*list).next().is_some()) {
            for entry in old.instances_of(list) {
                let path = entry.path();
                let value = Locator::in_document(data, &path)?.get(data);
                let position = match path.steps().last().map(PathStep::selector) {
                    Some(Selector::Position(at @ 2..)) => {
                        let before = list.step(Selector::Position(at - 1));
                        Position::After(old.path().join(&Path::from_iter([before])))
                    }
                    _ => Position::First,
                };
                changes
                    .extend(value.map(|value| Change::insert(path, value, position).in_any_list()));
            }
        }
    }
    Ok((changes, is_exact))
}
