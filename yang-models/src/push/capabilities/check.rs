//! Whether a publisher would accept a subscription.

use std::collections::HashSet;
use std::fmt;

use yang_runtime::view::{SchemaKind, SchemaNode};
use yang_runtime::{Document, DocumentType, Filter, Path, PathStep, Selector};

use super::limits::{Capabilities, Limits, Periods, Rule};
use super::proposal::{Proposal, Trigger};
use super::selector::{self, Fit};
use crate::ietf_yang_push::ChangeType;

/// The result of a check that found nothing against a subscription.
///
/// ```
/// use yang_models::Datastore;
/// use yang_models::push::capabilities::Proposal;
///
/// # let capabilities = yang_doc_setup::capabilities::capabilities();
/// // `capabilities` are those on the module's page.
/// let proposal =
///     Proposal::on_change("operational", 100).xpath("/ietf-interfaces:interfaces".parse()?);
/// let acceptance = capabilities.check::<Datastore>(&proposal)?;
/// let counter = "/ietf-interfaces:interfaces/interface/statistics/in-octets".parse()?;
/// assert!(acceptance.unreported.contains(&counter));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Acceptance {
    /// The selected leaves and presence containers that the publisher cannot report, in some or all
    /// of their instances.
    pub unreported: Vec<Path>,
    /// The capabilities that bear on the subscription and that the publisher does not state.
    pub unknown: Vec<&'static str>,
}

/// Why a subscription would be refused, with the hints of RFC 8641.
///
/// ```
/// use yang_models::Datastore;
/// use yang_models::push::capabilities::Proposal;
///
/// # let capabilities = yang_doc_setup::capabilities::capabilities();
/// // `capabilities` are those on the module's page.
/// let refusal =
///     capabilities.check::<Datastore>(&Proposal::periodic("running", 100)).unwrap_err();
/// assert_eq!(refusal.period_hint, Some(500));
/// assert_eq!(
///     refusal.to_string(),
///     "ietf-yang-push:period-unsupported: 500 centiseconds would be accepted"
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The cause.
    pub reason: RefusalReason,
    /// A period or dampening that all selected nodes allow, in centiseconds, if there is one.
    pub period_hint: Option<u32>,
    /// The objects that an update would have.
    pub object_count_estimate: Option<u32>,
    /// The most objects that it may have.
    pub object_count_limit: Option<u32>,
    /// The kinds of change that were to be left out, and cannot be.
    pub not_excludable: Vec<ChangeType>,
}

/// The identities of `ietf-yang-push` that capabilities can lead to.
///
/// ```
/// use yang_models::Datastore;
/// use yang_models::push::capabilities::{Proposal, RefusalReason};
///
/// # let capabilities = yang_doc_setup::capabilities::capabilities();
/// // `capabilities` are those on the module's page.
/// let counters = "/ietf-interfaces:interfaces/interface/statistics".parse()?;
/// let proposal = Proposal::on_change("operational", 100).xpath(counters);
/// let refusal = capabilities.check::<Datastore>(&proposal).unwrap_err();
/// assert_eq!(refusal.reason, RefusalReason::OnChangeUnsupported);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RefusalReason {
    /// No selected node can be reported periodically.
    DatastoreNotSubscribable,
    /// No selected node can be reported on change.
    OnChangeUnsupported,
    /// The period or the dampening is not allowed.
    PeriodUnsupported,
    /// A kind of change cannot be left out.
    CantExclude,
    /// A periodic update would have too many objects.
    UpdateTooBig,
    /// The full copy at the start would have too many objects.
    SyncTooBig,
}

impl RefusalReason {
    /// The identity, as `module:name`.
    ///
    /// ```
    /// use yang_models::push::capabilities::RefusalReason;
    ///
    /// assert_eq!(RefusalReason::SyncTooBig.identity(), "ietf-yang-push:sync-too-big");
    /// ```
    pub fn identity(self) -> &'static str {
        match self {
            Self::DatastoreNotSubscribable => "ietf-yang-push:datastore-not-subscribable",
            Self::OnChangeUnsupported => "ietf-yang-push:on-change-unsupported",
            Self::PeriodUnsupported => "ietf-yang-push:period-unsupported",
            Self::CantExclude => "ietf-yang-push:cant-exclude",
            Self::UpdateTooBig => "ietf-yang-push:update-too-big",
            Self::SyncTooBig => "ietf-yang-push:sync-too-big",
        }
    }
}

impl From<RefusalReason> for Refusal {
    fn from(reason: RefusalReason) -> Self {
        Self {
            reason,
            period_hint: None,
            object_count_estimate: None,
            object_count_limit: None,
            not_excludable: Vec::new(),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.reason.identity())?;
        if let Some(period) = self.period_hint {
            write!(f, ": {period} centiseconds would be accepted")?;
        }
        if let Some((count, limit)) = self.object_count_estimate.zip(self.object_count_limit) {
            write!(f, ": {count} objects, where {limit} are allowed")?;
        }
        for (index, change) in self.not_excludable.iter().enumerate() {
            write!(f, "{} {change}", if index == 0 { ":" } else { "," })?;
        }
        Ok(())
    }
}

