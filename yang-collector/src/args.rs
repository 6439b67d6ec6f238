//! The command line, and its help.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args, Parser, value_parser};
use yang_cli::modules::DataSchema;
use yang_models::udp_notif::JoinOptions;

use crate::network::Network;
use crate::route::{KeyKind, RAW_TOPIC, is_topic_name};

const EXAMPLES: &str = "\
Examples:
  yang-collector --listen [::]:10003                          a line of JSON for each message
  yang-collector --pcap routers.pcap -p yang --lenient-modules   typed and checked
  yang-collector --listen [::]:10003 --kafka kafka1:9092      raw, to the topic yang-push-raw
  yang-collector --from-kafka kafka1:9092 -p yang --kafka kafka1:9092   from there, typed

Without a flag of \"Schema\", messages are passed on as they came.
The exit status is 0 for success, 1 for a failure, and 2 for a wrong call.";

/// Collects YANG-Push over UDP-notif, and writes a telemetry message for each notification
#[derive(Parser)]
#[command(name = "yang-collector", version, after_help = EXAMPLES)]
#[command(group(ArgGroup::new("input").required(true)))]
pub struct Arguments {
    /// Receive on this address, such as 0.0.0.0:10003, or [::]:10003 for IPv6 too; may be repeated
    #[arg(long, group = "input", value_name = "ADDR:PORT")]
    pub listen: Vec<SocketAddr>,

    /// Replay a pcap or pcapng file; - is standard input
    #[arg(long, group = "input", value_name = "FILE")]
    pub pcap: Option<PathBuf>,

    /// Read the raw records of other collectors from these brokers
    #[arg(long, group = "input", value_name = "BROKERS")]
    pub from_kafka: Option<String>,

    /// Take only the capture's datagrams to this port; may be repeated
    #[arg(long, conflicts_with_all = ["listen", "from_kafka"], value_name = "PORT")]
    pub pcap_port: Vec<u16>,

    /// Take only datagrams from this address or network, such as 192.0.2.0/24; may be repeated
    #[arg(
        long,
        value_name = "NETWORK",
        value_delimiter = ',',
        conflicts_with = "from_kafka"
    )]
    pub allow: Vec<Network>,

    /// Append the lines to this file, not to standard output. With --kafka, what it does not take
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// A TOML file with the modules of each sender, the allow-list, and Kafka's settings
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,

    /// Keep the terms of subscriptions in this file, so that they survive a restart
    #[arg(long, value_name = "FILE")]
    pub state: Option<PathBuf>,

    /// Serve Prometheus metrics at http://ADDR:PORT/metrics
    #[arg(long, value_name = "ADDR:PORT")]
    pub metrics: Option<SocketAddr>,

    /// How many threads read and type messages [default: the number of cores]
    #[arg(long, value_name = "COUNT", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,

    /// After SIGTERM or SIGINT, give up on an output that takes nothing for this long
    #[arg(long, value_name = "SECONDS", default_value = "25", value_parser = seconds)]
    pub flush_timeout: Duration,

    #[command(flatten)]
    pub kafka: Kafka,

    #[command(flatten)]
    pub limits: Limits,

    #[command(flatten)]
    pub schema: DataSchema,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Kafka")]
pub struct Kafka {
    /// Write to these brokers, as HOST:PORT,...
    #[arg(long = "kafka", id = "kafka", value_name = "BROKERS")]
    pub brokers: Option<String>,

    /// The topic of all records [default: yang-push-raw; for typed ones, by the subscription's path]
    #[arg(long, requires = "kafka", value_name = "NAME", value_parser = topic)]
    pub topic: Option<String>,

    /// Put this and a hyphen before the default topics
    #[arg(long, requires = "kafka", conflicts_with = "topic", value_name = "NAME", value_parser = topic_prefix)]
    pub topic_prefix: Option<String>,

    /// The key of all records [default: publisher; for typed ones, paths]
    #[arg(long, requires = "kafka", value_name = "KIND")]
    pub key: Option<KeyKind>,

