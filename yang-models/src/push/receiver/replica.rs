//! One tree of a mirror, and what has gone wrong with it.

use yang_runtime::view::Node;
use yang_runtime::{
    AnyData, Changes, Decoded, Document, DocumentType, Error, ErrorKind, Result, Warning,
    WarningKind, diff,
};

use super::distrust::Distrust;
use super::joining::joining;
use super::options::ReceiverOptions;
use super::patch::{changes_of, most_nodes_added};
use super::spellings::Spellings;
use crate::push::by_name::ByName;
use crate::push::size;

#[derive(Clone, Debug)]
pub(super) struct Replica<D> {
    pub(super) data: Option<Box<D>>,
    /// The first thing that has gone wrong since the copy began.
    pub(super) doubt: Option<Distrust>,
    spellings: Spellings,
    /// The nodes when they were last counted, and the most that may have been added since.
    nodes: usize,
    growth: usize,
}

/// The data of a `push-update`.
pub(super) struct Contents<D> {
    pub(super) data: D,
    pub(super) warnings: Vec<Warning>,
    /// No node takes less than a byte, so most copies need not be counted.
    most_nodes: usize,
}

impl<D: Document> Contents<D> {
    pub(super) fn of(update: &Node<'_>, options: &ReceiverOptions) -> Result<Self> {
        let contents = update.part("datastore-contents")?;
        let contents = contents.as_ref().and_then(Node::as_anydata);
        let read = match contents {
            Some(contents) => contents.decode_with(&options.read)?,
            None => Decoded::new(
                DocumentType::of::<D>().resolve(&options.read)?.empty()?,
                Vec::new(),
            ),
        };
        let bytes = contents.and_then(AnyData::as_raw);
        Ok(Self {
            data: read.value,
            warnings: read.warnings,
            most_nodes: bytes.map_or(usize::MAX, |(_, bytes)| bytes.len()),
        })
    }
}

impl<D: Document> Replica<D> {
    pub(super) fn new() -> Self {
        Self {
            data: None,
            doubt: None,
            spellings: Spellings::default(),
            nodes: 0,
            growth: 0,
        }
    }

    /// One that holds a copy, or the first part of one. Returns the warnings too.
    pub(super) fn of(contents: Contents<D>, options: &ReceiverOptions) -> (Self, Vec<Warning>) {
        let mut replica = Self::new();
        let admitted = replica
            .spellings
            .admit_copy(&contents.data, &contents.warnings);
        replica.data = Some(Box::new(contents.data));
        replica.settle(admitted, contents.most_nodes, &contents.warnings, options);
        (replica, contents.warnings)
    }

    /// Whether it has data and no doubt but a suspension, so that it needs no new full copy.
    pub(super) fn is_whole(&self) -> bool {
        self.data.is_some() && matches!(self.doubt, None | Some(Distrust::Suspended))
    }

    pub(super) fn distrust(&mut self, reason: &Distrust) {
        if self.is_whole() {
            self.doubt = Some(reason.clone());
        }
    }

    /// What turns the data of `old` into this one's.
    pub(super) fn changes_since(&self, old: &Self) -> Changes {
        match (&old.data, &self.data) {
            (_, None) => Changes::new(),
            (Some(old), Some(new)) => diff(&**old, &**new),
            (None, Some(new)) => (new.document_type().empty())
                .map_or_else(|_| Changes::new(), |empty| diff(&empty, &**new)),
        }
    }

    /// Adds a further part of its copy.
    pub(super) fn add(&mut self, part: Contents<D>, options: &ReceiverOptions) -> Decoded<Changes> {
        let Some(data) = self.data.as_deref_mut() else {
            return Decoded::new(Changes::new(), part.warnings);
        };
        let added = self
            .spellings
            .admit(&data.view(), &[], &part.warnings)
            .and_then(|()| {
                let (changes, is_exact) = joining(data, &part.data)?;
                changes.apply_as_update(data)?;
                Ok((changes, is_exact))
            });
        if matches!(added, Ok((_, false))) {
            self.distrust(&Distrust::Split);
        }
        let outcome = added.as_ref().map(drop).map_err(Error::clone);
        self.settle(outcome, part.most_nodes, &part.warnings, options);
        Decoded::new(added.unwrap_or_default().0, part.warnings)
    }

    /// Makes all the edits of a `yang-patch`, or none. It returns them also if there is no data.
    ///
    /// After a dampening period, a publisher may create what the receiver has and delete what it
    /// lacks. By RFC 8641 section 3.5.2 neither is an error.
    pub(super) fn patch(
        &mut self,
        patch: &Node<'_>,
        comes_in_parts: bool,
        options: &ReceiverOptions,
    ) -> Result<Decoded<Changes>> {
        let read = changes_of(patch, self.data.as_deref(), comes_in_parts, options)?;
        let Some(data) = self.data.as_deref_mut() else {
            return Ok(read);
        };
        self.spellings
            .admit(&data.view(), &read.value, &read.warnings)?;
        read.value.apply_as_update(data)?;
        let most_nodes = patch.entries("edit").map(most_nodes_added).sum();
        self.settle(Ok(()), most_nodes, &read.warnings, options);
        Ok(read)
    }

    /// Checks the replica after at most `most_added` nodes were added. An error, or a warning that
    /// hides data, costs it its trust. Its nodes are counted again if it may have outgrown the
    /// limit.
    fn settle(
        &mut self,
        outcome: Result<()>,
        most_added: usize,
        warnings: &[Warning],
        options: &ReceiverOptions,
    ) {
        // A node that the schema lacks leaves the typed part right. One that it has does not.
        let hides_data = |warning: &&Warning| {
            matches!(
                warning.kind(),
                WarningKind::InvalidValue | WarningKind::Duplicate | WarningKind::Missing
            )
        };
        let hidden = warnings.iter().find(hides_data).map(|warning| {
            Error::new(ErrorKind::InvalidValue, warning.reason()).under(warning.path())
        });
        if let Some(error) = outcome.err().or(hidden) {
            self.distrust(&Distrust::Failed(error));
        }
        self.growth = self.growth.saturating_add(most_added);
        let room = options.max_mirror_nodes.saturating_sub(self.nodes);
        if self.growth <= room.max(self.nodes / 8) {
            return;
        }
        self.nodes = self.data.as_deref().map_or(0, size::of_document);
        self.growth = 0;
        if self.nodes > options.max_mirror_nodes {
            (self.data, self.doubt) = (None, Some(Distrust::TooLarge));
        }
    }
}
