//! All that a publisher holds. The files that import this one give it its methods.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;

use yang_runtime::{Document, DocumentType, Error, ErrorKind, Result, Schema};

use super::index::Index;
use super::offer::Offer;
use super::options::{Limits, PublisherOptions};
use super::outbox::{Outboxes, Stamp};
use super::subscription::Subscription;
use super::terms::Terms;
use super::time::Time;
use super::versions::Versions;
use crate::Style;
use crate::ietf_datastores::Datastore;
use crate::ietf_subscribed_notifications::Filters;
use crate::ietf_subscribed_notifications::subscriptions::subscription::ConfiguredSubscriptionState;

/// The stream that every publisher has, and that has the events of all others too.
pub(super) const NETCONF: &str = "NETCONF";

pub(super) struct Store<D> {
    pub(super) name: Datastore,
    pub(super) data: D,
    pub(super) index: Index,
}

/// Serves subscriptions to event streams, and to datastores of the type `D`, which may be generated
/// or that of a loaded schema.
///
/// It does no I/O and reads no clock. Give it requests ([`answer`](Self::answer), or a method for
/// each), [configuration](Self::configure), [edits](Self::edit) and [events](Self::publish), and
/// call [`advance`](Self::advance) at the time that [`next_call`](Self::next_call) names. After any
/// of these, [`take`](Self::take) the messages of those who are [`ready`](Self::ready).
///
/// Sessions are numbers of the caller's choice. A request that is refused changes nothing.
pub struct Publisher<D> {
    pub(super) stores: Vec<Store<D>>,
    /// The set of the datastores, whose notifications the streams are taken to have.
    pub(super) schema: Option<&'static Schema>,
    /// Each with the ids of its subscriptions.
    pub(super) streams: BTreeMap<String, BTreeSet<u32>>,
    pub(super) filters: Filters,
    pub(super) versions: Versions,
    pub(super) offer: Offer,
    pub(super) limits: Limits,
    pub(super) subscriptions: HashMap<u32, Subscription>,
    /// The configured subscriptions that are invalid or concluded.
    pub(super) dormant: BTreeMap<u32, (Terms, ConfiguredSubscriptionState)>,
    /// The sessions that have subscriptions, with the ids of those.
    pub(super) sessions: HashMap<u32, BTreeSet<u32>>,
    pub(super) next_id: u32,
    pub(super) timers: BTreeSet<(Time, u32)>,
    pub(super) outboxes: Outboxes,
    pub(super) stamp: Stamp,
    pub(super) is_envelope_enabled: bool,
}

impl<D: Document> Publisher<D> {
    /// A publisher of these datastores and of the stream `NETCONF`.
    ///
    /// # Errors
    ///
    /// If the capabilities contradict themselves, or deny an envelope that is to be on, or if a
    /// value in a datastore breaks a restriction of its leaf.
    pub fn new(
        options: PublisherOptions,
        datastores: impl IntoIterator<Item = (Datastore, D)>,
    ) -> Result<Self> {
        let mut stores: Vec<Store<D>> = Vec::new();
        for (name, data) in datastores {
            data.validate_values()?;
            stores.retain(|store| store.name != name);
            let index = Default::default();
            stores.push(Store { name, data, index });
        }
        let offer = Offer::new(options.capabilities, options.envelope)?;
        let first = stores.first().map(|store| store.data.document_type());
        let schema = first.unwrap_or(DocumentType::of::<D>()).schema();
        Ok(Self {
            stores,
            schema,
            streams: [(NETCONF.into(), BTreeSet::new())].into(),
            filters: Filters::default(),
            versions: Versions::of(schema),
            limits: options.limits,
            subscriptions: HashMap::new(),
            dormant: BTreeMap::new(),
            sessions: HashMap::new(),
            next_id: options.first_id,
            timers: BTreeSet::new(),
            outboxes: Outboxes::new(options.limits.queued_messages),
            stamp: Stamp {
                style: match options.contents_envelope {
                    true => Style::ContentsEnvelope,
                    false => Style::Envelope,
                },
                hostname: offer.has_metadata().then(|| options.hostname.to_string()),
                first_number: options.first_sequence_number,
            },
            is_envelope_enabled: options.envelope,
            offer,
        })
    }

    /// The content of a datastore.
    pub fn datastore(&self, name: &Datastore) -> Option<&D> {
        let store = self.stores.iter().find(|store| store.name == *name);
        store.map(|store| &store.data)
    }

    /// In order, so that the same calls give the same messages.
    pub(super) fn ids(&self) -> Vec<u32> {
        let mut ids: Vec<_> = self.subscriptions.keys().copied().collect();
        ids.sort_unstable();
        ids
    }
}

impl<D> fmt::Debug for Publisher<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Publisher")
            .field("subscriptions", &self.subscriptions.len())
            .field("is_envelope_enabled", &self.is_envelope_enabled)
            .finish_non_exhaustive()
    }
}

pub(super) fn no_datastore(name: &Datastore) -> Error {
    let reason = format!("there is no datastore {:.100?}", name.to_string());
    Error::new(ErrorKind::InvalidValue, reason)
}

pub(super) fn no_stream(name: &str) -> Error {
    let reason = format!("there is no stream {name:.100?}");
    Error::new(ErrorKind::InvalidValue, reason)
}
