//! A copy of a subscription's data that knows whether it is right.

use yang_runtime::Document;
use yang_runtime::view::Node;

use super::arrival::Arrival;
use super::content::{Trigger, is_incomplete};
use super::distrust::Distrust;
use super::options::ReceiverOptions;
use super::patch::{PatchIds, patch_of};
use super::receipt::Receipt;
use super::replica::{Contents, Replica};
use super::rounds::{Copies, Moment, Rounds, Verdict};
use super::shape::Shape;
use crate::push::by_name::ByName;

/// The receiver's copy of the data that a subscription selects. A `push-update` replaces it and a
/// `push-change-update` edits it. It is *trusted* as long as nothing suggests that it differs from
/// the publisher's data.
///
/// ```
/// # use yang_doc_setup::receiver::*;
/// # let mut receiver = yang_doc_setup::receiver::receiver();
/// // `receiver` has taken `push_update(7, 1)`.
/// receiver.receive(&push_change_update(7, 2));
/// let mirror = receiver.subscription("pe1", 7).unwrap().mirror();
/// assert_eq!(mirror.data()?.interfaces.interface.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mirror<D> {
    shown: Replica<D>,
    /// Further parts of `shown` may come.
    is_partial: bool,
    /// The parts so far of the next periodic copy.
    gathered: Option<Box<Replica<D>>>,
    /// A doubt that comes from a gap in the sequence numbers of the publisher as a whole. It ends
    /// if this subscription turns out to have its own count, without a gap.
    suspicion: Option<Box<Distrust>>,
    /// Since its copy began, it has skipped numbers that other subscriptions had.
    has_skipped: bool,
    excludes_kinds: bool,
    excludes_own: bool,
    patch_ids: PatchIds,
    rounds: Rounds,
}

/// How a message follows on from the one before it in its subscription.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    /// Nothing shows that a message is missing between them.
    Unbroken,
    /// It has the next number of a count that is the subscription's own.
    OwnNext,
    /// Other subscriptions had the numbers between them.
    Shared,
    Broken,
}

