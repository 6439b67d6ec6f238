//! Which parameter of a subscription a refusal is about, for its `error-path`.
//!
//! Each is a path below the request, or below the entry of `/subscriptions`.

use super::refusal::{Reason, Refusal};
use super::terms::{self, DataSpec, Demand, EventSpec, KeptData, KeptEvent, Target, Terms};

pub(super) const ANCHOR_TIME: &str = "ietf-yang-push:periodic/anchor-time";
pub(super) const REPLAY_START_TIME: &str = "replay-start-time";
pub(super) const DATASTORE: &str = "ietf-yang-push:datastore";

impl Refusal {
    /// Finds the parameter in `terms`, unless it is known.
    pub(super) fn in_terms(mut self, terms: &Terms) -> Self {
        let blamed = || of_terms(self.reason, terms).map(String::from);
        self.parameter = self.parameter.or_else(blamed);
        self
    }
}

/// The parameter of `terms` that `reason` blames, if the reason alone tells.
fn of_terms(reason: Reason, terms: &Terms) -> Option<&'static str> {
    Some(match reason {
        Reason::DscpUnavailable => "dscp",
        Reason::EncodingUnsupported => "encoding",
        Reason::StreamUnavailable => "stream",
        Reason::DatastoreNotSubscribable => DATASTORE,
        Reason::OnChangeUnsupported => "ietf-yang-push:on-change",
        Reason::CantExclude => "ietf-yang-push:on-change/excluded-change",
        Reason::PeriodUnsupported => match terms::periodic(terms) {
            Some(_) => "ietf-yang-push:periodic/period",
            None => "ietf-yang-push:on-change/dampening-period",
        },
        Reason::UpdateTooBig | Reason::SyncTooBig => filter(terms).unwrap_or(DATASTORE),
        // A refused module version has its parameter already, unless a stored filter demands it.
        Reason::FilterUnsupported
        | Reason::UnchangingSelection
        | Reason::RevisionUnsupported
        | Reason::RevisionLabelUnsupported => filter(terms)?,
        _ => return None,
    })
}

/// A module's name is an identifier, so it has no quotes.
pub(super) fn of_demand(demand: &Demand) -> String {
    let name = &demand.module_name;
    format!("ietf-yang-push-revision:module-version[module-name='{name}']")
}

fn filter(terms: &Terms) -> Option<&'static str> {
    Some(match terms.target.as_ref()? {
        Target::Stream(target) => match target.stream_filter.as_ref()? {
            KeptEvent::ByReference(_) => "stream-filter-name",
            KeptEvent::WithinSubscription(spec) => match spec {
                EventSpec::StreamSubtreeFilter(_) => "stream-subtree-filter",
                EventSpec::StreamXpathFilter(_) => "stream-xpath-filter",
            },
        },
        Target::Datastore(target) => match target.selection_filter.as_ref()? {
            KeptData::ByReference(_) => "ietf-yang-push:selection-filter-ref",
            KeptData::WithinSubscription(spec) => match spec {
                DataSpec::DatastoreSubtreeFilter(_) => "ietf-yang-push:datastore-subtree-filter",
                DataSpec::DatastoreXpathFilter(_) => "ietf-yang-push:datastore-xpath-filter",
            },
        },
    })
}
