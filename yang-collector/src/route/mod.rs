//! The key and the topic of a Kafka record (draft-ietf-nmop-yang-message-broker-message-key-02).

mod branches;
mod instances;
mod template;

use clap::ValueEnum;
use template::Template;

use crate::queue::Received;
use crate::read::Reading;
use crate::subscriptions::Terms;

/// The default topic for senders without modules.
pub const RAW_TOPIC: &str = "yang-push-raw";
/// The default topic for other messages, if the draft's cannot be derived.
const OTHER_TOPIC: &str = "yang-push";
const LONGEST_TOPIC: usize = 249;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum KeyKind {
    /// Three lines: the node, the subscription id, and the paths of the instances
    Paths,
    /// Two lines: the node and the subscription id
    Subscription,
    /// The hostname, or else the address
    Node,
    /// The address, a slash and the publisher id
    Publisher,
}

#[cfg_attr(not(any(feature = "kafka", fuzzing)), expect(dead_code))]
pub struct Route {
    pub key: String,
    pub topic: String,
}

pub struct Router {
    pub key: Option<KeyKind>,
    pub topic: Option<String>,
    pub topic_prefix: Option<String>,
    /// The messages come from the raw topic, and must not go back there.
    pub is_second_stage: bool,
}

fn is_topic_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || "._-".contains(character)
}

pub fn is_topic_name(name: &str) -> bool {
    (1..=LONGEST_TOPIC).contains(&name.len())
        && name.chars().all(is_topic_character)
        && !matches!(name, "." | "..")
}

impl Router {
    pub fn route(&self, message: &Received, reading: &Reading<'_>, terms: Option<&Terms>) -> Route {
        let default = if reading.has_modules {
            KeyKind::Paths
        } else {
            KeyKind::Publisher
        };
        let kind = self.key.unwrap_or(default);
        let (mut paths, mut template) = (None, None);
        if (kind == KeyKind::Paths || self.topic.is_none())
            && let (Some(typed), Some(filter)) = (
                &reading.typed,
                terms.and_then(|terms| terms.filter.as_ref()),
            )
        {
            let mut templates = Template::all(branches::of(filter), typed.fit.data);
            let found = instances::of(typed, &templates);
            let index = found.as_ref().map_or(0, |found| found.first_template);
            template = (index < templates.len()).then(|| templates.swap_remove(index));
            paths = found.map(|found| found.paths);
        }

        let address = message.source.ip();
        // A hostname that was read is an `inet:host`, which has no line feed.
        let node = || {
            reading
                .hostname
                .clone()
                .unwrap_or_else(|| address.to_string())
        };
        let key = match (kind, reading.subscription, paths) {
            (KeyKind::Publisher, ..) => format!("{address}/{}", message.publisher_id),
            (KeyKind::Node, ..) | (_, None, _) => node(),
            (KeyKind::Paths, Some(id), Some(paths)) => format!("{}\n{id}\n{paths}", node()),
            (_, Some(id), _) => format!("{}\n{id}", node()),
        };
        let topic = match (&self.topic, template) {
            (Some(topic), _) => topic.clone(),
            (_, Some(template)) => shortened(self.prefixed(&template.topic()), &template),
            _ if reading.has_modules || self.is_second_stage => self.prefixed(OTHER_TOPIC),
            _ => self.prefixed(RAW_TOPIC),
        };
        Route { key, topic }
    }

    fn prefixed(&self, name: &str) -> String {
        self.topic_prefix
            .as_ref()
            .map_or_else(|| name.into(), |prefix| format!("{prefix}-{name}"))
    }
}

/// Cuts a name that is too long at a hyphen, and ends it with a hash of the schema path (3.2.1).
fn shortened(name: String, template: &Template) -> String {
    if name.len() <= LONGEST_TOPIC {
        return name;
    }
    let fnv_1a = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = template
        .schema_path()
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325, fnv_1a);
    let room = LONGEST_TOPIC - "-12345678".len();
    let end = name[..=room].rfind('-').unwrap_or(room);
    format!("{}-{:08x}", &name[..end], hash >> 32)
}
