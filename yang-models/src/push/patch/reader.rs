//! From the edits of a patch to typed changes.

use yang_runtime::{
    Change, ChangeKind, Changes, Decoded, DocumentType, Error, ErrorKind, Extra, Locator, NodeKind,
    NodeValue, Path, PathStep, Position, RawNode, ReadOptions, Result, Schema, Warning,
    WarningKind,
};

use super::edits::{Edit, Edits, Where};
use super::target::{Found, Mirrored, Targets};
use super::trail;
use crate::leniency::Leniency;

/// Reads one patch.
pub(in crate::push) struct Reader<'r> {
    targets: Targets<'r>,
    changes: Changes,
}

impl<'r> Reader<'r> {
    /// For a patch that is sent to the resource `base` in a tree of the type `ty`.
    pub(in crate::push) fn new(ty: DocumentType, base: &'r Path, options: &'r ReadOptions) -> Self {
        let targets = Targets {
            ty,
            base,
            leniency: Leniency::new(options),
            mirror: None,
        };
        let changes = Changes::new();
        Self { targets, changes }
    }

    /// Also takes the edits whose meaning depends on the data that they change.
    pub(in crate::push) fn against(mut self, mirror: Option<&'r mut dyn Mirrored>) -> Self {
        self.targets.mirror = mirror;
        self
    }

    pub(in crate::push) fn read(mut self, patch: &impl Edits) -> Result<Decoded<Changes>> {
        if let Some(raw) = raw_named(patch.unread(), &["edit"]) {
            return Err(kept_raw(raw));
        }
        let set = self.targets.ty.schema();
        for (index, (edit, extra)) in patch.edits().enumerate() {
            let made = self.changes_of(&edit, extra);
            let made = made.map_err(|error| error.in_change(index, Some(edit.id)).in_set(set))?;
            let named = made.into_iter().map(|change| change.with_id(edit.id));
            self.changes.extend(named);
        }
        Ok(Decoded::new(self.changes, self.targets.leniency.warnings))
    }

    fn changes_of(&mut self, edit: &Edit<'_>, extra: &Extra) -> Result<Vec<Change>> {
        if let Some(raw) = raw_named(extra, &["point", "where", "value"]) {
            return Err(kept_raw(raw));
        }
        let target = self.targets.path(&edit.target)?;
        let refusal = |kind, reason: &str| Error::new(kind, reason).under(&target.to_string());
        let is_removal = matches!(edit.kind, ChangeKind::Delete | ChangeKind::Remove);
        let place = match self.targets.find(&target, &self.changes) {
            Err(_) if is_message(self.targets.ty, &target) => {
                let error = refusal(ErrorKind::UnknownNode, "the target is a message, not data");
                self.targets
                    .leniency
                    .tolerate(WarningKind::NotData, error)?;
                return Ok(Vec::new());
            }
            Ok(Found::Absent(_)) if is_removal => return Ok(Vec::new()),
            found => found?.place()?,
        };
        if place.kind() == NodeKind::Document {
            let reason = "the target of an edit cannot be the whole datastore";
            return Err(refusal(ErrorKind::InvalidValue, reason));
        }
        let (kind, path) = (edit.kind, place.path());
        let position = match (edit.position, &edit.point) {
            (None | Some(Where::Last), None) => Position::Last,
            (Some(Where::First), None) => Position::First,
            (Some(Where::Before), Some(point)) => Position::Before(self.point(&place, point)?),
            (Some(Where::After), Some(point)) => Position::After(self.point(&place, point)?),
            _ => {
                let reason = "a point goes with before or after, and they with a point";
                return Err(refusal(ErrorKind::InvalidValue, reason));
            }
        };
        let takes_position = matches!(kind, ChangeKind::Insert | ChangeKind::Move);
        if !takes_position && position != Position::Last {
            let error = refusal(ErrorKind::Shape, &format!("{kind} takes no position"));
            return Err(error);
        }
        if (is_removal || kind == ChangeKind::Move) && edit.value.is_some() {
            let error = refusal(ErrorKind::Shape, &format!("{kind} takes no value"));
            self.targets
                .leniency
                .tolerate(WarningKind::WrongShape, error)?;
        }
        Ok(vec![match kind {
            ChangeKind::Create => Change::create(path, self.value(edit, &place)?),
            ChangeKind::Insert => Change::insert(path, self.value(edit, &place)?, position),
            ChangeKind::Merge => Change::merge(path, self.merged_value(edit, &place)?),
            ChangeKind::Replace => self.replacement(edit, &place)?,
            ChangeKind::Move => Change::move_to(path, position),
            ChangeKind::Delete => return self.removals(edit, &place, Change::delete),
            _ => return self.removals(edit, &place, Change::remove),
        }])
    }

