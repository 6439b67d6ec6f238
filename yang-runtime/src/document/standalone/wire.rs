//! Reads and writes a struct under the name that its places give it.

use super::places::{Named, Place};
use super::{Excerpt, Places};
use crate::codec::SidCursor;
use crate::codec::read::{Goal, Job};
use crate::codec::write::{Subject, write};
use crate::model::schema::{Label, RootTable, Scope};
use crate::model::tree::{Body, Node};
use crate::{Decoded, Encoding, Error, ErrorKind, ReadOptions, Result, WriteOptions};

/// Why the input is not the node under one name.
enum Misread {
    /// It has that name, and a fault.
    Faulty(Error),
    /// It has another name.
    Other(Error),
}

impl Places {
    pub(super) fn write(
        &self,
        node: &dyn Node,
        out: &mut Vec<u8>,
        options: &WriteOptions,
    ) -> Result<()> {
        let [Named { root, places }] = &self.data_node()?.names[..] else {
            return Err(Error::unwritable(self.why_nameless()));
        };
        let scope = options.further.scope(root.schema)?;
        let numbered = (places.iter()).find(|place| options.use_sids && has_sid(place, &scope));
        if let (Some(_), [one, other, ..]) = (numbered, &places[..]) {
            return Err(Error::unwritable(format!(
                "its SID depends on its place, such as {} or {}: use `Resource` with a path",
                one.locator.path(),
                other.locator.path()
            )));
        }
        let excerpt = Excerpt::of(root, node);
        let adjusted = options.adjusted(&excerpt)?;
        let top = match adjusted.as_deref().map(|copy| copy.root_body()) {
            Some(Body::Node(copy)) => copy,
            _ => &excerpt,
        };
        let ancestors = ancestors(numbered.or(places.first()));
        write(out, Subject::Part(top, ancestors), options, &scope)
            .map_err(|error| error.in_set(root.schema))
    }

    pub(super) fn read(&self, bytes: &[u8], options: &ReadOptions) -> Result<Decoded<Excerpt>> {
        let schema = self.data_node()?.named.schema;
        let job = Job {
            options,
            scope: &*options.further.scope(schema)?,
            partial: false,
        };
        let encoding = options.encoding.unwrap_or_else(|| Encoding::detect(bytes));
        let read = match self.read_named(job, bytes, encoding) {
            Ok(read) => Ok(read),
            Err(Misread::Faulty(error) | Misread::Other(error)) if encoding == Encoding::Xml => {
                Err(error)
            }
            Err(Misread::Other(_)) => self.read_members(job, bytes),
            // The name may have been that of a child.
            Err(Misread::Faulty(error)) if self.has_namesake() => {
                self.read_members(job, bytes).map_err(|_| error)
            }
            Err(Misread::Faulty(error)) => Err(error),
        };
        read.map_err(|error| error.in_set(schema))
    }

    /// Tries each name, and in CBOR each SID.
    fn read_named(
        &self,
        job: Job<'_>,
        bytes: &[u8],
        encoding: Encoding,
    ) -> Result<Decoded<Excerpt>, Misread> {
        let mut refusal = None;
        for Named { root, places } in &self.names {
            let further = (places.iter().skip(1))
                .filter(|place| encoding == Encoding::Cbor && has_sid(place, job.scope));
            for place in [places.first()].into_iter().chain(further.map(Some)) {
                match read_at(root, place, job, bytes) {
                    Err(Misread::Other(error)) => refusal = refusal.or(Some(error)),
                    outcome => return outcome,
                }
            }
        }
        let nameless = || Error::new(ErrorKind::UnknownNode, self.why_nameless());
        Err(Misread::Other(refusal.unwrap_or_else(nameless)))
    }

    fn read_members(&self, job: Job<'_>, bytes: &[u8]) -> Result<Decoded<Excerpt>> {
        let mut excerpt = Excerpt::blank(Some(self.named));
        let goal = Goal::Node(excerpt.add(), &self.table.layout().labels);
        let warnings = job.read(bytes, goal)?;
        Ok(Decoded::new(excerpt, warnings))
    }

    fn has_namesake(&self) -> bool {
        let labels = &self.table.layout().labels;
        let mut own = (self.names.iter()).map(|named| named.root.bodies[0].get().def.name);
        own.any(|name| labels.named(name).next().is_some())
    }

    fn why_nameless(&self) -> String {
        let name = self.table.def.name;
        let firsts = self.names.iter().filter_map(|named| named.places.first());
        match Vec::from_iter(firsts.map(|place| place.locator.path()))[..] {
            [ref one, ref other, ..] => format!(
                "{name} has several names, as at {one} and {other}: use `Resource` with a path"
            ),
            _ => format!(
                "{name} has no name, since it is not in the schema of its module: \
                 see `Module::with_schema`, or use `Resource` with a path"
            ),
        }
    }
}

fn read_at(
    root: &'static RootTable,
    place: Option<&Place>,
    job: Job<'_>,
    bytes: &[u8],
) -> Result<Decoded<Excerpt>, Misread> {
    let mut excerpt = Excerpt::blank(Some(root));
    let (step, labels) = (excerpt.step(), &root.bodies[0].get().layout().labels);
    let read = job.read(bytes, Goal::Part(&mut excerpt, labels, ancestors(place)));
    let is_inside = |error: &Error| {
        let rest = error.path().strip_prefix(&step);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['/', '[']))
    };
    let has_node = excerpt.count() > 0;
    let kept = (&excerpt as &dyn Node).extra().nodes().first();
    let (error, is_named) = match (read, kept) {
        (Ok(warnings), None) if has_node => return Ok(Decoded::new(excerpt, warnings)),
        (Ok(_), None) => {
            let error = Error::new(ErrorKind::Missing, "the node is absent").under(&step);
            return Err(Misread::Other(error));
        }
        // There is no struct here that could keep a raw node.
        (Ok(warnings), Some(kept)) => {
            let mut faults = warnings.iter().rev().map(|warning| warning.as_error());
            let is_own = kept.name.is_text(&step[1..]);
            let cause = faults.clone().find(|fault| is_inside(fault) == is_own);
            let beside = || Error::new(ErrorKind::Shape, "another node stands beside this one");
            let is_named = faults.any(is_inside);
            (cause.cloned().unwrap_or_else(beside), is_named)
        }
        (Err(error), _) => {
            let is_named = is_inside(&error);
            (error, is_named)
        }
    };
    Err(match has_node || is_named {
        true => Misread::Faulty(error),
        false => Misread::Other(error),
    })
}

/// The labels that lead from the top to the node around `place`.
fn ancestors(place: Option<&Place>) -> &[&'static Label] {
    place.map_or(&[], |place| &place.lineage[..place.lineage.len() - 1])
}

fn has_sid(place: &Place, scope: &Scope) -> bool {
    let labels = place.lineage.iter().copied();
    let own = labels.fold(SidCursor::Top(scope), SidCursor::labelled);
    own.sid().is_some()
}
