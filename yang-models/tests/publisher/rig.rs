//! A publisher with a clock, which takes requests as JSON and gives its messages as lines of text.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use yang_models::ietf_datastores::Datastore::{Operational, Running};
use yang_models::ietf_subscribed_notifications as sn;
use yang_models::ietf_subscribed_notifications::subscriptions::subscription::receivers::receiver::reset;
use yang_models::netconf::RpcError;
use yang_models::push::publisher::{Origin, PublisherOptions, Recipient};
use yang_models::push::{Patch, Publisher};
use yang_models::{Datastore, Message, Notification, ietf_yang_push, ietf_yp_notification};
use yang_runtime::{Change, Changes, DateAndTime, Document, NodeValue, ReadOptions};

use crate::lab::{Alarm, Data, SCHEMA};

pub const SESSION: Recipient = Recipient::Session(1);
pub const RUNNING: &str = r#""ietf-yang-push:datastore": "ietf-datastores:running""#;
pub const SPEED_A: &str = "/lab:lab/port=a/speed";
pub const SPEED_B: &str = "/lab:lab/port=b/speed";

const DATA: &str = r#"{"lab:lab": {"title": "t", "rule": [{"id": 1}, {"id": 2}, {"id": 3}], "port": [
    {"name": "a", "speed": 1, "enabled": true, "stats": {"octets": 0, "errors": 0}},
    {"name": "b", "speed": 2, "enabled": false}]}}"#;

pub struct Rig {
    pub publisher: Publisher<Data>,
    pub now: SystemTime,
}

/// So many milliseconds after 2025-01-01T00:00:00Z.
pub fn at(millis: u64) -> SystemTime {
    UNIX_EPOCH + Duration::from_secs(1_735_689_600) + Duration::from_millis(millis)
}

pub fn date(millis: u64) -> Option<DateAndTime> {
    Some(at(millis).try_into().unwrap())
}

pub fn receiver(name: &str) -> Recipient {
    Recipient::Configured(name.into())
}

pub fn data(json: &str) -> Data {
    Data::from_json(json).unwrap()
}

/// The members of an on-change subscription to `running`.
pub fn on_change(filter: &str, members: &str) -> String {
    format!(
        r#"{}, "ietf-yang-push:on-change": {{{members}}}"#,
        selecting(filter)
    )
}

pub fn periodic(filter: &str, members: &str) -> String {
    format!(
        r#"{}, "ietf-yang-push:periodic": {{{members}}}"#,
        selecting(filter)
    )
}

