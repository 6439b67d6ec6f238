//! Event streams (RFC 8639 section 2.1).

use std::time::SystemTime;

use yang_runtime::{Document, Error, ErrorKind, Result};

use super::feed::{Replay, State};
use super::log::{EventLog, EventRecord, is_event};
use super::sources::Log;
use super::state::{NETCONF, Publisher, no_stream};

impl<D: Document, N: Document> Publisher<D, N> {
    /// Adds an event stream. `NETCONF` is always there.
    ///
    /// ```
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// publisher.add_stream("alarms", now);
    /// assert!(publisher.streams().stream.contains_key("alarms"));
    /// ```
    pub fn add_stream(&mut self, name: &str, now: SystemTime) {
        let now = self.catch_up(now);
        self.streams.entry(name.into()).or_default();
        self.review_all(now);
    }

    /// Removes an event stream other than `NETCONF`. Its subscriptions end.
    ///
    /// ```
    /// use yang_models::ietf_subscribed_notifications::establish_subscription;
    /// use yang_models::push::publisher::Recipient;
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// publisher.add_stream("alarms", now);
    /// let json =
    ///     r#"{"ietf-subscribed-notifications:establish-subscription": {"stream": "alarms"}}"#;
    /// publisher.establish(1, &establish_subscription::Input::from_json(json)?, now)?;
    ///
    /// publisher.remove_stream("alarms", now);
    /// let names = take_names(&mut publisher, &Recipient::Session(1), now);
    /// assert_eq!(names, ["subscription-terminated"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn remove_stream(&mut self, name: &str, now: SystemTime) {
        let now = self.catch_up(now);
        if name != NETCONF && self.streams.remove(name).is_some() {
            self.review_all(now);
        }
    }

    /// Lets subscriptions replay a stream from `log`, which may have events already. From now on,
    /// [`publish`](Self::publish) adds to it. `configured-replay` reaches back to `booted`, the
    /// time at which the device started.
    ///
    /// # Errors
    ///
    /// If there is no such stream, or it has a log.
    ///
    /// # Example
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use yang_models::ietf_subscribed_notifications::establish_subscription;
    /// use yang_models::ietf_yang_library::YangLibraryUpdate;
    /// use yang_models::push::publisher::{MemoryLog, Recipient};
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// publisher.add_log("NETCONF", MemoryLog::new(10_000, now), now, now)?;
    /// publisher.publish("NETCONF", YangLibraryUpdate::new("c1".into()), now)?;
    ///
    /// let replay = establish_subscription::Input::from_json(
    ///     r#"{"ietf-subscribed-notifications:establish-subscription":
    ///         {"stream": "NETCONF", "replay-start-time": "2026-01-01T00:00:00Z"}}"#,
    /// )?;
    /// let later = now + Duration::from_secs(60);
    /// publisher.establish(1, &replay, later)?;
    /// let names = take_names(&mut publisher, &Recipient::Session(1), later);
    /// assert_eq!(names, ["yang-library-update", "replay-completed"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_log(
        &mut self,
        stream: &str,
        log: impl EventLog,
        booted: SystemTime,
        now: SystemTime,
    ) -> Result<()> {
        let now = self.catch_up(now);
        let own = self
            .streams
            .get_mut(stream)
            .ok_or_else(|| no_stream(stream))?;
        if own.log.is_some() {
            let why = format!("the stream {stream:.100?} has a log already");
            return Err(Error::new(ErrorKind::Duplicate, why));
        }
        own.log = Some(Log {
            records: Box::new(log),
            booted: booted.into(),
        });
        self.review_all(now);
        Ok(())
    }

    /// Puts a notification of any set, which happened at `now`, on `stream` and on `NETCONF`.
    ///
    /// # Errors
    ///
    /// If there is no such stream, if `event` is no notification or one of a subscription itself,
    /// or if a value in it breaks a restriction of its leaf.
    ///
    /// # Example
    ///
    /// ```
    /// use yang_models::ietf_yang_library::YangLibraryUpdate;
    /// use yang_models::push::publisher::Recipient;
    /// use yang_runtime::Document;
    ///
    /// # use yang_doc_setup::publisher::*;
    /// # let (mut publisher, now) = yang_doc_setup::publisher::publisher();
    /// publisher.establish(1, &events(), now)?;
    /// publisher.publish("NETCONF", YangLibraryUpdate::new("c1".into()), now)?;
    ///
    /// let message = publisher.take(&Recipient::Session(1), now).unwrap().message;
    /// assert!(message.to_json()?.contains(r#"yang-library-update":{"content-id":"c1"}"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn publish<E: Document>(&mut self, stream: &str, event: E, now: SystemTime) -> Result<()> {
        let (time, now) = (now, self.catch_up(now));
        if !self.streams.contains_key(stream) {
            return Err(no_stream(stream));
        }
        if !is_event(&event) {
            let why = "a stream takes notifications, other than those of subscriptions";
            return Err(Error::new(ErrorKind::InvalidValue, why));
        }
        event.validate_values()?;
        let record = EventRecord::new(time, event);
        let mut subscriptions = Vec::new();
        for name in [NETCONF]
            .into_iter()
            .chain((stream != NETCONF).then_some(stream))
        {
            let Some(stream) = self.streams.get_mut(name) else {
                continue;
            };
            let position = stream.log.as_mut().map(|log| {
                let position = log.records.positions().end;
                log.records.append(record.clone());
                position
            });
            subscriptions.extend(stream.subscriptions.iter().map(|&id| (id, position)));
        }
        subscriptions.sort_unstable();
        for (id, position) in subscriptions {
            self.for_each_feed(id, now, |feed, context| {
                // One that replays finds the event in the log.
                if feed.state == State::Active && feed.replay == Replay::Over {
                    feed.offer(&record, position, context);
                }
            });
            self.serve(id, now);
        }
        Ok(())
    }
}
