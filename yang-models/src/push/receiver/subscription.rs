//! What a receiver knows of one subscription.

use std::collections::HashMap;
use std::time::Duration;
use yang_runtime::view::Node;

use yang_runtime::Document;

use super::content::{Kind, Target, module_versions};
use super::mirror::{Distrust, Mirror};
use super::options::ReceiverOptions;
use super::receipt::{Receipt, VersionChange};
use super::sequence::{Arrival, Counts, Placed, Sequence};
use crate::push::ModuleVersion;
use crate::push::by_name::ByName;

/// One subscription, as a [`Receiver`](super::Receiver) has seen it.
#[derive(Clone, Debug)]
pub struct Subscription<D> {
    pub(super) heard: u64,
    /// Its publisher has it among the trusted.
    pub(super) is_listed: bool,
    pub(super) mirror: Mirror<D>,
    state: State,
    is_announced: bool,
    /// The positions of the messages that gave the state and the terms. Earlier ones are outdated.
    state_at: Option<i64>,
    terms_at: Option<i64>,
    target: Option<Target>,
    versions: Vec<ModuleVersion>,
    delay: Option<Duration>,
    numbers: Option<Box<(Sequence, Counts)>>,
}

/// The state of a subscription, by its newest message.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// Nothing has told, or nothing since the publisher restarted.
    Unknown,
    /// It has started or resumed, or sent an update.
    Active,
    /// With the identity of the reason.
    Suspended(String),
    /// With the identity of the reason.
    Terminated(String),
    /// It has reached its stop time.
    Completed,
}

impl State {
    /// Whether it is terminated or completed.
    pub fn has_ended(&self) -> bool {
        matches!(self, Self::Terminated(_) | Self::Completed)
    }
}

impl<D: Document> Subscription<D> {
    /// Its state.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// Whether its terms have been seen. Routers also send updates under ids that they never start.
    pub fn is_announced(&self) -> bool {
        self.is_announced
    }

    /// The versions in its newest `subscription-started` or `subscription-modified`.
    pub fn module_versions(&self) -> &[ModuleVersion] {
        &self.versions
    }

    /// The time from observation to export, in the newest update that told.
    pub fn delay(&self) -> Option<Duration> {
        self.delay
    }

    /// The copy of its data.
    pub fn mirror(&self) -> &Mirror<D> {
        &self.mirror
    }

    /// Its own counts, with [`Numbering::PerSubscription`](super::Numbering::PerSubscription).
    pub fn counts(&self) -> Option<Counts> {
        self.numbers.as_ref().map(|numbers| numbers.1)
    }

    pub(super) fn new() -> Self {
        Self {
            heard: 0,
            is_listed: false,
            mirror: Mirror::new(),
            state: State::Unknown,
            is_announced: false,
            state_at: None,
            terms_at: None,
            target: None,
            versions: Vec::new(),
            delay: None,
            numbers: None,
        }
    }

    /// Follows numbers that are this subscription's own.
    pub(super) fn place(&mut self, number: u32, time: Option<i64>) -> Placed {
        let (sequence, counts) = &mut **self.numbers.get_or_insert_default();
        let placed = sequence.place(number, time);
        counts.record(placed);
        match placed.arrival {
            Arrival::AfterGap(_) => self.mirror.distrust(Distrust::Gap),
            Arrival::Restarted => self.restart(),
            _ => {}
        }
        placed
    }

    /// The versions stay, to be compared with those after the restart.
    pub(super) fn restart(&mut self) {
        self.mirror.distrust(Distrust::Restarted);
        (self.state, self.is_announced) = (State::Unknown, false);
        (self.state_at, self.terms_at, self.target) = (None, None, None);
    }

    /// Takes the input of `establish-subscription` or `modify-subscription`.
    pub(super) fn requested(&mut self, request: &Node<'_>) {
        let target = Target::of(request);
        if request.schema().name() == "modify-subscription" {
            if target.is_none() || target != self.target {
                self.mirror.distrust(Distrust::Modified);
            }
        } else {
            self.mirror = Mirror::new();
            self.mirror.set_exclusions(request);
            self.state = State::Active;
        }
        self.mirror.set_own_exclusion(request);
        (self.target, self.is_announced) = (target, true);
    }

    pub(super) fn take(
        &mut self,
        kind: Kind,
        body: &Node<'_>,
        position: Option<i64>,
        options: &ReceiverOptions,
        receipt: &mut Receipt,
    ) {
        if advance(&mut self.state_at, position) {
            let reason = || body.text("reason").unwrap_or_default();
            self.state = match kind {
                Kind::Suspended => State::Suspended(reason()),
                Kind::Terminated => State::Terminated(reason()),
                Kind::Completed => State::Completed,
                _ => State::Active,
            };
            self.delay = receipt.delay.or(self.delay);
        }
        let has_terms = matches!(kind, Kind::Started | Kind::Modified);
        let is_same =
            has_terms && advance(&mut self.terms_at, position) && self.set_terms(body, receipt);
        // The gap that a late message fills has already cost the mirror its trust.
        if receipt.arrival == Arrival::Reordered {
            return;
        }
        match kind {
            Kind::Started => self.mirror.start(),
            Kind::Modified if !is_same => self.mirror.distrust(Distrust::Modified),
            Kind::Suspended => self.mirror.distrust(Distrust::Suspended),
            Kind::Terminated | Kind::Completed => self.mirror.distrust(Distrust::Ended),
            Kind::Update if options.mirrors => self.mirror.replace(body, options, receipt),
            Kind::ChangeUpdate if options.mirrors => self.mirror.patch(body, options, receipt),
            _ => {}
        }
    }

    /// Returns whether the data that the subscription selects is sure to be as before.
    fn set_terms(&mut self, terms: &Node<'_>, receipt: &mut Receipt) -> bool {
        let (target, versions) = (Target::of(terms), module_versions(terms));
        let before: HashMap<_, _> = self
            .versions
            .iter()
            .map(|version| (&version.name, version))
            .collect();
        let changes = versions.iter().filter_map(|new| {
            let old = *before.get(&new.name).filter(|old| **old != new)?;
            Some(VersionChange {
                old: old.clone(),
                new: new.clone(),
            })
        });
        receipt.version_changes = changes.collect();
        let is_same = target.is_some()
            && target == self.target
            && versions.len() == before.len()
            && versions
                .iter()
                .all(|version| before.contains_key(&version.name))
            && (receipt.version_changes.iter()).all(|change| change.is_compatible() == Some(true));
        (self.target, self.versions, self.is_announced) = (target, versions, true);
        self.mirror.set_exclusions(terms);
        is_same
    }
}

/// Moves `newest` to `position`, unless that is earlier.
fn advance(newest: &mut Option<i64>, position: Option<i64>) -> bool {
    let is_newer = position.is_none() || position > *newest;
    *newest = position.max(*newest);
    is_newer
}