impl std::error::Error for Refusal {}

impl Capabilities {
    /// Tells whether the publisher would accept `proposal`. `D` is the `Datastore` of a set that
    /// has the selected nodes. If it has none of them, the capabilities of the datastore as a whole
    /// decide.
    ///
    /// For a loaded schema use [`check_in`](Self::check_in), since its Rust type does not tell
    /// which nodes there are.
    ///
    /// # Errors
    ///
    /// If no selected node can be reported, or one that can does not allow the terms.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::capabilities::Proposal;
    ///
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// let every = |period| Proposal::periodic("operational", period);
    /// assert!(capabilities.check::<Datastore>(&every(3000)).is_ok());
    ///
    /// let refusal = capabilities.check::<Datastore>(&every(1000)).unwrap_err();
    /// assert_eq!(refusal.period_hint, Some(3000)); // what the statistics need
    /// ```
    pub fn check<D: Document>(&self, proposal: &Proposal) -> Result<Acceptance, Refusal> {
        self.check_in(DocumentType::of::<D>(), proposal)
    }

    /// As [`check`](Self::check), for a datastore of the type `ty`.
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check).
    ///
    /// # Example
    ///
    /// ```
    /// use yang_dynamic::Loader;
    /// use yang_models::push::capabilities::Proposal;
    /// use yang_runtime::DocumentType;
    ///
    /// # let capabilities = yang_doc_setup::capabilities::capabilities();
    /// // `capabilities` are those on the module's page.
    /// let schema = Loader::new().sources(yang_modules::BASE).module("ietf-interfaces").load()?;
    /// let proposal = Proposal::periodic("operational", 1000);
    /// let refusal = capabilities.check_in(DocumentType::new(schema)?, &proposal).unwrap_err();
    /// assert_eq!(refusal.period_hint, Some(3000));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check_in(&self, ty: DocumentType, proposal: &Proposal) -> Result<Acceptance, Refusal> {
        let filter = proposal.filter.as_ref().and_then(|spec| spec.filter().ok());
        let mut tally = Tally {
            system: &self.system,
            proposal,
            has_state: self.has_state(&proposal.datastore),
            has_nodes: false,
            unreported: HashSet::new(),
            is_any_reported: false,
            periods: Vec::new(),
            dampening: 0,
            not_excludable: Vec::new(),
            max_objects: u32::MAX,
            acceptance: Acceptance::default(),
        };
        let rules: Vec<&Rule> = self.rules(&proposal.datastore).iter().collect();
        for (path, top) in filter.unwrap_or_else(Filter::all).reach(ty).subtrees() {
            tally.visit(top, &mut path.steps().to_vec(), &rules);
        }
        if !tally.has_nodes {
            tally.add(&[], None, &rules);
        }
        tally.verdict()
    }

    /// Without NMDA there is no operational datastore, and state counts as part of running.
    fn has_state(&self, datastore: &str) -> bool {
        match datastore {
            "running" => self.datastore("operational").is_none(),
            other => !matches!(other, "candidate" | "startup" | "intended"),
        }
    }
}

/// The strictest limits of the nodes so far.
struct Tally<'a> {
    system: &'a Limits,
    proposal: &'a Proposal,
    has_state: bool,
    has_nodes: bool,
    /// The subtrees of a filter can overlap, and each node is to be listed once.
    unreported: HashSet<Path>,
    is_any_reported: bool,
    periods: Vec<&'a Periods>,
    dampening: u32,
    not_excludable: Vec<ChangeType>,
    max_objects: u32,
    acceptance: Acceptance,
}

/// The limits that apply to a node in order of precedence, and to which of its instances.
type Levels<'a> = [(&'a Limits, Fit)];