impl<D: Document> Mirror<D> {
    /// What the subscription selected at the publisher, as of the last update that was applied. If
    /// the publisher sends each periodic copy as several updates, it is the last copy that is known
    /// to be complete.
    ///
    /// # Errors
    ///
    /// If that is not certain, with the first reason.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::push::receiver::Distrust;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// assert!(
    ///     receiver
    ///         .subscription("pe1", 7)
    ///         .unwrap()
    ///         .mirror()
    ///         .data()?
    ///         .interfaces
    ///         .interface
    ///         .contains_key("eth0")
    /// );
    ///
    /// receiver.receive(&subscription_completed(7, 2));
    /// assert_eq!(receiver.subscription("pe1", 7).unwrap().mirror().data(), Err(Distrust::Ended));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn data(&self) -> Result<&D, Distrust> {
        let doubt = self.suspicion.as_deref().or(self.shown.doubt.as_ref());
        match (doubt, &self.shown.data) {
            (Some(doubt), _) => Err(doubt.clone()),
            (None, None) => Err(Distrust::NoCopy),
            _ if self.is_partial => Err(Distrust::Split),
            _ if self.excludes_kinds || self.excludes_own => Err(Distrust::Excluding),
            (None, Some(data)) => Ok(data),
        }
    }

    /// Whether [`data`](Self::data) gives the data.
    ///
    /// ```
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// receiver.receive(&push_change_update(7, 3)); // message 2 is missing
    /// assert!(!receiver.subscription("pe1", 7).unwrap().mirror().is_trusted());
    ///
    /// receiver.receive(&push_update(7, 4)); // a full copy makes up for it
    /// assert!(receiver.subscription("pe1", 7).unwrap().mirror().is_trusted());
    /// ```
    pub fn is_trusted(&self) -> bool {
        self.data().is_ok()
    }

    /// The data whether it is trusted or not: the last full copy, with each later patch that could
    /// be applied. While the first copy comes in parts, it has the parts so far.
    ///
    /// ```
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// receiver.receive(&push_change_update(7, 3)); // message 2 is missing
    /// let mirror = receiver.subscription("pe1", 7).unwrap().mirror();
    /// assert!(!mirror.is_trusted());
    /// assert_eq!(mirror.last_known().unwrap().interfaces.interface.len(), 2);
    /// ```
    pub fn last_known(&self) -> Option<&D> {
        self.shown.data.as_deref()
    }

    pub(super) fn new() -> Self {
        Self {
            shown: Replica::new(),
            is_partial: false,
            gathered: None,
            suspicion: None,
            has_skipped: false,
            excludes_kinds: false,
            excludes_own: false,
            patch_ids: PatchIds::default(),
            rounds: Rounds::default(),
        }
    }

    /// Whether no data is known or suspected to be missing, so that it needs no new full copy.
    pub(super) fn is_whole(&self) -> bool {
        self.shown.is_whole() && self.suspicion.is_none()
    }

    /// The microseconds from one copy to the next, if they are periodic.
    pub(super) fn period(&self) -> Option<i64> {
        self.rounds.period()
    }

    pub(super) fn distrust(&mut self, reason: &Distrust) {
        self.shown.distrust(reason);
        if let Some(gathered) = &mut self.gathered {
            gathered.distrust(reason);
        }
    }

    /// Takes the trust away until the next full copy, or until the subscription's own numbers show
    /// that it has missed nothing.
    pub(super) fn suspect(&mut self, reason: &Distrust) {
        if self.is_whole() {
            self.suspicion = Some(Box::new(reason.clone()));
        }
    }

    /// The subscription's state has changed, so no part of the copy before can follow.
    pub(super) fn interrupt(&mut self, reason: Option<&Distrust>) {
        reason.into_iter().for_each(|reason| self.distrust(reason));
        if std::mem::take(&mut self.is_partial) {
            self.shown.distrust(&Distrust::Split);
        }
        self.gathered = None;
        self.rounds.interrupt();
    }

    /// Call it before each message.
    pub(super) fn follow(&mut self, link: Link) {
        match link {
            Link::Unbroken => {}
            Link::OwnNext => {
                self.separate();
                self.suspicion = None;
            }
            Link::Shared => self.has_skipped = true,
            Link::Broken => {
                self.distrust(&Distrust::Gap);
                self.rounds.note_loss();
            }
        }
    }

    /// The numbers that it skipped were not those of other subscriptions after all.
    pub(super) fn separate(&mut self) {
        if std::mem::take(&mut self.has_skipped) {
            self.follow(Link::Broken);
        }
    }

    /// Starts anew after `subscription-started`. `is_same` says that the subscription selects what
    /// it did before.
    pub(super) fn start(&mut self, is_same: bool) {
        *self = Self {
            excludes_kinds: self.excludes_kinds,
            excludes_own: self.excludes_own,
            rounds: self.rounds.restarted(is_same),
            ..Self::new()
        };
    }

    pub(super) fn set_trigger(&mut self, terms: &Node<'_>) {
        if let Some(trigger) = Trigger::of(terms) {
            self.rounds
                .set_trigger(trigger.period, trigger.is_on_change);
        }
    }

    /// Takes `excluded-change` from the full terms of a subscription.
    pub(super) fn set_exclusions(&mut self, terms: &Node<'_>) {
        let excludes = terms.get("on-change").is_some_and(|on_change| {
            !on_change.texts("excluded-change").is_empty()
                || on_change.raw_among(&["excluded-change"]).is_some()
        });
        if self.excludes_kinds && !excludes {
            self.distrust(&Distrust::Modified);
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
            self.distrust(&Distrust::Modified);
        }
        self.excludes_own = excludes;
    }

    /// Takes a `push-update`.
    pub(super) fn replace(
        &mut self,
        update: &Node<'_>,
        moment: Moment,
        options: &ReceiverOptions,
        receipt: &mut Receipt,
    ) {
        let contents = match Contents::<D>::of(update, options) {
            Ok(contents) => contents,
            Err(error) => {
                self.follow(Link::Broken);
                (self.shown.doubt, self.suspicion) = (Some(Distrust::Failed(error)), None);
                return;
            }
        };
        self.patch_ids.reset();
        let held = self
            .gathered
            .as_deref()
            .unwrap_or(&self.shown)
            .data
            .as_deref();
        let verdict = self.rounds.judge(moment, &(held, &contents.data));
        if let Verdict::Part = verdict {
            let is_shown = self.gathered.is_none();
            let added = self.newest().add(contents, options);
            self.is_partial |= is_shown;
            receipt.warnings = added.warnings;
            if is_shown {
                receipt.changes = added.value;
            }
        } else {
            let (replica, warnings) = Replica::of(contents, options);
            receipt.warnings = warnings;
            self.begin(replica, &verdict, moment, options, receipt);
        }
        if is_incomplete(update) {
            self.newest().distrust(&Distrust::Incomplete);
        }
        receipt.applied = self.newest().data.is_some();
    }

    /// Takes a `push-change-update`.
    pub(super) fn patch(
        &mut self,
        update: &Node<'_>,
        options: &ReceiverOptions,
        receipt: &mut Receipt,
    ) {
        if let Some(is_complete) = self.rounds.close() {
            self.end_round(is_complete, options, receipt);
        }
        if matches!(self.shown.doubt, Some(Distrust::Suspended)) {
            self.shown.doubt = None;
        }
        let patch = match patch_of(update) {
            Ok(patch) => patch,
            Err(error) => return self.distrust(&Distrust::Failed(error)),
        };
        if (self.patch_ids).shows_loss(patch.as_ref(), receipt.arrival != Arrival::Unnumbered) {
            self.distrust(&Distrust::Gap);
        }
        if let Some(patch) = patch {
            match self.shown.patch(&patch, self.rounds.has_parts, options) {
                Ok(read) => {
                    receipt.changes.extend(read.value);
                    receipt.warnings = read.warnings;
                }
                Err(error) => return self.distrust(&Distrust::Failed(error)),
            }
        }
        if is_incomplete(update) {
            self.distrust(&Distrust::Incomplete);
        }
        receipt.applied = self.shown.data.is_some();
    }

    /// The event time after which the copy that it shows can get no further part.
    pub(super) fn due(&self) -> Option<i64> {
        self.rounds
            .due()
            .filter(|_| self.is_partial && self.gathered.is_none())
    }

    /// The time is past [`due`](Self::due), and nothing is missing.
    pub(super) fn end_parts(&mut self) {
        if self.rounds.close() == Some(false) {
            self.shown.distrust(&Distrust::Split);
        }
        self.is_partial = false;
    }

    fn newest(&mut self) -> &mut Replica<D> {
        self.gathered.as_deref_mut().unwrap_or(&mut self.shown)
    }

    /// Takes a copy, or the first part of one.
    fn begin(
        &mut self,
        replica: Replica<D>,
        verdict: &Verdict,
        moment: Moment,
        options: &ReceiverOptions,
        receipt: &mut Receipt,
    ) {
        match *verdict {
            // The caller goes on seeing the previous copy until all parts of this one have come.
            Verdict::First { ends_complete }
                if self.rounds.is_periodic(moment) && self.shown.data.is_some() =>
            {
                if let Some(is_complete) = ends_complete {
                    self.end_round(is_complete, options, receipt);
                }
                self.gathered = Some(Box::new(replica));
            }
            _ => {
                self.gathered = None;
                self.show(replica, options, receipt);
                self.is_partial = matches!(verdict, Verdict::First { .. });
                if matches!(verdict, Verdict::Unsure) {
                    self.shown.distrust(&Distrust::Split);
                }
            }
        }
        self.has_skipped = false;
    }

    fn end_round(&mut self, is_complete: bool, options: &ReceiverOptions, receipt: &mut Receipt) {
        if let Some(gathered) = self.gathered.take() {
            self.show(*gathered, options, receipt);
        }
        if !is_complete {
            self.shown.distrust(&Distrust::Split);
        }
        self.is_partial = false;
    }

    fn show(&mut self, replica: Replica<D>, options: &ReceiverOptions, receipt: &mut Receipt) {
        if options.compares_copies {
            receipt.changes = replica.changes_since(&self.shown);
        }
        (self.shown, self.suspicion) = (replica, None);
    }
}

/// The data that is held, and that of a new update.
impl<D: Document> Copies for (Option<&D>, &D) {
    fn new_shape(&self) -> Shape {
        Shape::of(&self.1.view())
    }

    fn held_shape(&self) -> Shape {
        self.0
            .map(|held| Shape::of(&held.view()))
            .unwrap_or_default()
    }

    fn are_equal(&self) -> bool {
        self.0 == Some(self.1)
    }
}
