//! What the producer and the consumer share: their settings, and their way into the log.

use rdkafka::ClientConfig;
use rdkafka::config::RDKafkaLogLevel;
use rdkafka::error::KafkaError;

use crate::Failure;
use crate::log::Log;

/// The user's `settings` win over the `defaults`.
pub fn config(
    brokers: &str,
    defaults: &[(&str, &str)],
    settings: &[(String, String)],
) -> ClientConfig {
    let mut config = ClientConfig::new();
    config
        .set("bootstrap.servers", brokers)
        .set("client.id", "yang-collector");
    let is_debugging = settings.iter().any(|(name, _)| name == "debug");
    config.set_log_level(if is_debugging {
        RDKafkaLogLevel::Debug
    } else {
        RDKafkaLogLevel::Warning
    });
    config.extend(
        defaults
            .iter()
            .map(|&(name, value)| (name.into(), value.into())),
    );
    config.extend(settings.iter().cloned());
    config
}

/// Leaves out the value of a setting, which may be a password.
pub fn unusable(error: KafkaError) -> Failure {
    match error {
        KafkaError::ClientConfig(_, why, name, _) => {
            format!("Kafka's setting {name} cannot be used: {why}")
        }
        error => format!("cannot start a Kafka client: {error}"),
    }
}

pub fn log(log: &Log, level: RDKafkaLogLevel, facility: &str, text: &str) {
    match level {
        RDKafkaLogLevel::Debug => yang_cli::console::say(&format!("Kafka: {facility}: {text}")),
        // Each client gets the settings that are for the other too.
        _ if text.contains("and will be ignored by this") => {}
        _ => log.note("Kafka", || text.into()),
    }
}
