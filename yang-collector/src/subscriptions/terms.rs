//! The terms of a subscription, under the names of `ietf-yang-push-telemetry-message`.

use serde_json::{Map, Value, json};
use yang_models::Message;
use yang_models::push::TRANSPORTS;
use yang_models::telemetry::ietf_telemetry_message::Message as TelemetryMessage;
use yang_runtime::{Document, ReadOptions, WriteOptions};

/// The member of `telemetry-message-metadata` that holds them.
pub const MEMBER: &str = "ietf-yang-push-telemetry-message:yang-push-subscription";

/// The telemetry message's modules do not import the one that has this identity.
const UDP_NOTIF: &str = "ietf-udp-notif-transport:udp-notif";
const LARGEST: usize = 64 << 10;

/// Each term with the names that it has in `subscription-started`.
const SIMPLE: [(&str, &[&str]); 8] = [
    ("datastore", &["datastore"]),
    ("stream", &["stream"]),
    (
        "xpath-filter",
        &["datastore-xpath-filter", "stream-xpath-filter"],
    ),
    (
        "subtree-filter",
        &["datastore-subtree-filter", "stream-subtree-filter"],
    ),
    ("transport", &["transport"]),
    ("encoding", &["encoding"]),
    ("purpose", &["purpose"]),
    ("yang-library-content-id", &["yang-library-content-id"]),
];
const TRIGGERS: [(&str, [&str; 2]); 2] = [
    ("periodic", ["period", "anchor-time"]),
    ("on-change", ["dampening-period", "sync-on-start"]),
];
const OF_MODULE: [(&str, &[&str]); 3] = [
    ("name", &["module-name", "name"]),
    ("revision", &["revision"]),
    ("version", &["revision-label", "version"]),
];

pub struct Terms {
    /// The value of [`MEMBER`].
    pub json: String,
    pub filter: Option<Filter>,
}

pub enum Filter {
    XPath(String),
    /// In JSON.
    Subtree(String),
}

impl Terms {
    /// From the value of [`MEMBER`].
    pub fn new(terms: &Value) -> Self {
        let xpath = terms["xpath-filter"]
            .as_str()
            .map(|text| Filter::XPath(text.into()));
        let subtree = || {
            terms
                .get("subtree-filter")
                .map(|nodes| Filter::Subtree(nodes.to_string()))
        };
        Self {
            json: terms.to_string(),
            filter: xpath.or_else(subtree),
        }
    }

    /// The value that a `subscription-started` or `subscription-modified` in JSON announces. A term
    /// whose value a telemetry message cannot have is left out.
    pub fn announced_by(message: &[u8], id: u32) -> Option<Value> {
        let options = ReadOptions::lenient().schema(&TRANSPORTS).max_size(LARGEST);
        let notification = Message::decode(message, &options).ok()?.value.notification;
        let mut json = Vec::new();
        notification
            .encode(&mut json, &WriteOptions::json().lossy())
            .ok()?;
        let sent: Value = serde_json::from_slice(&json).ok()?;

        let all = Picker { is_fit: |_| true }.terms(&sent, id);
        Some(match are_valid(all.clone()) {
            true => all,
            false => Picker { is_fit: are_valid }.terms(&sent, id),
        })
    }

    pub fn memory(&self) -> usize {
        512 + 2 * self.json.len()
    }
}

/// The first member with one of these names, of whichever module. Some routers put further levels
/// around the terms.
fn find<'v>(sent: &'v Value, names: &[&str]) -> Option<&'v Value> {
    let members = sent.as_object()?.iter();
    let mut members = members.map(|(name, value)| (name.rsplit(':').next().unwrap_or(name), value));
    let own = members.clone().find(|(name, _)| names.contains(name));
    let own = own.map(|(_, value)| value);
    own.or_else(|| {
        members.find_map(|(name, value)| {
            find(value, names).filter(|_| !name.ends_with("subtree-filter"))
        })
    })
}

/// Takes the terms from a notification, one by one.
struct Picker {
    is_fit: fn(Value) -> bool,
}

impl Picker {
    fn terms(&self, sent: &Value, id: u32) -> Value {
        let mut terms = json!({"id": id});
        for (name, sent_names) in SIMPLE {
            self.add(&mut terms, name, find(sent, sent_names), Value::clone);
        }
        for (name, leaves) in TRIGGERS {
            let Some(sent) = find(sent, &[name]) else {
                continue;
            };
            let mut trigger = json!({});
            for leaf in leaves {
                self.add(
                    &mut trigger,
                    leaf,
                    find(sent, &[leaf]),
                    |trigger| json!({name: trigger}),
                );
            }
            self.add(&mut terms, name, Some(&trigger), Value::clone);
        }
        let mut modules = Map::new();
        for sent in find(sent, &["module-version"])
            .and_then(Value::as_array)
            .into_iter()
            .flatten()
        {
            let mut module = json!({});
            for (name, sent_names) in OF_MODULE {
                self.add(
                    &mut module,
                    name,
                    find(sent, sent_names),
                    |module| json!({"module": [module]}),
                );
            }
            if let Some(name) = module["name"].as_str() {
                modules.entry(name.to_owned()).or_insert(module);
            }
        }
        if !modules.is_empty() {
            terms["module"] = modules.into_values().collect();
        }
        terms
    }

    /// Adds a member to `object`, if the terms that `as_terms` makes of that are fit.
    fn add(
        &self,
        object: &mut Value,
        name: &str,
        value: Option<&Value>,
        as_terms: impl Fn(&Value) -> Value,
    ) {
        let Some(value) = value else { return };
        object[name] = value.clone();
        if !(self.is_fit)(as_terms(object))
            && let Some(members) = object.as_object_mut()
        {
            members.remove(name);
        }
    }
}

pub fn are_valid(mut terms: Value) -> bool {
    if let Some(terms) = terms.as_object_mut() {
        terms.retain(|name, value| name != "transport" || value != UDP_NOTIF);
    }
    let message = json!({"ietf-telemetry-message:message": {"telemetry-message-metadata": {
        "collection-timestamp": "2000-01-01T00:00:00Z",
        "notification-event": "log",
        "session-protocol": "yang-push",
        "export-address": "::",
        MEMBER: terms,
    }}});
    TelemetryMessage::from_json(message.to_string()).is_ok()
}
