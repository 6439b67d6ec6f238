//! What a receiver knows of one subscription.

use std::collections::HashMap;
use std::time::Duration;

use yang_runtime::Document;
use yang_runtime::view::Node;

use super::content::{Kind, Target, module_versions, moment};
use super::distrust::Distrust;
use super::mirror::Mirror;
use super::numbering::{OwnNumbers, Standing};
use super::options::ReceiverOptions;
use super::receipt::{Receipt, VersionChange};
use super::sequence::Counts;
use crate::push::ModuleVersion;
use crate::push::by_name::ByName;

/// A periodic subscription is silent after this many periods without a message, and at least a
/// second.
const SILENT_PERIODS: u32 = 3;

/// One subscription, as a [`Receiver`](super::Receiver) has seen it.
///
/// ```
/// use yang_models::push::receiver::State;
///
/// # let mut receiver = yang_doc_setup::receiver::receiver();
/// // `receiver` has taken `push_update(7, 1)`.
/// let subscription = receiver.subscription("pe1", 7).unwrap();
/// assert_eq!(subscription.state(), &State::Active);
/// assert!(subscription.mirror().is_trusted());
/// ```
#[derive(Clone, Debug)]
pub struct Subscription<D> {
    pub(super) heard: u64,
    /// Whether its id is in `Source::trusted`.
    pub(super) is_listed: bool,
    pub(super) mirror: Mirror<D>,
    state: State,
    is_announced: bool,
    /// The position of the message that gave the terms. Those of earlier ones are outdated.
    terms_at: Option<i64>,
    target: Option<Target>,
    versions: Vec<ModuleVersion>,
    delay: Option<Duration>,
    pub(super) numbers: OwnNumbers,
    /// Whether its publisher had a count for each subscription at its last message.
    pub(super) counts_alone: bool,
    /// How often its publisher's numbers had shown loss at its last message.
    pub(super) breaks: u64,
    /// The time under which its id is in `Source::waiting`.
    pub(super) due: Option<i64>,
    quiet: Quiet,
}

/// How long no message has come, by the caller's clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Quiet {
    /// One has come since the caller last asked.
    Heard,
    Since(Duration),
    TooLong,
}

/// The state of a subscription, by its newest message.
///
/// ```
/// use yang_models::Message;
/// use yang_models::push::receiver::State;
/// use yang_runtime::Document;
///
/// # let mut receiver = yang_doc_setup::receiver::receiver();
/// // `receiver` has taken `push_update(7, 1)`.
/// receiver.receive(&Message::from_json(
///     r#"{"ietf-yp-notification:envelope": {
///         "event-time": "2026-01-01T00:02:00Z", "hostname": "pe1", "notification-contents": {
///             "ietf-subscribed-notifications:subscription-suspended":
///                 {"id": 7, "reason": "ietf-yang-push:update-too-big"}}}}"#,
/// )?);
/// assert_eq!(
///     receiver.subscription("pe1", 7).unwrap().state(),
///     &State::Suspended("ietf-yang-push:update-too-big".into())
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// No message has shown the state, or none since the publisher restarted.
    Unknown,
    /// It has started or resumed, or sent an update.
    Active,
    /// It is suspended, for the reason that this identity names.
    Suspended(String),
    /// It was terminated, for the reason that this identity names.
    Terminated(String),
    /// It has reached its stop time.
    Completed,
}

impl State {
    /// Whether it is terminated or completed.
    ///
    /// ```
    /// use yang_models::push::receiver::State;
    ///
    /// assert!(State::Completed.has_ended());
    /// assert!(!State::Suspended("ietf-yang-push:update-too-big".into()).has_ended());
    /// ```
    pub fn has_ended(&self) -> bool {
        matches!(self, Self::Terminated(_) | Self::Completed)
    }
}

impl<D: Document> Subscription<D> {
    /// Its state, by its newest message.
    ///
    /// ```
    /// use yang_models::push::receiver::State;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// receiver.receive(&subscription_completed(7, 2));
    /// assert_eq!(receiver.subscription("pe1", 7).unwrap().state(), &State::Completed);
    /// ```
    pub fn state(&self) -> &State {
        &self.state
    }

    /// Whether its terms are known, from `subscription-started`, `subscription-modified` or
    /// [`Receiver::subscribed`](super::Receiver::subscribed). Routers also send updates under ids
    /// that they never announce.
    ///
    /// ```
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// assert!(!receiver.subscription("pe1", 7).unwrap().is_announced());
    /// receiver.receive(&subscription_started(7, 2, "1.0.0"));
    /// assert!(receiver.subscription("pe1", 7).unwrap().is_announced());
    /// ```
    pub fn is_announced(&self) -> bool {
        self.is_announced
    }

    /// The versions in its newest `subscription-started` or `subscription-modified`.
    ///
    /// ```
    /// # use yang_doc_setup::receiver::*;
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// receiver.receive(&subscription_started(7, 2, "1.4.0"));
    /// let versions = receiver.subscription("pe1", 7).unwrap().module_versions();
    /// assert!(versions[0].name == "acme" && versions[0].is_revision("1.4.0"));
    /// ```
    pub fn module_versions(&self) -> &[ModuleVersion] {
        &self.versions
    }

    /// The time from the observation of the data to the event time of its message, in the newest
    /// update that has both.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// assert_eq!(receiver.subscription("pe1", 7).unwrap().delay(), Some(Duration::from_secs(2)));
    /// ```
    pub fn delay(&self) -> Option<Duration> {
        self.delay
    }

