//! Holds the publisher to the capabilities that it advertises.

use std::cmp::Reverse;
use std::sync::Arc;

use yang_runtime::{AnyData, Document, DocumentType, Error, ErrorKind, Filter, Result};

use super::plan::Plan;
use super::refusal::{Reason, Refusal};
use super::selection::Support;
use super::set::{ModuleSet, has_capabilities_of_rfc_9196};
use super::terms::{self, Terms};
use crate::ietf_datastores::Datastore;
use crate::ietf_notification_capabilities::NotificationSupport;
use crate::ietf_system_capabilities::SystemCapabilities;
use crate::ietf_system_capabilities::system_capabilities::subscription_capabilities::{
    SupportedExcludedChangeType, SupportedExcludedChangeTypeEnumeration, UpdatePeriod,
};
use crate::push::capabilities::{self, Capabilities, Features, Proposal, RefusalReason};
use crate::push::filter_spec::FilterSpec;

/// The capabilities that the agent gave, of any set.
#[derive(Clone, Debug)]
pub(super) struct Stated {
    content: Result<(AnyData, Capabilities)>,
    is_rfc_9196: bool,
}

impl Stated {
    pub(super) fn new(document: &impl Document) -> Self {
        let read = || {
            let rules = Capabilities::new(document)?;
            let top = Filter::xpath("/ietf-system-capabilities:system-capabilities".parse()?);
            Ok((AnyData::new(top.select(document)?), rules))
        };
        let schema = document.document_type().schema();
        Self {
            content: read(),
            is_rfc_9196: schema.is_some_and(has_capabilities_of_rfc_9196),
        }
    }
}

/// The capabilities, as data and as rules.
pub(super) struct Offer {
    /// In the draft's form. Beside `as_listed`, it has only the features.
    advertised: SystemCapabilities,
    /// What was given in the form of RFC 9196, if the publisher's set has that form too.
    as_listed: Option<AnyData>,
    rules: Arc<Capabilities>,
    features: Features,
}

impl Offer {
    pub(super) fn new(
        given: Option<Stated>,
        needs_envelope: bool,
        set: &ModuleSet,
    ) -> Result<Self> {
        let given = given.unwrap_or_else(|| Stated::new(&everything()));
        let (data, stated) = given.content?;
        let mut advertised: SystemCapabilities = data.decode_with(set.options())?.value;
        let as_listed = (given.is_rfc_9196 && set.has_capabilities_of_rfc_9196()).then_some(data);
        if as_listed.is_some() {
            let all = std::mem::take(&mut *advertised.subscription_capabilities);
            advertised = SystemCapabilities::default();
            let features = &mut *advertised.subscription_capabilities;
            features.yang_push_observation_supported = all.yang_push_observation_supported;
            features.notification_metadata = all.notification_metadata;
        }
        let system = &mut *advertised.subscription_capabilities;
        system.yang_push_observation_supported.get_or_insert(true);
        let header = &mut *system.notification_metadata;
        let has_envelope = *header.notification_envelope.get_or_insert(true);
        let has_metadata = &mut header.metadata.hostname_sequence_number;
        *has_metadata = Some(has_envelope && has_metadata.unwrap_or(true));

        let of_draft = Capabilities::new(&advertised)?;
        let fault = match of_draft.overlaps().first() {
            Some(overlap) => overlap.to_string(),
            None if as_listed.is_none() && !stated.is_deepest_first() => {
                "in the draft's form, an entry cannot take precedence over a deeper one".into()
            }
            None if needs_envelope && !has_envelope => "they deny the envelope, which is on".into(),
            None => {
                return Ok(Self {
                    advertised,
                    as_listed,
                    rules: Arc::new(stated),
                    features: of_draft.features(),
                });
            }
        };
        let reason = format!("the capabilities cannot be kept: {fault}");
        Err(Error::new(ErrorKind::InvalidValue, reason))
    }

    pub(super) fn advertised(&self) -> &SystemCapabilities {
        &self.advertised
    }