/// A filter is a subtree filter in braces, an XPath, or empty for none.
pub fn selecting(filter: &str) -> String {
    match filter.chars().next() {
        None => RUNNING.into(),
        Some('{') => format!(r#"{RUNNING}, "ietf-yang-push:datastore-subtree-filter": {filter}"#),
        _ => format!(r#"{RUNNING}, "ietf-yang-push:datastore-xpath-filter": "{filter}""#),
    }
}

/// The members of an entry of `/subscriptions`.
pub fn entry(id: u32, terms: &str, receivers: &[&str]) -> String {
    let receivers: Vec<_> = (receivers
        .iter()
        .map(|name| format!(r#"{{"name": "{name}"}}"#)))
    .collect();
    let receivers = receivers.join(",");
    format!(r#"{{"id": {id}, {terms}, "receivers": {{"receiver": [{receivers}]}}}}"#)
}

pub fn establishing(members: &str) -> sn::establish_subscription::Input {
    read(&format!(
        r#"{{"ietf-subscribed-notifications:establish-subscription": {{{members}}}}}"#
    ))
}

pub fn read<T: Document>(json: &str) -> T {
    let decoded = T::decode(json.as_bytes(), &ReadOptions::strict().schema(&SCHEMA));
    decoded.unwrap().value
}

/// The `error-tag` and the name in the `error-app-tag`.
pub fn refusal<T: std::fmt::Debug>(result: Result<T, impl Into<RpcError>>) -> String {
    let error = result.unwrap_err().into();
    let identity = error
        .error_app_tag
        .as_deref()
        .and_then(|tag| tag.split_once(':'));
    format!(
        "{} {}",
        error.error_tag,
        identity.map_or("-", |parts| parts.1)
    )
}

impl Rig {
    pub fn new() -> Self {
        Self::with(|options| options)
    }

    pub fn with(set_up: impl FnOnce(PublisherOptions) -> PublisherOptions) -> Self {
        let options = set_up(PublisherOptions::new("pe1".parse().unwrap()).first_id(1));
        let datastores = [(Running, data(DATA)), (Operational, data(DATA))];
        Self {
            publisher: Publisher::new(options, datastores).unwrap(),
            now: at(0),
        }
    }

    pub fn establish(&mut self, session: u32, members: &str) -> Result<u32, RpcError> {
        let request = establishing(members);
        Ok(self.publisher.establish(session, &request, self.now)?.id)
    }

    /// Subscribes session 1 on change, and drops the first full update.
    pub fn watch(&mut self, filter: &str, members: &str) -> u32 {
        let id = self.establish(1, &on_change(filter, members)).unwrap();
        self.messages(&SESSION);
        id
    }

    pub fn modify(&mut self, session: u32, id: u32, members: &str) -> Result<(), RpcError> {
        let request = read(&format!(
            r#"{{"ietf-subscribed-notifications:modify-subscription": {{"id": {id}, {members}}}}}"#
        ));
        self.publisher.modify(session, &request, self.now)
    }

    pub fn delete(&mut self, session: u32, id: u32) -> Result<(), RpcError> {
        let request = sn::delete_subscription::Input::new(id);
        self.publisher.delete(session, &request, self.now)
    }

    pub fn kill(&mut self, id: u32) -> Result<(), RpcError> {
        let request = sn::kill_subscription::Input::new(id);
        self.publisher.kill(&request, self.now)
    }

    pub fn resync(&mut self, session: u32, id: u32) -> Result<(), RpcError> {
        let request = ietf_yang_push::resync_subscription::Input::new(id);
        self.publisher.resync(session, &request, self.now)
    }

    pub fn enable_envelope(&mut self, on: bool) -> Result<(), RpcError> {
        let request = ietf_yp_notification::enable_notif_envelope::Input {
            enable_notification_envelope: Some(on),
            ..Default::default()
        };
        self.publisher.enable_envelope(&request, self.now)
    }

    /// Gives the refusals.
    pub fn configure(&mut self, entries: &[&str]) -> Vec<String> {
        self.configure_with(entries, "")
    }

    pub fn configure_with(&mut self, entries: &[&str], filters: &str) -> Vec<String> {
        let entries = entries.join(",");
        let config: Datastore = read(&format!(
            r#"{{"ietf-subscribed-notifications:subscriptions": {{"subscription": [{entries}]}},
                "ietf-subscribed-notifications:filters": {{{filters}}}}}"#
        ));
        let refused = (self.publisher).configure(&config.subscriptions, &config.filters, self.now);
        let line = |(id, error)| format!("{id} {}", refusal(Err::<(), RpcError>(error)));
        refused.into_iter().map(line).collect()
    }

    pub fn apply(&mut self, session: u32, changes: impl Into<Changes>) {
        let origin = Origin::session(session, self.now);
        let edited = (self.publisher).edit(&Running, &changes.into(), origin, self.now);
        edited.unwrap();
    }

    pub fn set(&mut self, session: u32, path: &str, value: impl ToString) {
        let value = NodeValue::leaf(value.to_string());
        self.apply(session, [Change::replace(path.parse().unwrap(), value)]);
    }

    /// An edit of the typed data that no session makes.
    pub fn change(&mut self, change: impl FnOnce(&mut Data)) {
        let edited =
            (self.publisher).edit_with(&Running, change, Origin::system(self.now), self.now);
        edited.unwrap();
    }

    pub fn remove(&mut self, session: u32, path: &str) {
        self.apply(session, [Change::delete(path.parse().unwrap())]);
    }

    pub fn reset(&mut self, id: u32, receiver: &str) {
        let request = reset::Input::new(id, receiver.into());
        self.publisher.reset(&request, self.now).unwrap();
    }

    /// The `state` of each receiver of each subscription.
    pub fn states(&self) -> Vec<String> {
        let all = self.publisher.subscriptions().subscription;
        let receivers = all.iter().flat_map(|entry| &entry.receivers.receiver);
        receivers
            .map(|receiver| receiver.state.unwrap().to_string())
            .collect()
    }

    pub fn running(&self) -> &Data {
        self.publisher.datastore(&Running).unwrap()
    }

    /// Lets time pass, with a call each time that the publisher asks for one.
    pub fn wait_until(&mut self, millis: u64) {
        while let Some(next) = self
            .publisher
            .next_call()
            .filter(|next| *next <= at(millis))
        {
            self.publisher.advance(next);
        }
        self.now = at(millis);
    }

    pub fn messages(&mut self, to: &Recipient) -> Vec<Message> {
        let taken = std::iter::from_fn(|| self.publisher.take(to, self.now));
        taken.map(|outgoing| outgoing.message).collect()
    }

    pub fn lines(&mut self, to: &Recipient) -> Vec<String> {
        self.messages(to).iter().map(line).collect()
    }

    /// The lines of session 1.
    pub fn heard(&mut self) -> Vec<String> {
        self.lines(&SESSION)
    }
}

pub fn contents(message: &Message) -> Data {
    let Notification::PushUpdate(update) = &message.notification else {
        panic!("not a push-update: {message:?}");
    };
    update
        .datastore_contents
        .as_ref()
        .unwrap()
        .decode()
        .unwrap()
}

pub fn line(message: &Message) -> String {
    let name = |identity: String| identity.rsplit(':').next().unwrap().to_owned();
    match &message.notification {
        Notification::SubscriptionStarted(body) => format!("{} started", body.id),
        Notification::SubscriptionModified(body) => format!("{} modified", body.id),
        Notification::SubscriptionResumed(body) => format!("{} resumed", body.id),
        Notification::SubscriptionCompleted(body) => format!("{} completed", body.id),
        Notification::ReplayCompleted(body) => format!("{} replayed", body.id),
        Notification::SubscriptionSuspended(body) => {
            format!("{} suspended {}", body.id, name(body.reason.to_string()))
        }
        Notification::SubscriptionTerminated(body) => {
            format!("{} terminated {}", body.id, name(body.reason.to_string()))
        }
        Notification::PushUpdate(body) if body.incomplete_update => {
            format!("{} incomplete update", body.id.unwrap())
        }
        Notification::PushUpdate(body) => format!("{} update", body.id.unwrap()),
        Notification::PushChangeUpdate(body) => {
            let patch = &body.datastore_changes.yang_patch;
            let changes = patch.to_changes::<Data>(&ReadOptions::strict()).unwrap();
            let edits: Vec<_> = changes.value.iter().map(edit).collect();
            let flag = if body.incomplete_update {
                " incomplete"
            } else {
                ""
            };
            format!("{}{flag} {}", body.id.unwrap(), edits.join(", "))
        }
        Notification::Unknown(body) => {
            format!("alarm {}", body.decode::<Alarm>().unwrap().severity)
        }
        other => panic!("unexpected: {other:?}"),
    }
}

fn edit(change: &Change) -> String {
    let target = change.path().to_resource().unwrap();
    let value = change
        .value()
        .and_then(|value| value.to_leaf::<String>().ok());
    let value = value.map_or(String::new(), |text| format!(" {text}"));
    format!(
        "{} {}{value}",
        change.kind(),
        target.replace("/lab:lab/", "")
    )
}

/// To compare lines with where there must be none.
pub const NOTHING: [&str; 0] = [];
