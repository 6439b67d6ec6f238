//! Follows the messages of many publishers.

mod arrival;
mod content;
mod distrust;
mod joining;
mod mirror;
mod numbering;
mod options;
mod patch;
mod receipt;
mod replica;
mod rounds;
mod run;
mod sequence;
mod shape;
mod source;
mod spellings;
mod subscription;

use std::collections::HashMap;
use std::time::Duration;

use yang_runtime::{Document, Schema};

pub use arrival::Arrival;
pub use distrust::Distrust;
pub use mirror::Mirror;
pub use numbering::Numbering;
pub use options::ReceiverOptions;
pub use receipt::{Receipt, VersionChange};
pub use sequence::Counts;
pub use source::Source;
pub use subscription::{State, Subscription};

use crate::MessageOf;
use source::last_to_go;

/// Follows the messages of any number of publishers: it counts lost and repeated ones, and keeps a
/// [`Mirror`] of each subscription's data in a `D`.
///
/// `D` is the `Datastore` of any set. The messages may be of another.
#[derive(Clone, Debug)]
pub struct Receiver<D = crate::Datastore> {
    options: ReceiverOptions,
    publishers: HashMap<Box<str>, Box<Source<D>>>,
    /// Goes up with each message, and shows which publishers were heard from longest ago.
    tick: u64,
    forgotten: u64,
}

impl<D: Document> Default for Receiver<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D: Document> Receiver<D> {
    /// A receiver with the default options.
    pub fn new() -> Self {
        Self::with_options(ReceiverOptions::default())
    }

    /// A receiver with these options.
    pub fn with_options(options: ReceiverOptions) -> Self {
        Self {
            options,
            publishers: HashMap::new(),
            tick: 0,
            forgotten: 0,
        }
    }

    /// A receiver whose `D` is the datastore of the loaded `schema`. Without a schema, each update
    /// of such a mirror [fails](Distrust::Failed).
    pub fn with_schema(schema: &'static Schema, mut options: ReceiverOptions) -> Self {
        options.read = options.read.schema(schema);
        Self::with_options(options)
    }

    /// Takes a message from the publisher that its hostname names, or else from `""`.
    pub fn receive<N: Document>(&mut self, message: &MessageOf<N>) -> Receipt {
        let hostname = message.header.hostname.as_deref();
        self.receive_from(hostname.unwrap_or_default(), message)
    }

    /// Takes a message from a publisher that the caller names, such as by its address.
    pub fn receive_from<N: Document>(
        &mut self,
        publisher: &str,
        message: &MessageOf<N>,
    ) -> Receipt {
        let (source, options) = self.hear(publisher);
        source.receive(&message.header, &message.notification.view(), options)
    }

    /// Tells of an `establish-subscription`, `modify-subscription` or `resync-subscription` that was
    /// accepted, by its input.
    ///
    /// No notification repeats the terms of a dynamic subscription. Some of them mean that its mirror
    /// cannot be trusted, and its period tells the parts of one copy from the next copy. Call this
    /// before the updates that follow the reply.
    pub fn subscribed(&mut self, publisher: &str, id: u32, request: &impl Document) {
        let (source, options) = self.hear(publisher);
        source.subscribed(id, &request.view(), options);
    }

    /// The periodic subscriptions that have gone silent since the last call, each with its publisher.
    /// Their mirrors are [`Silent`](Distrust::Silent) until the next update.
    ///
    /// Call it now and then with the time on any steady clock, so that no publisher's clock has to be
    /// right. A subscription is silent once no message has come between two calls that are three of its
    /// periods apart, and at least a second. The call takes time in proportion to all subscriptions.
    ///
    /// ```
    /// # use std::time::Instant;
    /// # let mut receiver = yang_models::push::Receiver::<yang_models::Datastore>::new();
    /// let start = Instant::now();
    /// for (publisher, id) in receiver.notice_silence(start.elapsed()) {
    ///     eprintln!("subscription {id} of {publisher} has gone silent");
    /// }
    /// ```
    pub fn notice_silence(&mut self, now: Duration) -> Vec<(String, u32)> {
        let mut silent = Vec::new();
        for (name, source) in &mut self.publishers {
            silent.extend(source.notice_silence(now).map(|id| (name.to_string(), id)));
        }
        silent
    }

    /// What is known of a publisher.
    pub fn publisher(&self, name: &str) -> Option<&Source<D>> {
        self.publishers.get(name).map(|source| &**source)
    }

    /// All publishers with their names, in no order.
    pub fn publishers(&self) -> impl Iterator<Item = (&str, &Source<D>)> {
        self.publishers
            .iter()
            .map(|(name, source)| (&**name, &**source))
    }

    /// What is known of a subscription.
    pub fn subscription(&self, publisher: &str, id: u32) -> Option<&Subscription<D>> {
        self.publisher(publisher)?.subscription(id)
    }

    /// The data of a subscription, if its mirror can be trusted.
    pub fn mirror(&self, publisher: &str, id: u32) -> Option<&D> {
        self.subscription(publisher, id)?.mirror().data().ok()
    }

    /// Drops what is known of a publisher, as when its connection ends, and returns it.
    pub fn remove(&mut self, publisher: &str) -> Option<Source<D>> {
        self.publishers.remove(publisher).map(|source| *source)
    }

    /// How many publishers were dropped to stay within [`ReceiverOptions::max_publishers`].
    pub fn forgotten(&self) -> u64 {
        self.forgotten
    }

    fn hear(&mut self, name: &str) -> (&mut Source<D>, &ReceiverOptions) {
        if !self.publishers.contains_key(name) {
            let ticks = self.publishers.values().map(|source| source.heard);
            if let Some(last) = last_to_go(ticks, self.options.max_publishers) {
                let before = self.publishers.len();
                self.publishers.retain(|_, source| source.heard > last);
                self.forgotten += (before - self.publishers.len()) as u64;
            }
            self.publishers
                .insert(name.into(), Box::new(Source::new(&self.options)));
        }
        let source = self
            .publishers
            .get_mut(name)
            .expect("it was just put there");
        self.tick += 1;
        source.heard = self.tick;
        (source, &self.options)
    }
}
