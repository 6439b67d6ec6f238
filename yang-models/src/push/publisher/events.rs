//! Event streams (RFC 8639 section 2.1).

use std::any::Any;
use std::collections::BTreeSet;
use std::time::SystemTime;
use yang_runtime::view::SchemaKind;

use yang_runtime::{AnyData, Document, Error, ErrorKind, Result};

use super::feed::State;
use super::state::Publisher;
use super::state::{NETCONF, no_stream};
use crate::Notification;
use crate::ietf_subscribed_notifications as sn;

impl<D: Document> Publisher<D> {
    /// Adds an event stream. `NETCONF` is always there.
    pub fn add_stream(&mut self, name: &str, now: SystemTime) {
        let now = self.catch_up(now);
        self.streams.entry(name.into()).or_default();
        self.review_all(now);
    }

    /// Removes an event stream other than `NETCONF`. Its subscriptions end.
    pub fn remove_stream(&mut self, name: &str, now: SystemTime) {
        let now = self.catch_up(now);
        if name != NETCONF && self.streams.remove(name).is_some() {
            self.review_all(now);
        }
    }

    /// Puts a notification of any set, which happened at `now`, on `stream` and on `NETCONF`.
    ///
    /// # Errors
    ///
    /// If there is no such stream, if `event` is no notification or one of a subscription itself,
    /// or if a value in it breaks a restriction of its leaf.
    pub fn publish<N: Document>(&mut self, stream: &str, event: N, now: SystemTime) -> Result<()> {
        let now = self.catch_up(now);
        let Some(ids) = self.streams.get(stream) else {
            return Err(no_stream(stream));
        };
        if !is_event(&event) {
            let why = "a stream takes notifications, other than those of subscriptions";
            return Err(Error::new(ErrorKind::InvalidValue, why));
        }
        event.validate_values()?;
        let ids: BTreeSet<u32> = ids | &self.streams[NETCONF];
        let record = match (&event as &dyn Any).downcast_ref::<Notification>() {
            Some(own) => own.clone(),
            None => Notification::Unknown(AnyData::new(event.clone())),
        };
        for id in ids {
            let filter = self.subscriptions[&id].plan.filter.as_ref();
            let passes = filter.map_or(Ok(true), |filter| filter.matches(&event));
            self.for_each_feed(id, now, |feed, context| match passes {
                _ if feed.state != State::Active => {}
                Ok(true) => feed.send_event(&record, context),
                Ok(false) => feed.excluded = feed.excluded.wrapping_add(1),
                // The event may have been wanted, and this says that some may be lost.
                Err(_) => {
                    let reason = sn::SubscriptionSuspendedReason::InsufficientResources;
                    feed.suspend(reason, context);
                }
            });
            self.serve(id, now);
        }
        Ok(())
    }
}

fn is_event(event: &impl Document) -> bool {
    let (event, own) = (
        event.view().schema(),
        [&sn::MODULE, &crate::ietf_yang_push::MODULE],
    );
    match (event.kind(), event.module()) {
        (SchemaKind::Notification, Some(module)) => {
            own.iter().all(|own| own.name() != module.name())
        }
        // It is a message that its set does not have.
        (kind, _) => kind == SchemaKind::AnyData,
    }
}
