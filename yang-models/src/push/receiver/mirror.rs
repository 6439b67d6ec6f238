//! A copy of a subscription's data that knows whether it is right.

use std::fmt;
use yang_runtime::view::Node;

use yang_runtime::{
    AnyData, Decoded, Document, DocumentType, Error, ErrorKind, Result, Warning, WarningKind,
};

use super::content::observed;
use super::options::ReceiverOptions;
use super::patch::{apply, most_nodes_added, patch_of};
use super::receipt::Receipt;
use super::sequence::Arrival;
use crate::push::by_name::ByName;
use crate::push::size;

/// The data of a subscription, as its updates give it.
#[derive(Clone, Debug)]
pub struct Mirror<D> {
    data: Option<Box<D>>,
    /// What has gone wrong since the last full copy.
    doubt: Option<Distrust>,
    excludes_kinds: bool,
    excludes_own: bool,
    /// One periodic observation has come in several messages.
    is_split: bool,
    observed: Option<i128>,
    next_patch: Option<u32>,
    /// The nodes when they were last counted, and the most that may have been added since.
    nodes: usize,
    growth: usize,
}

/// Why a mirror may differ from the publisher's data. Unless it says otherwise, the next complete
/// `push-update` ends it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distrust {
    /// No `push-update` has come since the start, or mirrors are off.
    NoCopy,
    /// A message is missing, or came out of order.
    Gap,
    /// The publisher has restarted.
    Restarted,
    /// An update had `incomplete-update`.
    Incomplete,
    /// The filter may have changed, or a module has in a way that may not be compatible.
    Modified,
    /// The subscription was suspended. Any update ends this.
    Suspended,
    /// The subscription has ended.
    Ended,
    /// The subscription leaves out some changes. This lasts as long as those terms.
    Excluding,
    /// The publisher sends one observation in several updates, and nothing marks the last. This
    /// lasts until the subscription starts again.
    Split,
    /// An update or state change did not say which subscription it was about.
    Unattributed,
    /// The data outgrew [`ReceiverOptions::max_mirror_nodes`], and was dropped.
    TooLarge,
    /// An update could not be read or applied.
    Failed(Error),
}

impl fmt::Display for Distrust {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoCopy => "no full copy has come",
            Self::Gap => "a message is missing or came out of order",
            Self::Restarted => "the publisher has restarted",
            Self::Incomplete => "the publisher marked an update as incomplete",
            Self::Modified => "the filter or a module may have changed",
            Self::Suspended => "the subscription was suspended",
            Self::Ended => "the subscription has ended",
            Self::Excluding => "the subscription leaves out some changes",
            Self::Split => "the publisher splits its updates",
            Self::Unattributed => "a message did not say which subscription it was about",
            Self::TooLarge => "the data is larger than a mirror may be",
            Self::Failed(error) => return write!(f, "an update failed: {error}"),
        })
    }
}

impl std::error::Error for Distrust {}

impl<D: Document> Mirror<D> {
    /// What the subscription selected at the publisher, as of the last update that was applied.
    ///
    /// # Errors
    ///
    /// If that is not certain, with the first reason.
    pub fn data(&self) -> Result<&D, Distrust> {
        match (&self.doubt, &self.data) {
            (Some(doubt), _) => Err(doubt.clone()),
            (None, None) => Err(Distrust::NoCopy),
            _ if self.is_split => Err(Distrust::Split),
            _ if self.excludes_kinds || self.excludes_own => Err(Distrust::Excluding),
            (None, Some(data)) => Ok(data),
        }
    }

    /// Whether [`data`](Self::data) gives the data.
    pub fn is_trusted(&self) -> bool {
        self.data().is_ok()
    }

    /// The last full copy with each later patch that fitted, trusted or not.
    pub fn last_known(&self) -> Option<&D> {
        self.data.as_deref()
    }

    pub(super) fn new() -> Self {
        Self {
            data: None,
            doubt: None,
            excludes_kinds: false,
            excludes_own: false,
            is_split: false,
            observed: None,
            next_patch: None,
            nodes: 0,
            growth: 0,
        }
    }

    /// Whether it could be trusted again without a full copy.
    pub(super) fn is_whole(&self) -> bool {
        self.data.is_some() && matches!(self.doubt, None | Some(Distrust::Suspended))
    }

    pub(super) fn distrust(&mut self, reason: Distrust) {
        if matches!(reason, Distrust::Modified) {
            self.observed = None;
        }
        if self.is_whole() {
            self.doubt = Some(reason);
        }
    }

    pub(super) fn start(&mut self) {
        *self = Self {
            excludes_kinds: self.excludes_kinds,
            excludes_own: self.excludes_own,
            ..Self::new()
        };
    }

    /// Takes `excluded-change` from the full terms of a subscription.
    pub(super) fn set_exclusions(&mut self, terms: &Node<'_>) {
        let excludes = terms.get("on-change").is_some_and(|on_change| {
            !on_change.texts("excluded-change").is_empty()
                || on_change.raw_among(&["excluded-change"]).is_some()
        });
        if self.excludes_kinds && !excludes {
            self.distrust(Distrust::Modified);
        }
        self.excludes_kinds = excludes;
    }

