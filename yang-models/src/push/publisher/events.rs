//! Event streams (RFC 8639 section 2.1).

use std::time::SystemTime;

use yang_runtime::{Document, Error, ErrorKind, Result};

use super::feed::{Replay, State};
use super::log::{EventLog, EventRecord, is_event};
use super::sources::Log;
use super::state::{NETCONF, Publisher, no_stream};

impl<D: Document, N: Document> Publisher<D, N> {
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

    /// Lets subscriptions replay a stream from `log`, which may have events already. From now on,
    /// [`publish`](Self::publish) adds to it. `configured-replay` reaches back to `booted`, the
    /// time at which the device started.
    ///
    /// # Errors
    ///
    /// If there is no such stream, or it has a log.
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