    /// What is advertised, in the order that means the same in the form of RFC 9196.
    pub(super) fn deepest_first(&self) -> SystemCapabilities {
        let mut sorted = self.advertised.clone();
        for datastore in sorted.datastore_capabilities.iter_mut() {
            let mut entries = Vec::from_iter(std::mem::take(&mut datastore.per_node_capabilities));
            entries.sort_by_cached_key(|entry| {
                Reverse(entry.node_selector.to_path().map(|path| path.steps().len()))
            });
            datastore.per_node_capabilities = entries.into();
        }
        sorted
    }

    pub(super) fn as_listed(&self) -> Option<&AnyData> {
        self.as_listed.as_ref()
    }

    pub(super) fn has_envelope(&self) -> bool {
        self.features.envelope == Some(true)
    }

    pub(super) fn has_metadata(&self) -> bool {
        self.features.hostname_sequence_number == Some(true)
    }

    pub(super) fn has_observation(&self) -> bool {
        self.features.observation_time == Some(true)
    }

    /// Refuses what the capabilities refuse, and limits `plan` to what they allow.
    pub(super) fn check(
        &self,
        ty: DocumentType,
        datastore: &Datastore,
        terms: &Terms,
        plan: &mut Plan,
    ) -> Result<(), Refusal> {
        let datastore = datastore.to_string();
        let period = terms::periodic(terms).map(|periodic| periodic.period.unwrap_or_default());
        let proposal = match terms::on_change(terms) {
            Some(on_change) => {
                Proposal::on_change(&datastore, on_change.dampening_period_or_default())
                    .excluding(on_change.excluded_change.iter().copied())
            }
            None => Proposal::periodic(&datastore, period.unwrap_or_default()),
        };
        let proposal = match plan.spec.clone() {
            Some(FilterSpec::XPath(xpath)) => proposal.xpath(xpath),
            Some(FilterSpec::Subtree(content)) => proposal.subtree(content),
            None => proposal,
        };
        let acceptance = self.rules.check_in(ty, &proposal).map_err(refusal)?;
        if period == Some(0) {
            let refusal = Refusal::new(Reason::PeriodUnsupported, "a period cannot be 0");
            return Err(refusal.with_period_hint(Some(1)));
        }
        // The size changes with the data, so ask for the limit and hold each update to it.
        let largest = self.rules.check_in(ty, &proposal.objects(u32::MAX));
        plan.max_objects = largest.err().and_then(|refusal| refusal.object_count_limit);
        if !acceptance.unreported.is_empty() {
            plan.selection.restrict(Support {
                rules: self.rules.clone(),
                datastore,
                is_periodic: period.is_some(),
            });
        }
        Ok(())
    }
}

fn refusal(refusal: capabilities::Refusal) -> Refusal {
    let reason = match refusal.reason {
        RefusalReason::DatastoreNotSubscribable => Reason::DatastoreNotSubscribable,
        RefusalReason::OnChangeUnsupported => Reason::OnChangeUnsupported,
        RefusalReason::PeriodUnsupported => Reason::PeriodUnsupported,
        RefusalReason::CantExclude => Reason::CantExclude,
        RefusalReason::UpdateTooBig => Reason::UpdateTooBig,
        RefusalReason::SyncTooBig => Reason::SyncTooBig,
    };
    Refusal::new(reason, refusal.to_string()).with_period_hint(refusal.period_hint)
}

fn everything() -> SystemCapabilities {
    let mut capabilities = SystemCapabilities::default();
    let system = &mut *capabilities.subscription_capabilities;
    let all = Some(NotificationSupport::NotificationsForAllChangesSupported);
    system.on_change_supported = all;
    system.periodic_notifications_supported = all;
    system.update_period = Some(UpdatePeriod::MinimumUpdatePeriod(1));
    system.minimum_dampening_period = Some(0);
    let any = SupportedExcludedChangeTypeEnumeration::All;
    system.supported_excluded_change_type = vec![SupportedExcludedChangeType::Enumeration(any)];
    capabilities
}
