//! `--from-kafka`: reads raw records in a consumer group, and commits only what was delivered.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use rdkafka::config::RDKafkaLogLevel;
use rdkafka::consumer::{BaseConsumer, Consumer, ConsumerContext};
use rdkafka::error::KafkaError;
use rdkafka::{ClientContext, Message, Offset, TopicPartitionList};

use super::{raw_record, settings};
use crate::Failure;
use crate::collector::{Collector, Progress};
use crate::input::Input;

const DEFAULTS: [(&str, &str); 3] = [
    ("auto.offset.reset", "earliest"),
    ("auto.commit.interval.ms", "1000"),
    // So that a worker may start before the first raw record is written.
    ("topic.metadata.refresh.interval.ms", "5000"),
];
const TICK: Duration = Duration::from_millis(50);
/// How many records may follow one that is not delivered yet.
const MOST_UNSETTLED: usize = 100_000;
/// How long the last commit may take. Without it, some records are only passed on twice.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(5);

pub struct RawTopic {
    client: BaseConsumer<Logging>,
    topic: String,
    /// The partition and offset of each record that is not yet known to be delivered.
    unsettled: VecDeque<(i32, i64)>,
    settled: u64,
}

struct Logging(Arc<Collector>);

impl RawTopic {
    pub fn new(
        brokers: &str,
        settings: &[(String, String)],
        (topic, group): (&str, &str),
        collector: Arc<Collector>,
    ) -> Result<Self, Failure> {
        let defaults = [&DEFAULTS[..], &[("group.id", group)]].concat();
        let mut config = settings::config(brokers, &defaults, settings);
        // The client commits, on its timer and before it gives up a partition, what `settle` stores.
        config
            .set("enable.auto.commit", "true")
            .set("enable.auto.offset.store", "false");
        let client: BaseConsumer<_> = config
            .create_with_context(Logging(collector))
            .map_err(settings::unusable)?;
        client.subscribe(&[topic]).map_err(settings::unusable)?;
        Ok(Self {
            client,
            topic: topic.into(),
            unsettled: VecDeque::new(),
            settled: 0,
        })
    }

    fn settle(&mut self, collector: &Collector) {
        let delivered = collector.progress.as_ref().map_or(0, Progress::unbroken);
        let newly = self.unsettled.drain(..(delivered - self.settled) as usize);
        self.settled = delivered;
        let mut last = BTreeMap::new();
        last.extend(newly);
        for (partition, offset) in last {
            let mut next = TopicPartitionList::new();
            // This fails for a partition that another worker has by now, which then reads them again.
            let _ = next
                .add_partition_offset(&self.topic, partition, Offset::Offset(offset + 1))
                .and_then(|()| self.client.store_offsets(&next));
        }
    }
}

impl Input for RawTopic {
    fn run(&mut self, collector: &Collector) -> Result<(), Failure> {
        while !collector.is_stopping() {
            self.settle(collector);
            if self.unsettled.len() >= MOST_UNSETTLED {
                thread::sleep(TICK);
                continue;
            }
            match self.client.poll(TICK) {
                Some(Ok(record)) => {
                    self.unsettled
                        .push_back((record.partition(), record.offset()));
                    collector.totals.messages.add(1);
                    collector
                        .queue
                        .push(raw_record::read(record.payload().unwrap_or_default()));
                }
                Some(Err(error @ KafkaError::MessageConsumptionFatal(_))) => {
                    return Err(format!("cannot read the topic {}: {error}", self.topic));
                }
                Some(Err(error)) => collector.log.note("Kafka's consumer", || error.to_string()),
                None => {}
            }
        }
        Ok(())
    }

    fn close(mut self: Box<Self>, collector: &Collector) {
        self.settle(collector);
        let (running, ended) = mpsc::channel::<()>();
        // To drop the client commits and leaves the group, which waits for a broker that is down.
        thread::spawn(move || drop((self, running)));
        let _ = ended.recv_timeout(CLOSE_TIMEOUT);
    }
}

impl ConsumerContext for Logging {}

impl ClientContext for Logging {
    fn log(&self, level: RDKafkaLogLevel, facility: &str, text: &str) {
        settings::log(&self.0.log, level, facility, text);
    }

    fn error(&self, _: KafkaError, reason: &str) {
        self.0.log.note("Kafka", || reason.into());
    }
}
