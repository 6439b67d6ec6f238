//! The parts that the fuzz target runs without threads and sockets.

// It needs nothing else of Kafka, which builds C.
#[path = "kafka/raw_record.rs"]
pub mod raw_record;

pub use crate::collector::Collector;
pub use crate::config::Config;
pub use crate::output::{Batch, Output};
pub use crate::queue::{Queue, Received};
pub use crate::read::Senders;
pub use crate::route::Router;
pub use crate::subscriptions::Subscriptions;
pub use crate::workers::Workers;
