//! Kafka, through librdkafka.

mod consumer;
mod producer;
mod raw_record;
mod settings;

pub use consumer::RawTopic;
pub use producer::Producer;
