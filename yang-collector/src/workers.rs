//! The threads that turn messages into telemetry messages, side by side but in order.

use std::collections::BTreeMap;
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use crate::collector::Collector;
use crate::output::{Batch, Output};
use crate::queue::Received;
use crate::read::{Reader, Reading, Senders, Verdict};
use crate::route::Router;
use crate::subscriptions::{OfSender, Subscriptions, may_change_state};
use crate::{lock, record};

/// A buffer that one large message has grown beyond this is not used again.
const LARGEST_SPARE: usize = 1 << 20;

pub struct Workers<'w> {
    collector: &'w Collector,
    senders: &'w Senders,
    router: Option<&'w Router>,
    /// How many finished batches may wait for an earlier one, or for the output.
    window: usize,
    intake: Mutex<Intake>,
    outlet: Mutex<Outlet<'w>>,
    has_room: Condvar,
}

/// The state that must see the messages in their order, so that one worker at a time has it.
struct Intake {
    next_serial: u64,
    subscriptions: Subscriptions,
}

struct Outlet<'w> {
    next_serial: u64,
    finished: BTreeMap<u64, Batch>,
    spare: Vec<Vec<u8>>,
    /// Whichever worker has it writes the batches of all.
    output: Option<&'w mut dyn Output>,
}

/// A message, and its sender's subscriptions as they were when it came.
type Task = (Received, Option<Arc<OfSender>>);

impl<'w> Workers<'w> {
    pub fn new(
        collector: &'w Collector,
        senders: &'w Senders,
        subscriptions: Subscriptions,
        (output, router): (&'w mut dyn Output, Option<&'w Router>),
        threads: usize,
    ) -> Self {
        Self {
            collector,
            senders,
            router,
            window: 2 * threads + 2,
            intake: Mutex::new(Intake {
                next_serial: 0,
                subscriptions,
            }),
            outlet: Mutex::new(Outlet {
                next_serial: 0,
                finished: BTreeMap::new(),
                spare: Vec::new(),
                output: Some(output),
            }),
            has_room: Condvar::new(),
        }
    }

    /// One thread's work, until the queue is closed and empty.
    pub fn work(&self) {
        let mut reader = Reader::new(self.senders, self.collector);
        let mut lines = Vec::new();
        while let Some((first, tasks)) = self.take(&mut reader) {
            let mut batch = Batch {
                lines,
                serials: first..first + tasks.len() as u64,
                routes: Vec::new(),
            };
            for ((message, subscriptions), serial) in tasks.into_iter().zip(first..) {
                let reading = reader.read(&message);
                let known = || subscriptions.as_deref()?.terms_of(&message, &reading);
                let terms = message.terms.as_ref().or_else(known).map(|terms| &**terms);
                let start = batch.lines.len();
                record::write(&mut batch.lines, &message, &reading, terms, serial);
                if let Some(router) = self.router {
                    batch.routes.push((
                        start..batch.lines.len(),
                        router.route(&message, &reading, terms),
                    ));
                }
                batch.lines.push(b'\n');
                self.count(&message, &reading);
            }
            lines = self.hand_in(batch);
        }
    }

    fn take(&self, reader: &mut Reader<'_>) -> Option<(u64, Vec<Task>)> {
        let Intake {
            next_serial,
            subscriptions,
        } = &mut *lock(&self.intake);
        let messages = self.collector.queue.take().into_iter();
        let tasks = Vec::from_iter(messages.map(|mut message| {
            if may_change_state(&message, self.senders) {
                let terms = subscriptions.follow(&message, &reader.read(&message), self.collector);
                message.terms = terms.or(message.terms);
            }
            let of_sender = subscriptions.of_sender(message.source.ip());
            (message, of_sender)
        }));
        subscriptions.save(self.collector);
        let first = *next_serial;
        *next_serial += tasks.len() as u64;
        (!tasks.is_empty()).then_some((first, tasks))
    }

    fn count(&self, message: &Received, reading: &Reading<'_>) {
        self.collector.totals.verdicts[reading.verdict as usize].add(1);
        let topic = match reading.verdict {
            Verdict::Invalid => "invalid message passed on",
            Verdict::UnknownModules => "message of unknown modules passed on",
            Verdict::Unreadable => "unreadable message passed on",
            _ => return,
        };
        let first = reading.warnings.first().map_or("", String::as_str);
        self.collector
            .log
            .note(topic, || format!("from {}: {first}", message.source));
    }

    /// Queues the batch to be written after the earlier ones, and gives a buffer for the next.
    fn hand_in(&self, batch: Batch) -> Vec<u8> {
        let mut outlet = lock(&self.outlet);
        outlet.finished.insert(batch.serials.start, batch);
        if let Some(output) = outlet.output.take() {
            while let Some(mut batch) = outlet.next() {
                drop(outlet);
                self.has_room.notify_all();
                output.write(&batch, self.collector);
                batch.lines.clear();
                outlet = lock(&self.outlet);
                if batch.lines.capacity() <= LARGEST_SPARE {
                    outlet.spare.push(batch.lines);
                }
            }
            outlet.output = Some(output);
        }
        let waited = self
            .has_room
            .wait_while(outlet, |outlet| outlet.finished.len() >= self.window);
        waited
            .unwrap_or_else(PoisonError::into_inner)
            .spare
            .pop()
            .unwrap_or_default()
    }
}

impl Outlet<'_> {
    fn next(&mut self) -> Option<Batch> {
        let batch = self.finished.remove(&self.next_serial)?;
        self.next_serial = batch.serials.end;
        Some(batch)
    }
}
