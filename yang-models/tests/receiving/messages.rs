//! Builds the messages of one publisher.

use serde_json::{Value, json};
use yang_models::push::receiver::{Receipt, Receiver, ReceiverOptions, Subscription};
use yang_models::{Datastore, Header, Message, Notification, Style};
use yang_runtime::{DateAndTime, Document, ReadOptions};

pub const HOST: &str = "pe1";
pub const ENTRY: &str = "/ietf-interfaces:interfaces/interface";

/// A time in 2025.
pub fn time(seconds: i64) -> DateAndTime {
    time_ms(seconds * 1000)
}

pub fn time_ms(millis: i64) -> DateAndTime {
    DateAndTime::from_unix_nanos(i128::from(1_750_000_000_000 + millis) * 1_000_000).unwrap()
}

pub fn header(number: u32, seconds: i64) -> Header {
    Header::new(Style::Envelope, time(seconds))
        .with_hostname(HOST)
        .with_sequence_number(number)
}

pub fn notification(body: &Value) -> Notification {
    Notification::decode(body.to_string().as_bytes(), &ReadOptions::lenient())
        .unwrap()
        .value
}

/// A receiver of messages whose time is their number.
#[derive(Default)]
pub struct Link(pub Receiver);

impl Link {
    pub fn with(options: ReceiverOptions) -> Self {
        Self(Receiver::with_options(options))
    }

    pub fn send(&mut self, number: u32, body: Value) -> Receipt {
        self.send_at(number, number.into(), body)
    }

    pub fn send_at(&mut self, number: u32, seconds: i64, body: Value) -> Receipt {
        self.0
            .receive(&Message::new(header(number, seconds), notification(&body)))
    }

    pub fn get(&self, id: u32) -> &Subscription<Datastore> {
        self.0.subscription(HOST, id).unwrap()
    }

    /// Sends with an event time in milliseconds.
    pub fn send_ms(&mut self, number: u32, millis: i64, body: Value) -> Receipt {
        let header = Header::new(Style::Envelope, time_ms(millis)).with_hostname(HOST);
        self.0.receive(&Message::new(
            header.with_sequence_number(number),
            notification(&body),
        ))
    }

    /// The names of the mirrored interfaces, or else the kind of distrust.
    pub fn mirror(&self, id: u32) -> String {
        match self.get(id).mirror().data() {
            Ok(data) => data
                .interfaces
                .interface
                .iter()
                .map(|interface| &*interface.name)
                .collect(),
            Err(distrust) => format!("{distrust:?}").split('(').next().unwrap().into(),
        }
    }
}

/// Adds members to a notification.
pub fn with(mut body: Value, members: Value) -> Value {
    let inner = body.as_object_mut().unwrap().values_mut().next().unwrap();
    inner
        .as_object_mut()
        .unwrap()
        .extend(members.as_object().unwrap().clone());
    body
}

/// A `push-update` with an interface for each letter.
pub fn copy(id: u32, names: &str) -> Value {
    let entries: Vec<_> = names.chars().map(|name| json!({"name": name})).collect();
    let contents = json!({"ietf-interfaces:interfaces": {"interface": entries}});
    json!({"ietf-yang-push:push-update": {"id": id, "datastore-contents": contents}})
}

pub fn patch(id: u32, patch_id: &str, edits: Value) -> Value {
    let changes = json!({"yang-patch": {"patch-id": patch_id, "edit": edits}});
    json!({"ietf-yang-push:push-change-update": {"id": id, "datastore-changes": changes}})
}

pub fn creation(name: &str) -> Value {
    json!({"edit-id": name, "operation": "create", "target": format!("{ENTRY}={name}"),
        "value": {"ietf-interfaces:interface": [{"name": name}]}})
}

pub fn create(id: u32, name: &str) -> Value {
    patch(id, "p", json!([creation(name)]))
}

/// `subscription-<event>`
pub fn event(event: &str, id: u32) -> Value {
    let body = json!({format!("ietf-subscribed-notifications:subscription-{event}"): {"id": id}});
    match event {
        "started" | "modified" => with(
            body,
            json!({"ietf-yang-push:datastore": "ietf-datastores:running"}),
        ),
        "suspended" => with(body, json!({"reason": "insufficient-resources"})),
        "terminated" => with(body, json!({"reason": "filter-unavailable"})),
        _ => body,
    }
}
