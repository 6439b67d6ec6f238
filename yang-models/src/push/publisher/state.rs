//! All that a publisher holds. The files that import this one give it its methods.

use std::any::TypeId;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;
use std::marker::PhantomData;

use yang_runtime::{Document, DocumentType, Error, ErrorKind, NodeValue, Result, Schema};

use super::access::AccessControl;
use super::offer::Offer;
use super::options::{Limits, PublisherOptions};
use super::outbox::{Outboxes, Stamp};
use super::recipient::Recipient;
use super::set::ModuleSet;
use super::sources::{Store, Stream};
use super::subscription::Subscription;
use super::terms::Terms;
use super::time::Time;
use super::versions::Versions;
use crate::ietf_datastores::Datastore;
use crate::ietf_subscribed_notifications::Filters;
use crate::ietf_subscribed_notifications::subscriptions::subscription::ConfiguredSubscriptionState;
use crate::{Notification, Style};

/// The stream that every publisher has, and that has the events of all others too.
pub(super) const NETCONF: &str = "NETCONF";

/// A configured subscription that is invalid or concluded.
pub(super) struct Dormant {
    pub(super) terms: Terms,
    pub(super) state: ConfiguredSubscriptionState,
    /// Only a change of its own terms can start it again, and no other change of the publisher.
    pub(super) is_final: bool,
}

/// Serves subscriptions to event streams, and to datastores of the type `D`, which may be generated
/// or that of a loaded schema.
///
/// Its messages hold an `N`: the `Notification` of `BASE`, or with
/// [`with_schema`](Self::with_schema) that of another set.
///
/// It does no I/O and reads no clock. Give it requests ([`answer`](Self::answer), or a method for
/// each), [configuration](Self::configure), [edits](Self::edit) and [events](Self::publish), and
/// call [`advance`](Self::advance) at the time that [`next_call`](Self::next_call) names. After any
/// of these, [`take`](Self::take) the messages of those who are [`ready`](Self::ready).
///
/// Sessions are numbers of the caller's choice. A request that is refused changes nothing.
///
/// ```
/// use std::time::SystemTime;
///
/// use yang_models::ietf_datastores::Datastore::Operational;
/// use yang_models::push::publisher::{Publisher, PublisherOptions, Recipient};
///
/// # use yang_doc_setup::publisher::*;
/// # let mut data = yang_doc_setup::interfaces();
/// // `data` is a `Datastore` with the interfaces eth0 and eth1.
/// let now = SystemTime::now();
/// let mut publisher =
///     Publisher::new(PublisherOptions::new("pe1".parse()?), [(Operational, data)])?;
/// publisher.establish(1, &periodic(), now)?;
/// let names = take_names(&mut publisher, &Recipient::Session(1), now);
/// assert_eq!(names, ["push-update"]);
///
/// let due = publisher.next_call().unwrap(); // an agent sleeps until then
/// publisher.advance(due);
/// assert_eq!(take_names(&mut publisher, &Recipient::Session(1), due), ["push-update"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Publisher<D, N = Notification> {
    pub(super) set: ModuleSet,
    notification: PhantomData<fn() -> N>,
    pub(super) stores: Vec<Store<D>>,
    /// The schema of the datastores. The event streams are taken to carry its notifications.
    pub(super) schema: Option<&'static Schema>,
    pub(super) streams: BTreeMap<String, Stream>,
    pub(super) filters: Filters,
    /// The settings of each `receiver-instance`.
    pub(super) instances: HashMap<String, NodeValue>,
    /// The instance of each receiver that refers to one, by its subscription and name.
    pub(super) routes: HashMap<(u32, String), String>,
    pub(super) content_id: Option<String>,
    pub(super) versions: Versions,
    pub(super) offer: Offer,
    pub(super) limits: Limits,
    pub(super) access: AccessControl,
    pub(super) subscriptions: HashMap<u32, Subscription>,
    pub(super) dormant: BTreeMap<u32, Dormant>,
    /// The sessions that have subscriptions, with the ids of those.
    pub(super) sessions: HashMap<u32, BTreeSet<u32>>,
    pub(super) next_id: u32,
    pub(super) timers: BTreeSet<(Time, u32)>,
    /// When each subscription was last served, to find those that a step of the clock concerns.
    pub(super) served: BTreeSet<(Time, u32)>,
    /// The subscriptions that wait for data from the agent.
    pub(super) polls: BTreeSet<u32>,
    pub(super) outboxes: Outboxes,
    pub(super) stamp: Stamp,
}

impl<D: Document> Publisher<D> {
    /// A publisher of these datastores and of the stream `NETCONF`, which speaks the set `BASE`.
    ///
    /// # Errors
    ///
    /// If the capabilities contradict themselves, or deny an envelope that is to be on, if a value
    /// in a datastore breaks a restriction of its leaf, or if a datastore to poll is not given.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::ietf_datastores::Datastore::{Operational, Running};
    /// use yang_models::push::publisher::{Publisher, PublisherOptions};
    ///
    /// let options = PublisherOptions::new("pe1".parse()?);
    /// let datastores = [(Running, Datastore::default()), (Operational, Datastore::default())];
    /// let publisher = Publisher::new(options, datastores)?;
    /// assert!(publisher.datastore(&Running).is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(
        options: PublisherOptions,
        datastores: impl IntoIterator<Item = (Datastore, D)>,
    ) -> Result<Self> {
        Self::with_schema(&crate::SCHEMA, options, datastores)
    }
}