impl<'a> Tally<'a> {
    /// Adds the limits of `node`, which `steps` lead to, and of all nodes below it.
    fn visit(&mut self, node: SchemaNode, steps: &mut Vec<PathStep>, rules: &[&'a Rule]) {
        if !node.is_config() && !self.has_state {
            return;
        }
        let is_on_the_way =
            |rule: &&'a Rule| selector::fit_so_far(rule.path.steps(), steps) != Fit::None;
        let rules: Vec<&Rule> = rules.iter().copied().filter(is_on_the_way).collect();
        let only_holds_others = matches!(
            node.kind(),
            SchemaKind::Datastore | SchemaKind::Container | SchemaKind::List
        );
        if !only_holds_others || node.has_presence() {
            self.has_nodes = true;
            self.add(steps, Some(!node.is_config()), &rules);
        }
        for child in node.children() {
            steps.push(child.step(Selector::None));
            self.visit(child, steps, &rules);
            steps.pop();
        }
    }

    /// Adds the limits of one node. `is_state` is `None` if the schema does not have it.
    fn add(&mut self, node: &[PathStep], is_state: Option<bool>, rules: &[&'a Rule]) {
        let levels = rules
            .iter()
            .map(|rule| (&rule.limits, selector::fit(rule.path.steps(), node)));
        let levels = levels.chain([(self.system, Fit::All)]);
        let mut levels: Vec<_> = levels.filter(|level| level.1 != Fit::None).collect();
        let is_periodic = matches!(self.proposal.trigger, Trigger::Periodic { .. });
        let has_state = self.has_state;
        let reports = |limits: &Limits| {
            let support = if is_periodic {
                limits.periodic
            } else {
                limits.on_change
            }?;
            Some(match is_state {
                Some(true) => support.state,
                Some(false) => support.config,
                None => support.config || (support.state && has_state),
            })
        };
        let name = if is_periodic {
            "periodic-notifications-supported"
        } else {
            "on-change-supported"
        };
        let answers = self.values(name, &levels, reports);
        if answers.contains(&false) {
            let path: Path = node.iter().cloned().collect();
            let is_new = self.unreported.insert(path.clone());
            self.acceptance.unreported.extend(is_new.then_some(path));
        }
        let is_stated = levels
            .iter()
            .any(|level| level.1 == Fit::All && reports(level.0).is_some());
        if is_stated && !answers.contains(&true) {
            return;
        }
        self.is_any_reported = true;
        // The limits of entries that are not reported bind nobody.
        levels.retain(|level| level.1 == Fit::All || reports(level.0) != Some(false));
        self.add_limits(&levels, is_periodic);
    }

    fn add_limits(&mut self, levels: &Levels<'a>, is_periodic: bool) {
        let proposal = self.proposal;
        if is_periodic {
            let periods = self.values("update-period", levels, |limits| limits.periods.as_ref());
            self.periods.extend(periods);
        } else {
            let least = self.values("minimum-dampening-period", levels, |limits| {
                limits.minimum_dampening
            });
            self.dampening = least.into_iter().fold(self.dampening, u32::max);
        }
        if !is_periodic && !proposal.excluded.is_empty() {
            let name = "supported-excluded-change-type";
            let allowed = self.values(name, levels, |limits| limits.excludable.as_ref());
            for change in &proposal.excluded {
                if allowed.iter().any(|types| !types.contains(change))
                    && !self.not_excludable.contains(change)
                {
                    self.not_excludable.push(*change);
                }
            }
        }
        if proposal.objects.is_some() && (is_periodic || proposal.sync_on_start) {
            let most = self.values("max-objects-per-update", levels, |limits| {
                limits.max_objects
            });
            self.max_objects = most.into_iter().fold(self.max_objects, u32::min);
        }
    }

    /// The values that a capability has in the instances of a node.
    fn values<T>(
        &mut self,
        name: &'static str,
        levels: &Levels<'a>,
        get: impl Fn(&'a Limits) -> Option<T>,
    ) -> Vec<T> {
        let mut values = Vec::new();
        for &(limits, fit) in levels {
            let Some(value) = get(limits) else { continue };
            values.push(value);
            if fit == Fit::All {
                return values;
            }
        }
        if !self.acceptance.unknown.contains(&name) {
            self.acceptance.unknown.push(name);
        }
        values
    }

    fn verdict(self) -> Result<Acceptance, Refusal> {
        let with_hint = |period_hint| Refusal {
            period_hint,
            ..RefusalReason::PeriodUnsupported.into()
        };
        let too_big = match self.proposal.trigger {
            Trigger::Periodic { .. } if !self.is_any_reported => {
                return Err(RefusalReason::DatastoreNotSubscribable.into());
            }
            Trigger::OnChange { .. } if !self.is_any_reported => {
                return Err(RefusalReason::OnChangeUnsupported.into());
            }
            Trigger::Periodic { period } if !self.allows(period) => {
                return Err(with_hint(self.nearest_period(period)));
            }
            Trigger::OnChange { dampening } if dampening < self.dampening => {
                return Err(with_hint(Some(self.dampening)));
            }
            Trigger::Periodic { .. } => RefusalReason::UpdateTooBig,
            Trigger::OnChange { .. } => RefusalReason::SyncTooBig,
        };
        if !self.not_excludable.is_empty() {
            return Err(Refusal {
                not_excludable: self.not_excludable,
                ..RefusalReason::CantExclude.into()
            });
        }
        if self.proposal.objects > Some(self.max_objects) {
            return Err(Refusal {
                object_count_estimate: self.proposal.objects,
                object_count_limit: Some(self.max_objects),
                ..too_big.into()
            });
        }
        Ok(self.acceptance)
    }

    fn allows(&self, period: u32) -> bool {
        self.periods.iter().all(|periods| periods.allows(period))
    }

    /// The next longer period that every node allows, or else the longest.
    fn nearest_period(&self, wanted: u32) -> Option<u32> {
        let named = self.periods.iter().flat_map(|periods| match periods {
            Periods::AtLeast(least) => std::slice::from_ref(least),
            Periods::OneOf(periods) => periods,
        });
        let named: HashSet<u32> = named.copied().collect();
        let allowed: Vec<u32> = named
            .into_iter()
            .filter(|&period| self.allows(period))
            .collect();
        let longer = allowed.iter().filter(|&&period| period > wanted).min();
        longer.or(allowed.iter().max()).copied()
    }
}