    /// The copy of its data.
    ///
    /// ```
    /// # let mut receiver = yang_doc_setup::receiver::receiver();
    /// // `receiver` has taken `push_update(7, 1)`.
    /// let data = receiver.subscription("pe1", 7).unwrap().mirror().data()?;
    /// assert!(data.interfaces.interface.contains_key("eth0"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mirror(&self) -> &Mirror<D> {
        &self.mirror
    }

    /// Its own counts, while its publisher has [`Numbering::PerSubscription`](super::Numbering::PerSubscription).
    ///
    /// ```
    /// use yang_models::push::receiver::{Numbering, Receiver, ReceiverOptions};
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let options = ReceiverOptions::new().numbering(Numbering::PerSubscription);
    /// let mut receiver: Receiver = Receiver::with_options(options);
    /// receiver.receive(&push_update(7, 1));
    /// receiver.receive(&push_update(7, 3));
    /// assert_eq!(receiver.subscription("pe1", 7).unwrap().counts().unwrap().lost, 1);
    /// ```
    pub fn counts(&self) -> Option<Counts> {
        self.counts_alone.then_some(self.numbers.counts)
    }

    /// Whether [`Receiver::notice_silence`](super::Receiver::notice_silence) has named it since its last message.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::push::receiver::Receiver;
    ///
    /// # use yang_doc_setup::receiver::*;
    /// let mut receiver: Receiver = Receiver::new();
    /// receiver.receive(&subscription_started(7, 1, "1.0.0")); // with a period of a minute
    /// receiver.notice_silence(Duration::ZERO);
    /// receiver.notice_silence(Duration::from_secs(180));
    /// assert!(receiver.subscription("pe1", 7).unwrap().is_silent());
    /// ```
    pub fn is_silent(&self) -> bool {
        self.quiet == Quiet::TooLong
    }

    pub(super) fn new(breaks: u64) -> Self {
        Self {
            heard: 0,
            is_listed: false,
            mirror: Mirror::new(),
            state: State::Unknown,
            is_announced: false,
            terms_at: None,
            target: None,
            versions: Vec::new(),
            delay: None,
            numbers: OwnNumbers::default(),
            counts_alone: false,
            breaks,
            due: None,
            quiet: Quiet::Heard,
        }
    }

    /// Returns whether it has just gone silent.
    pub(super) fn notice_silence(&mut self, now: Duration) -> bool {
        let is_waiting = matches!(self.state, State::Active | State::Unknown);
        match (self.quiet, self.mirror.period().filter(|_| is_waiting)) {
            (Quiet::Heard, _) => self.quiet = Quiet::Since(now),
            (Quiet::Since(since), Some(period)) => {
                let limit = Duration::from_micros(period.unsigned_abs()) * SILENT_PERIODS;
                if now.saturating_sub(since) >= limit.max(Duration::from_secs(1)) {
                    self.mirror.distrust(&Distrust::Silent);
                    self.quiet = Quiet::TooLong;
                    return true;
                }
            }
            _ => {}
        }
        false
    }

    /// The versions stay, to be compared with those after the restart.
    pub(super) fn restart(&mut self) {
        (self.state, self.is_announced) = (State::Unknown, false);
        (self.terms_at, self.target) = (None, None);
    }

    /// Takes the input of `establish-subscription`, `modify-subscription` or `resync-subscription`.
    pub(super) fn requested(&mut self, request: &Node<'_>) {
        let target = Target::of(request);
        match request.schema().name() {
            "resync-subscription" => return self.mirror.interrupt(None),
            "modify-subscription" if Target::is_kept_by(self.target.as_ref(), request) => {
                self.mirror.interrupt(None);
            }
            "modify-subscription" => {
                let is_same = target.is_some() && target == self.target;
                self.mirror
                    .interrupt((!is_same).then_some(&Distrust::Modified));
                self.target = target;
            }
            _ => {
                self.mirror = Mirror::new();
                self.mirror.set_exclusions(request);
                (self.state, self.target) = (State::Active, target);
            }
        }
        self.mirror.set_own_exclusion(request);
        self.mirror.set_trigger(request);
        (self.is_announced, self.quiet) = (true, Quiet::Heard);
    }

    /// `exported` is the event time in microseconds.
    pub(super) fn take(
        &mut self,
        (kind, body): (Kind, &Node<'_>),
        standing: &Standing,
        exported: Option<i64>,
        options: &ReceiverOptions,
        receipt: &mut Receipt,
    ) {
        let (is_outdated, position) = (standing.is_outdated(), standing.own.position);
        let has_terms = matches!(kind, Kind::Started | Kind::Modified)
            && (!is_outdated || position > self.terms_at);
        let is_same = has_terms && self.set_terms(body, receipt);
        if has_terms {
            self.terms_at = position;
        }
        // The gap that it fills has already cost the mirror its trust.
        if is_outdated {
            return;
        }
        let reason = || body.text("reason").unwrap_or_default();
        self.state = match kind {
            Kind::Suspended => State::Suspended(reason()),
            Kind::Terminated => State::Terminated(reason()),
            Kind::Completed => State::Completed,
            _ => State::Active,
        };
        (self.delay, self.quiet) = (receipt.delay.or(self.delay), Quiet::Heard);
        let mirror = &mut self.mirror;
        match kind {
            Kind::Started => mirror.start(is_same),
            Kind::Modified => mirror.interrupt((!is_same).then_some(&Distrust::Modified)),
            Kind::Suspended => mirror.interrupt(Some(&Distrust::Suspended)),
            Kind::Resumed => mirror.interrupt(None),
            Kind::Terminated | Kind::Completed => mirror.interrupt(Some(&Distrust::Ended)),
            Kind::Update if options.mirrors => {
                mirror.replace(body, moment(body, exported), options, receipt)
            }
            Kind::ChangeUpdate if options.mirrors => mirror.patch(body, options, receipt),
            Kind::Update | Kind::ChangeUpdate => {}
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
        self.mirror.set_trigger(terms);
        is_same
    }
}