    /// Takes `excluded-self-change` from a request. It stays as it is if that does not say.
    pub(super) fn set_own_exclusion(&mut self, request: &Node<'_>) {
        let stated = request
            .get("on-change")
            .and_then(|on_change| on_change.text("excluded-self-change"));
        let excludes = stated.map_or(self.excludes_own, |switch| switch == "enable");
        if self.excludes_own && !excludes {
            self.distrust(Distrust::Modified);
        }
        self.excludes_own = excludes;
    }

    /// Takes a `push-update`.
    pub(super) fn replace(
        &mut self,
        update: &Node<'_>,
        options: &ReceiverOptions,
        receipt: &mut Receipt,
    ) {
        let read = update.typed(&["datastore-contents"]).and_then(|update| {
            match update.anydata("datastore-contents") {
                Some(contents) => contents.decode_with(&options.read),
                None => {
                    let empty = DocumentType::of::<D>().resolve(&options.read)?.empty()?;
                    Ok(Decoded::new(empty, Vec::new()))
                }
            }
        });
        let Decoded {
            value, warnings, ..
        } = match read {
            Ok(decoded) => decoded,
            Err(error) => return self.doubt = Some(Distrust::Failed(error)),
        };
        let is_periodic = update
            .text("point-in-time")
            .is_some_and(|point| point == "current-accounting");
        let observed = observed(update).filter(|_| is_periodic);
        let is_again = observed.is_some() && observed == self.observed;
        self.is_split |= is_again && self.last_known() != Some(&value);
        (self.data, self.doubt) = (Some(Box::new(value)), None);
        (self.observed, self.next_patch) = (observed, Some(0));
        // No node takes less than a byte, so most copies need not be counted.
        let bytes = update
            .anydata("datastore-contents")
            .and_then(AnyData::as_raw);
        (self.nodes, self.growth) = (0, 0);
        self.grow(bytes.map_or(usize::MAX, |(_, bytes)| bytes.len()), options);
        self.finish(update, warnings, receipt);
    }

    /// Takes a `push-change-update`.
    pub(super) fn patch(
        &mut self,
        update: &Node<'_>,
        options: &ReceiverOptions,
        receipt: &mut Receipt,
    ) {
        if matches!(self.doubt, Some(Distrust::Suspended)) {
            self.doubt = None;
        }
        let patch = match patch_of(update) {
            Ok(patch) => patch,
            Err(error) => return self.distrust(Distrust::Failed(error)),
        };
        // Without sequence numbers, the counter of RFC 8641 section 3.7 is the only sign of loss.
        let number = patch
            .as_ref()
            .and_then(|patch| patch.text("patch-id")?.parse::<u32>().ok());
        if receipt.arrival == Arrival::Unnumbered
            && number
                .zip(self.next_patch)
                .is_some_and(|numbers| numbers.0 != numbers.1)
        {
            self.distrust(Distrust::Gap);
        }
        self.next_patch = number.map(|number| number.wrapping_add(1));
        let Some(data) = &mut self.data else { return };
        let warnings = match patch
            .as_ref()
            .map(|patch| apply(patch, &mut **data, options))
        {
            Some(Ok(warnings)) => warnings,
            Some(Err(error)) => return self.distrust(Distrust::Failed(error)),
            None => Vec::new(),
        };
        let edits = patch.iter().flat_map(|patch| patch.entries("edit"));
        self.grow(edits.map(most_nodes_added).sum(), options);
        self.finish(update, warnings, receipt);
    }

    /// Notes that at most so many nodes were added, and counts them if the limit may be passed.
    fn grow(&mut self, most_added: usize, options: &ReceiverOptions) {
        self.growth = self.growth.saturating_add(most_added);
        let room = options.max_mirror_nodes.saturating_sub(self.nodes);
        if self.growth <= room.max(self.nodes / 8) {
            return;
        }
        self.nodes = self.last_known().map_or(0, size::of_document);
        self.growth = 0;
        if self.nodes > options.max_mirror_nodes {
            (self.data, self.doubt) = (None, Some(Distrust::TooLarge));
        }
    }

    fn finish(&mut self, update: &Node<'_>, warnings: Vec<Warning>, receipt: &mut Receipt) {
        let flag = "incomplete-update";
        if update.leaf(flag).is_some() || update.raw_among(&[flag]).is_some() {
            self.distrust(Distrust::Incomplete);
        }
        // A node that the schema lacks leaves the typed part right. One that it has does not.
        let hides_data = |warning: &&Warning| {
            matches!(
                warning.kind(),
                WarningKind::InvalidValue | WarningKind::Duplicate | WarningKind::Missing
            )
        };
        if let Some(warning) = warnings.iter().find(hides_data) {
            let error = Error::new(ErrorKind::InvalidValue, warning.reason());
            self.distrust(Distrust::Failed(error.under(warning.path())));
        }
        (receipt.applied, receipt.warnings) = (self.data.is_some(), warnings);
    }
}
