//! The calls that take and give the types of any set, generated or loaded.

use std::collections::HashMap;
use std::time::SystemTime;

use yang_runtime::view::Node;
use yang_runtime::{AnyData, Document, Error, ErrorKind, Filter, Path, ReadOptions, Result};

use super::lifecycle::Ending;
use super::recipient::Recipient;
use super::refusal::{Reason, Refusal};
use super::requests::Established;
use super::set::{CONTENT_ID, URI, with_leaf};
use super::state::Publisher;
use super::terms::check_typed_at;
use super::time::Time;
use crate::ietf_subscribed_notifications as sn;
use crate::netconf::{Reply, Request, RpcError};
use crate::push::by_name::ByName;
use crate::{Datastore, Rpc};

const CONFIGURATION: &str = "/ietf-subscribed-notifications:subscriptions/subscription \
                             | /ietf-subscribed-notifications:filters";
const CAPABILITIES: &str = "/ietf-system-capabilities:system-capabilities";

impl<D: Document, N: Document> Publisher<D, N> {
    /// Like [`answer`](Self::answer), for the types of the publisher's set. `O` is that set's
    /// `establish_subscription::Output`, or the `Output` of a loaded schema.
    ///
    /// ```
    /// use yang_models::netconf::{Reply, Request};
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// # let schema = yang_dynamic::Loader::new().sources(yang_modules::BASE).modules(yang_modules::BASE_MODULES).load()?;
    /// # let (options, now) = (yang_models::push::PublisherOptions::new("pe1".parse()?), yang_doc_setup::now());
    /// # let mut publisher = yang_models::push::Publisher::<yang_dynamic::Datastore, yang_dynamic::Notification>::with_schema(schema, options, [])?;
    /// // `publisher` was made by `with_schema`, with the loaded `schema`.
    /// let json =
    ///     br#"{"ietf-subscribed-notifications:establish-subscription": {"stream": "NETCONF"}}"#;
    /// let operation =
    ///     yang_dynamic::Rpc::decode(json, &ReadOptions::strict().schema(schema))?.value;
    /// let reply: Reply<yang_dynamic::Output> =
    ///     publisher.answer_as(1, &Request::new("1", operation), now);
    /// assert!(reply.to_xml()?.contains(">2147483648</id>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn answer_as<O: Document>(
        &mut self,
        session: u32,
        request: &Request<impl Document>,
        now: SystemTime,
    ) -> Reply<O> {
        let reply = match self.perform(session, &request.operation, now) {
            Ok(output) => output.map_or_else(Reply::ok, Reply::new),
            Err(error) => Reply::error(error),
        };
        reply.answering(request)
    }

    /// Like [`answer_as`](Self::answer_as), for an operation without NETCONF around it. Only
    /// `establish-subscription` has an output.
    ///
    /// # Errors
    ///
    /// If the operation is refused, or its output is no `O`.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::{
    ///     delete_subscription, establish_subscription,
    /// };
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// let output: Option<establish_subscription::Output> =
    ///     publisher.perform(1, &periodic(), now)?;
    /// let request = delete_subscription::Input::new(output.unwrap().id);
    /// assert!(publisher.perform::<establish_subscription::Output>(1, &request, now)?.is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn perform<O: Document>(
        &mut self,
        session: u32,
        operation: &impl Document,
        now: SystemTime,
    ) -> Result<Option<O>, RpcError> {
        let outcome = match self.import_operation(operation)? {
            Rpc::EstablishSubscription(input) => {
                self.establish_as(session, &input, None, now).map(Some)
            }
            other => self.dispatch(session, &other, now).map(|_| None),
        };
        outcome.map_err(|error| self.set.error(error))
    }

    /// `establish-subscription` over RESTCONF (RFC 8650), in the types of any set.
    ///
    /// The output, the subscription's state and `subscription-modified` have `uri`, at which the
    /// agent serves the messages, and each `modify-subscription` is followed by that notification.
    /// `BASE` lacks the module of `uri`, so its types have the leaf in their `extra`, as JSON.
    /// To write those as XML takes `WriteOptions::lossy` and the schema
    /// [`TRANSPORTS`](crate::push::TRANSPORTS).
    ///
    /// # Errors
    ///
    /// As for [`establish`](Self::establish), if `operation` is another one, and if `O` is not an
    /// output that can have this `uri`.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::establish_subscription;
    /// use yang_models::restconf;
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// let uri = "https://pe1.example.net/subscriptions/3f9c";
    /// let output: establish_subscription::Output =
    ///     publisher.establish_restconf(1, &periodic(), uri, now)?;
    /// assert!(restconf::Output(output).to_json()?.contains(uri));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn establish_restconf<O: Document>(
        &mut self,
        session: u32,
        operation: &impl Document,
        uri: &str,
        now: SystemTime,
    ) -> Result<O, RpcError> {
        let Rpc::EstablishSubscription(input) = self.import_operation(operation)? else {
            let why = "this is not establish-subscription";
            return Err(Refusal::new(Reason::NotSupported, why).plain(operation));
        };
        let outcome = self.establish_as(session, &input, Some(uri), now);
        outcome.map_err(|error| self.set.error(error))
    }

    /// Like [`configure`](Self::configure), from a whole datastore of the publisher's set.
    ///
    /// A receiver that has a `receiver-instance-ref` is the [`Recipient`] with the name of that
    /// instance, and starts again when the settings of the instance change. In a set that has no
    /// `enable-notif-envelope`, such as `V2026`, `enable-notification-envelope` switches the
    /// envelope. That ends all subscriptions, and configured ones start again.
    ///
    /// # Errors
    ///
    /// If a receiver refers to an instance that is not there, or the envelope is to be on and the
    /// capabilities deny it. Nothing has changed then.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    /// use yang_models::push::publisher::Recipient;
    /// use yang_runtime::Document;
    ///
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// let config = Datastore::from_json(
    ///     r#"{"ietf-subscribed-notifications:subscriptions": {"subscription": [
    ///         {"id": 7, "stream": "NETCONF", "receivers": {"receiver": [{"name": "collector"}]}}]}}"#,
    /// )?;
    /// let invalid = publisher.configure_from(&config, now)?;
    /// assert!(invalid.is_empty());
    /// assert_eq!(publisher.ready(), [Recipient::Configured("collector".into())]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn configure_from(
        &mut self,
        config: &impl Document,
        now: SystemTime,
    ) -> Result<Vec<(u32, RpcError)>> {
        let selected = Filter::xpath(CONFIGURATION.parse()?).select(config)?;
        let own: Datastore = self.set.import(&selected)?;
        let top = config.view().get("subscriptions");
        let mut instances = HashMap::new();
        if let Some(all) = top.as_ref().and_then(|top| top.get("receiver-instances")) {
            for instance in all.entries("receiver-instance") {
                instances.extend(instance.text("name").zip(config.get_at(&instance.path())?));
            }
        }
        let routes = top
            .as_ref()
            .map(|top| routes(top, |name| instances.contains_key(name)));
        let routes = routes.transpose()?.unwrap_or_default();
        let envelope = top.and_then(|top| top.boolean("enable-notification-envelope"));
        let envelope = match self.set.has_message("enable-notif-envelope") {
            true => self.stamp.is_enabled,
            false => envelope.unwrap_or(self.stamp.is_enabled_by_default),
        };
        if envelope && !self.offer.has_envelope() {
            let reason = "the publisher does not offer the envelope";
            let leaf = "/ietf-subscribed-notifications:subscriptions/ietf-yp-notification:enable-notification-envelope";
            return Err(Error::new(ErrorKind::InvalidValue, reason).under(leaf));
        }

        let now = self.catch_up(now);
        if envelope != self.stamp.is_enabled {
            self.end_all_and_switch_envelope(now);
        }
        let mut moved = std::mem::replace(&mut self.instances, instances);
        moved.retain(|name, old| self.instances.get(name).is_some_and(|new| new != old));
        let moved = Vec::from_iter(moved.into_keys().map(Recipient::Configured));
        for to in &moved {
            for id in self.ids_of(to) {
                self.for_feed(id, to, now, |feed, context| feed.reset(context));
            }
        }
        self.routes = routes;
        let refusals = self.reconfigure(&own.subscriptions, &own.filters, now);
        moved.iter().for_each(|to| self.wake(to, now));
        let in_set = |(id, error)| (id, self.set.error(error));
        Ok(refusals.into_iter().map(in_set).collect())
    }

    /// A datastore of the publisher's set that has its `/subscriptions`, `/streams` and
    /// `/system-capabilities`. The caller leaves out what a reader may not see.
    ///
    /// # Errors
    ///
    /// If `T` is no datastore.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::Datastore;
    ///
    /// # let (mut publisher, id, now) = yang_doc_setup::publisher::subscribed(yang_doc_setup::publisher::periodic());
    /// // Session 1 has the subscription `id`, with a period of 10 seconds.
    /// let state: Datastore = publisher.state()?;
    /// assert!(state.subscriptions.subscription.contains_key(id));
    /// assert!(state.streams.stream.contains_key("NETCONF"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn state<T: Document>(&self) -> Result<T> {
        let mut own = Datastore::default();
        *own.subscriptions = self.subscriptions();
        *own.streams = self.streams();
        *own.system_capabilities = self.offer.deepest_first();
        let mut state: T = self.set.export(&own)?;
        if let Some(given) = self.offer.as_listed() {
            let path: Path = CAPABILITIES.parse()?;
            let given: T = given.decode_with(self.set.options())?.value;
            let parts = [given.get_at(&path)?, state.get_at(&path)?];
            state.remove_at(&path)?;
            for part in parts.into_iter().flatten() {
                state.merge_at(&path, part)?;
            }
        }
        Ok(state)
    }

    /// Sets the `content-id` of the agent's YANG library, which `subscription-started` and
    /// `subscription-modified` have in `V2026`. If the id changes, each subscription gets
    /// `subscription-modified`.
    ///
    /// # Errors
    ///
    /// If the publisher's set has no such leaf, or `id` has characters that YANG does not allow.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::push::publisher::{Publisher, PublisherOptions, Recipient};
    /// use yang_models::v2026;
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let now = yang_doc_setup::now();
    /// let options = PublisherOptions::new("pe1".parse()?);
    /// let mut publisher = Publisher::<v2026::Datastore, v2026::Notification>::with_schema(
    ///     &v2026::SCHEMA,
    ///     options,
    ///     [],
    /// )?;
    /// publisher.establish(1, &events(), now)?;
    ///
    /// publisher.set_content_id("c2", now)?;
    /// let message = publisher.take(&Recipient::Session(1), now).unwrap().message;
    /// assert!(message.to_json()?.contains(r#"yang-library-content-id":"c2""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_content_id(&mut self, id: &str, now: SystemTime) -> Result<()> {
        if !self.set.has_member("subscription-modified", CONTENT_ID) {
            let reason = format!("the publisher's set has no {CONTENT_ID}");
            return Err(Error::new(ErrorKind::UnknownNode, reason));
        }
        with_leaf(&Default::default(), CONTENT_ID, id)?;
        let now = self.catch_up(now);
        self.content_id = Some(id.into());
        self.review_all(now);
        Ok(())
    }

    fn import_operation(&self, operation: &impl Document) -> Result<Rpc, RpcError> {
        let modules = [
            &sn::MODULE,
            &crate::ietf_yang_push::MODULE,
            &crate::ietf_yp_notification::MODULE,
        ];
        let top = operation.view();
        let module = top.schema().module().map(|module| module.name());
        if !modules.iter().any(|own| Some(own.name()) == module) {
            return Err(Refusal::of_other_operation().plain(operation));
        }
        let own = self.set.import(operation)?;
        // A raw parameter has its set's name, by which `BASE` may not know it.
        match (check_typed_at(&top), &own) {
            (Err(refusal), Rpc::EstablishSubscription(_) | Rpc::ModifySubscription(_)) => {
                Err(refusal.plain(operation))
            }
            _ => Ok(own),
        }
    }

    fn establish_as<O: Document>(
        &mut self,
        session: u32,
        input: &sn::establish_subscription::Input,
        uri: Option<&str>,
        now: SystemTime,
    ) -> Result<O, RpcError> {
        // A subscription must not start if its reply cannot be made.
        let mut trial = Established::new(0);
        if let Some(uri) = uri {
            trial.extra = with_leaf(&trial.extra, URI, uri)?;
        }
        let strict = ReadOptions::strict().schema(self.set.schema());
        AnyData::new(trial.clone()).decode_with::<O>(&strict)?;
        let output = Established {
            extra: trial.extra,
            ..self.establish_at(session, input, uri, now)?
        };
        Ok(self.set.export(&output)?)
    }

    /// All that is queued keeps the old header, the terminations too (envelope draft -04, section 4).
    fn end_all_and_switch_envelope(&mut self, now: Time) {
        for id in self.ids() {
            let reason = sn::SubscriptionTerminatedReason::NoSuchSubscription;
            self.end(id, Ending::Terminated(reason), now);
        }
        self.outboxes.keep_headers(self.stamp.is_enabled);
        self.stamp.is_enabled = !self.stamp.is_enabled;
    }
}

/// The instance of each receiver that refers to one, by the id of its subscription and its name.
fn routes(
    subscriptions: &Node<'_>,
    is_instance: impl Fn(&str) -> bool,
) -> Result<HashMap<(u32, String), String>> {
    let mut routes = HashMap::new();
    for subscription in subscriptions.entries("subscription") {
        let Some(receivers) = subscription.get("receivers") else {
            continue;
        };
        for receiver in receivers.entries("receiver") {
            let Some(instance) = receiver.text("receiver-instance-ref") else {
                continue;
            };
            if !is_instance(&instance) {
                let reason = format!("there is no receiver-instance {instance:.100?}");
                let error = Error::new(ErrorKind::InvalidValue, reason);
                return Err(error.under(&receiver.path().to_string()));
            }
            let key = subscription.number("id").zip(receiver.text("name"));
            routes.extend(key.map(|key| (key, instance)));
        }
    }
    Ok(routes)
}
