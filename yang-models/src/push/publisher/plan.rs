//! What the publisher has prepared for one subscription.

use yang_runtime::{Extra, Filter, List};

use super::selection::SubscribedData;
use super::terms::{self, Source, Terms};
use super::time::Time;
use crate::ietf_subscribed_notifications as sn;
use crate::push::filter_spec::FilterSpec;

/// What the publisher works out once from a subscription's terms: its source, its compiled filter
/// and its limits.
pub(super) struct Plan {
    pub(super) source: Source,
    pub(super) spec: Option<FilterSpec>,
    pub(super) filter: Option<Filter>,
    pub(super) selection: SubscribedData,
    pub(super) versions: List<sn::subscription_modified::ModuleVersion>,
    pub(super) stop: Option<Time>,
    /// The time of the first event to replay.
    pub(super) replay_from: Option<Time>,
    pub(super) max_objects: Option<u32>,
    pub(super) has_observation: bool,
    /// The parameters that `BASE` does not have.
    pub(super) extra: Extra,
}

impl Plan {
    pub(super) fn started(&self, terms: &Terms) -> sn::SubscriptionStarted {
        sn::SubscriptionStarted {
            extra: self.extra.clone(),
            ..terms::started(terms, &self.source, self.spec.as_ref(), &self.versions)
        }
    }
}
