//! `--kafka`: an idempotent producer that waits for a broker that is down.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::thread::sleep;
use std::time::Duration;

use rdkafka::config::RDKafkaLogLevel;
use rdkafka::error::{KafkaError, RDKafkaErrorCode};
use rdkafka::message::{Header, OwnedHeaders};
use rdkafka::producer::{
    BaseRecord, DeliveryResult, Producer as _, ProducerContext, PurgeConfig, ThreadedProducer,
};
use rdkafka::{ClientContext, Message};

use super::settings;
use crate::collector::Collector;
use crate::output::{Batch, Lines, Output};
use crate::{Failure, lock};

const DEFAULTS: [(&str, &str); 7] = [
    ("enable.idempotence", "true"),
    // A record never times out.
    ("message.timeout.ms", "0"),
    ("queue.buffering.max.kbytes", "131072"),
    // The broker's limit decides. It applies after compression, and this one before.
    ("message.max.bytes", "67108864"),
    ("compression.type", "lz4"),
    // As in Java's clients, so that a consumer can find the partition of a key.
    ("partitioner", "murmur2_random"),
    ("reconnect.backoff.max.ms", "2000"),
];
const PAUSE: Duration = Duration::from_millis(5);

pub struct Producer {
    client: ThreadedProducer<Reports>,
    content_type: String,
}

/// Counts each record as delivered, diverted or undelivered, on the Kafka client's own thread.
struct Reports {
    collector: Arc<Collector>,
    /// For what Kafka does not take.
    diverted: Mutex<Lines>,
}

impl Producer {
    pub fn new(
        brokers: &str,
        settings: &[(String, String)],
        content_type: String,
        diverted: Lines,
        collector: Arc<Collector>,
    ) -> Result<Self, Failure> {
        let reports = Reports {
            collector,
            diverted: Mutex::new(diverted),
        };
        let client = settings::config(brokers, &DEFAULTS, settings).create_with_context(reports);
        Ok(Self {
            client: client.map_err(settings::unusable)?,
            content_type,
        })
    }
}

impl Output for Producer {
    fn write(&mut self, batch: &Batch, collector: &Collector) {
        for ((range, route), serial) in batch.routes.iter().zip(batch.serials.clone()) {
            let header = Header {
                key: "content-type",
                value: Some(&self.content_type),
            };
            let json = &batch.lines[range.clone()];
            let mut record = BaseRecord::with_opaque_to(&route.topic, Box::new(serial))
                .key(&route.key)
                .payload(json)
                .headers(OwnedHeaders::new().insert(header));
            while let Err((error, returned)) = self.client.send(record) {
                let is_full = error.rdkafka_error_code() == Some(RDKafkaErrorCode::QueueFull);
                if !is_full || collector.is_giving_up.load(Relaxed) {
                    self.client
                        .context()
                        .refused(&route.topic, json, serial, &error);
                    break;
                }
                record = returned;
                sleep(PAUSE);
            }
        }
    }

    fn finish(&mut self, collector: &Collector) {
        while collector.totals.in_flight() > 0 {
            if collector.is_giving_up.load(Relaxed) {
                self.client.purge(PurgeConfig::default().queue().inflight());
            }
            sleep(PAUSE);
        }
    }
}

impl Reports {
    fn refused(&self, topic: &str, json: &[u8], serial: u64, error: &KafkaError) {
        let collector = &self.collector;
        let why = || format!("Kafka did not take a record for {topic}: {error}");
        let code = error.rdkafka_error_code();
        let is_too_large = matches!(
            code,
            Some(RDKafkaErrorCode::MessageSizeTooLarge | RDKafkaErrorCode::MessageBatchTooLarge)
        );
        // A record that came from the raw topic stays there, and the next run reads it again. One
        // that is too large would fail again, so it is not left for that.
        let is_kept = collector.progress.is_some() && !is_too_large;
        if is_kept || code == Some(RDKafkaErrorCode::Fatal) || collector.is_giving_up.load(Relaxed)
        {
            collector.fail(why());
        }
        if is_kept || !lock(&self.diverted).append(&[json, b"\n"].concat(), collector) {
            return collector.totals.undelivered.add(1);
        }
        collector
            .log
            .note("record diverted to the line output", why);
        collector
            .progress
            .iter()
            .for_each(|progress| progress.mark(serial));
        collector.totals.diverted.add(1);
    }
}

impl ProducerContext for Reports {
    type DeliveryOpaque = Box<u64>;

    fn delivery(&self, outcome: &DeliveryResult<'_>, serial: Box<u64>) {
        match outcome {
            Ok(_) => {
                self.collector
                    .progress
                    .iter()
                    .for_each(|progress| progress.mark(*serial));
                self.collector.totals.delivered.add(1);
            }
            Err((error, record)) => self.refused(
                record.topic(),
                record.payload().unwrap_or_default(),
                *serial,
                error,
            ),
        }
    }
}

impl ClientContext for Reports {
    fn log(&self, level: RDKafkaLogLevel, facility: &str, text: &str) {
        settings::log(&self.collector.log, level, facility, text);
    }

    fn error(&self, error: KafkaError, reason: &str) {
        match error.rdkafka_error_code() {
            Some(RDKafkaErrorCode::Fatal) => self
                .collector
                .fail(format!("Kafka's producer has failed: {reason}")),
            _ => self.collector.log.note("Kafka", || reason.into()),
        }
    }
}