impl<D: Document, N: Document> Publisher<D, N> {
    /// A publisher whose requests and messages are of the set `schema`, generated or loaded. Use
    /// [`answer_as`](Self::answer_as), [`configure_from`](Self::configure_from) and
    /// [`state`](Self::state) with the types of that set.
    ///
    /// # Errors
    ///
    /// As for [`new`](Publisher::new), if the set lacks ietf-yang-push, and if `N` is not its
    /// `Notification`.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_dynamic::Loader;
    /// use yang_models::ietf_datastores::Datastore::Operational;
    /// use yang_models::push::publisher::{Publisher, PublisherOptions};
    /// use yang_runtime::Document;
    ///
    /// let schema =
    ///     Loader::new().sources(yang_modules::BASE).modules(yang_modules::BASE_MODULES).load()?;
    /// let options = PublisherOptions::new("pe1".parse()?);
    /// let datastores = [(Operational, yang_dynamic::Datastore::new(schema)?)];
    /// let publisher =
    ///     Publisher::<_, yang_dynamic::Notification>::with_schema(schema, options, datastores)?;
    ///
    /// let state: yang_dynamic::Datastore = publisher.state()?;
    /// assert!(state.to_json()?.contains(r#""stream":[{"name":"NETCONF"}]"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_schema(
        schema: &'static Schema,
        options: PublisherOptions,
        datastores: impl IntoIterator<Item = (Datastore, D)>,
    ) -> Result<Self> {
        let mut stores: Vec<Store<D>> = Vec::new();
        for (name, data) in datastores {
            data.validate_values()?;
            stores.retain(|store| store.name != name);
            let mut polled = options.polled.iter().rev();
            stores.push(Store {
                poll_timeout: polled.find(|own| own.0 == name).map(|own| own.1),
                name,
                data,
                index: Default::default(),
                gaps: Vec::new(),
            });
        }
        for (name, _) in &options.polled {
            if !stores.iter().any(|store| store.name == *name) {
                return Err(no_datastore(name));
            }
        }
        let first = stores.first().map(|store| store.data.document_type());
        let of_data = first.unwrap_or(DocumentType::of::<D>()).schema();
        let set = ModuleSet::new(schema, of_data);
        if !set.is_base() || TypeId::of::<N>() != TypeId::of::<Notification>() {
            set.check::<N>()?;
        }
        let offer = Offer::new(options.capabilities, options.envelope, &set)?;
        Ok(Self {
            stores,
            schema: of_data,
            instances: HashMap::new(),
            routes: HashMap::new(),
            content_id: None,
            streams: [(NETCONF.into(), Stream::default())].into(),
            filters: Filters::default(),
            versions: Versions::of(of_data),
            limits: options.limits,
            subscriptions: HashMap::new(),
            dormant: BTreeMap::new(),
            sessions: HashMap::new(),
            next_id: options.first_id,
            timers: BTreeSet::new(),
            served: BTreeSet::new(),
            polls: BTreeSet::new(),
            access: options.access,
            outboxes: Outboxes::new(options.limits.queued_messages, options.limits.queued_bytes),
            stamp: Stamp {
                is_enabled: options.envelope,
                is_enabled_by_default: options.envelope,
                style: match options.contents_envelope {
                    true => Style::ContentsEnvelope,
                    false => set.envelope_style(),
                },
                hostname: offer.has_metadata().then(|| options.hostname.to_string()),
                first_number: options.first_sequence_number,
            },
            offer,
            set,
            notification: PhantomData,
        })
    }

    /// The content of a datastore.
    ///
    /// ```
    /// use yang_models::ietf_datastores::Datastore::{Operational, Running};
    ///
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// assert!(
    ///     publisher.datastore(&Operational).unwrap().interfaces.interface.contains_key("eth0")
    /// );
    /// assert!(publisher.datastore(&Running).is_none());
    /// ```
    pub fn datastore(&self, name: &Datastore) -> Option<&D> {
        self.store(name).map(|store| &store.data)
    }

    pub(super) fn store(&self, name: &Datastore) -> Option<&Store<D>> {
        self.stores.iter().find(|store| store.name == *name)
    }

    /// Who the receiver `name` of a configured subscription is.
    pub(super) fn recipient(&self, id: u32, name: &str) -> Recipient {
        let instance = self.routes.get(&(id, name.to_owned()));
        Recipient::Configured(instance.map_or(name, String::as_str).into())
    }

    /// The subscriptions of one receiver, in order.
    pub(super) fn ids_of(&self, to: &Recipient) -> Vec<u32> {
        if let Recipient::Session(session) = to {
            let ids = self.sessions.get(session);
            return ids.into_iter().flatten().copied().collect();
        }
        let has_it = |own: &&Subscription| own.feeds.iter().any(|feed| feed.to == *to);
        let own = self.subscriptions.values().filter(has_it);
        let mut ids = Vec::from_iter(own.map(|own| own.terms.id));
        ids.sort_unstable();
        ids
    }

    /// In order, so that the same calls give the same messages.
    pub(super) fn ids(&self) -> Vec<u32> {
        let mut ids: Vec<_> = self.subscriptions.keys().copied().collect();
        ids.sort_unstable();
        ids
    }
}

impl<D, N> fmt::Debug for Publisher<D, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Publisher")
            .field("subscriptions", &self.subscriptions.len())
            .field("is_envelope_enabled", &self.stamp.is_enabled)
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