    fn value(&mut self, edit: &Edit<'_>, place: &Locator) -> Result<NodeValue> {
        let Some(value) = &edit.value else {
            let error = Error::new(ErrorKind::Missing, format!("{} needs a value", edit.kind));
            return Err(error.under(&place.path().to_string()));
        };
        let read = place.read_anydata(value, self.targets.leniency.options)?;
        self.targets.leniency.warnings.extend(read.warnings);
        Ok(read.value)
    }

    /// In a merge, a null may be meant to delete its node. It is left out, but not as understood,
    /// so that a mirror is not trusted after it.
    fn merged_value(&mut self, edit: &Edit<'_>, place: &Locator) -> Result<NodeValue> {
        let first_warning = self.targets.leniency.warnings.len();
        let value = self.value(edit, place)?;
        for warning in &mut self.targets.leniency.warnings[first_warning..] {
            if warning.kind() == WarningKind::NullValue {
                *warning = Warning::new(WarningKind::InvalidValue, warning.as_error());
            }
        }
        Ok(value)
    }

    fn removals(
        &mut self,
        edit: &Edit<'_>,
        place: &Locator,
        removal: fn(Path) -> Change,
    ) -> Result<Vec<Change>> {
        let is_inner = matches!(
            place.kind(),
            NodeKind::Container | NodeKind::List | NodeKind::ListEntry
        );
        if !is_inner || edit.value.as_ref().is_none_or(trail::is_blank) {
            return Ok(vec![removal(place.path())]);
        }
        let value = self.value(edit, place)?;
        let meant = trail::removed_by(place, &value)?;
        Ok(meant.into_iter().map(removal).collect())
    }

    /// The change that a `replace` means. IOS XR replaces a list entry by an edit of a container
    /// above it, whose value leads down to the entry with no array around any entry on the way. And
    /// each of that router's components replaces only its own share of a node, so a node that the
    /// value lacks may still exist: that is an error.
    fn replacement(&mut self, edit: &Edit<'_>, place: &Locator) -> Result<Change> {
        let first_warning = self.targets.leniency.warnings.len();
        let (path, value) = (place.path(), self.value(edit, place)?);
        let is_inner_shape = |warning: &Warning| {
            warning.kind() == WarningKind::WrongShape && warning.path() != path.to_string()
        };
        let is_trail = place.kind() == NodeKind::Container
            && (self.targets.leniency.warnings[first_warning..].iter()).any(is_inner_shape);
        let entry = is_trail.then(|| trail::sole_entry(&path, &value)).flatten();
        let has_trail = entry.is_some();
        let (path, value) = entry.unwrap_or((path, value));
        if let Some(mirror) = &mut self.targets.mirror
            && (has_trail
                || (mirror.comes_in_parts() && Path::from_resource(&edit.target).is_err()))
            && let Some(old) = mirror.top(&self.changes, &path)?.find(&path)
            && let Some(lacking) = value.view().and_then(|new| trail::lacking_part(&old, &new))
        {
            let reason = "the edit may have taken this node away, or been about the rest alone";
            return Err(Error::new(ErrorKind::Shape, reason).under(&lacking.to_string()));
        }
        Ok(Change::replace(path, value))
    }

    fn point(&mut self, target: &Locator, text: &str) -> Result<Path> {
        let path = self.targets.path(text)?;
        let found = self
            .targets
            .find(&path, &self.changes)
            .and_then(Found::place);
        let path = found.map_or(path, |place| place.path());
        Ok(target.sibling(&path)?.path())
    }
}

/// Whether `target` leads to or into a notification or operation in the set of `ty`.
fn is_message(ty: DocumentType, target: &Path) -> bool {
    let is_same = |(given, own): (&PathStep, &PathStep)| {
        given.name() == own.name()
            && given
                .module()
                .is_none_or(|module| Some(module) == own.module())
    };
    ty.schema()
        .into_iter()
        .flat_map(Schema::messages)
        .any(|(path, message)| {
            target
                .steps()
                .split_at_checked(path.steps().len())
                .is_some_and(|(above, inside)| {
                    above.iter().zip(path.steps()).all(is_same)
                        && message.find(&inside.iter().cloned().collect()).is_some()
                })
        })
}

fn raw_named<'e>(extra: &'e Extra, names: &[&str]) -> Option<&'e RawNode> {
    let mut nodes = extra.nodes().iter();
    nodes.find(|raw| names.contains(&raw.name().name()))
}

/// Without a part that a lenient read could not type, the rest of a patch would mean something else.
fn kept_raw(raw: &RawNode) -> Error {
    let (name, text) = (raw.name().name(), String::from_utf8_lossy(raw.as_bytes()));
    let start: String = text.chars().take(200).collect();
    let reason = format!("this {name} is not valid, and was kept raw: {start:?}");
    Error::new(ErrorKind::InvalidValue, reason)
}