    /// The header content-type of each record
    #[arg(
        long,
        value_name = "TYPE",
        default_value = "application/yang-data+json"
    )]
    pub content_type: String,

    /// A setting of librdkafka, such as security.protocol=sasl_ssl; may be repeated
    #[arg(short = 'X', long = "kafka-setting", value_name = "NAME=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,

    /// The topic that --from-kafka reads
    #[arg(long, value_name = "NAME", default_value = RAW_TOPIC, value_parser = topic)]
    pub from_topic: String,

    /// The consumer group of --from-kafka, whose members share the topic's partitions
    #[arg(long, value_name = "NAME", default_value = "yang-collector")]
    pub group: String,

    /// Like -X, but only for --from-kafka, where it wins
    #[arg(long = "from-setting", value_name = "NAME=VALUE", value_parser = setting)]
    pub from_settings: Vec<(String, String)>,
}

#[derive(Args)]
#[command(next_help_heading = "Limits (a SIZE is in bytes, or ends in K, M or G)")]
pub struct Limits {
    /// How long the segments of a message may take, at most 20
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = join_timeout)]
    pub join_timeout: Duration,

    /// The most segments of a message
    #[arg(long, value_name = "COUNT", default_value_t = 4096, value_parser = value_parser!(u16).range(64..=16_384))]
    pub max_segments: u16,

    /// The largest message
    #[arg(long, value_name = "SIZE", default_value = "8M", value_parser = size)]
    pub max_message_size: usize,

    /// The memory for all incomplete messages
    #[arg(long, value_name = "SIZE", default_value = "128M", value_parser = size)]
    pub join_memory: usize,

    /// The memory for all messages that wait to be typed or written
    #[arg(long, value_name = "SIZE", default_value = "256M", value_parser = size)]
    pub queue_memory: usize,

    /// How much of each of those two one address may take
    #[arg(long, value_name = "SIZE", default_value = "64M", value_parser = size)]
    pub sender_memory: usize,

    /// The kernel's buffer for each socket. Linux gives at most net.core.rmem_max
    #[arg(long, value_name = "SIZE", default_value = "64M", value_parser = size)]
    pub socket_buffer: usize,

    /// How many combinations of modules may be loaded for each group of senders
    #[arg(long, value_name = "COUNT", default_value_t = 256)]
    pub max_schemas: usize,
}

impl Limits {
    pub fn of_joining(&self) -> JoinOptions {
        JoinOptions::default()
            .timeout(self.join_timeout)
            .max_segments(self.max_segments)
            .max_message_size(self.max_message_size)
            .max_memory(self.join_memory)
            .max_sender_memory(self.sender_memory)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().map(Duration::try_from_secs_f64);
    duration
        .and_then(Result::ok)
        .ok_or("expected a number of seconds")
}

fn join_timeout(text: &str) -> Result<Duration, &'static str> {
    let timeout = seconds(text)?;
    let is_allowed = !timeout.is_zero() && timeout <= Duration::from_secs(20);
    is_allowed
        .then_some(timeout)
        .ok_or("UDP-notif allows more than 0 and at most 20 seconds")
}

fn size(text: &str) -> Result<usize, &'static str> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let shift = match &*text[digits.len()..].to_ascii_uppercase() {
        "" => Some(0),
        "K" | "KIB" => Some(10),
        "M" | "MIB" => Some(20),
        "G" | "GIB" => Some(30),
        _ => None,
    };
    let bytes = shift.and_then(|shift| digits.parse::<usize>().ok()?.checked_mul(1 << shift));
    bytes
        .filter(|&bytes| bytes > 0)
        .ok_or("expected a size such as 4096, 64K or 2G")
}

fn topic(text: &str) -> Result<String, &'static str> {
    let rule = "a topic has 1 to 249 letters, digits, dots, underscores and hyphens";
    is_topic_name(text).then(|| text.into()).ok_or(rule)
}

fn topic_prefix(text: &str) -> Result<String, &'static str> {
    let rule = "a prefix has 1 to 200 letters, digits, dots, underscores and hyphens";
    (is_topic_name(text) && text.len() <= 200)
        .then(|| text.into())
        .ok_or(rule)
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.into(), value.into()))
}
