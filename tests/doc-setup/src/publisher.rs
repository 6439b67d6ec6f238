//! Publishers whose operational datastore has the interfaces eth0 and eth1.

use std::time::{Duration, SystemTime};

use yang_models::ietf_datastores::Datastore::Operational;
use yang_models::ietf_subscribed_notifications::establish_subscription::Input;
use yang_models::ietf_yang_library::YangLibraryUpdate;
use yang_models::push::publisher::{
    EventLog, EventRecord, MemoryLog, Publisher, PublisherOptions, Recipient,
};
use yang_models::{Datastore, Notification};
use yang_runtime::Document;

use crate::{interfaces, now, read};

pub fn publisher() -> (Publisher<Datastore>, SystemTime) {
    (publisher_with(options()), now())
}

pub fn publisher_with(options: PublisherOptions) -> Publisher<Datastore> {
    Publisher::new(options, [(Operational, interfaces())]).unwrap()
}

/// Session 1 has made `request`, and has taken the messages so far. The number is the id.
pub fn subscribed(request: Input) -> (Publisher<Datastore>, u32, SystemTime) {
    let (mut publisher, now) = publisher();
    let id = publisher.establish(1, &request, now).unwrap().id;
    take_names(&mut publisher, &Recipient::Session(1), now);
    (publisher, id, now)
}

/// The datastore is polled, and the first update for session 1 waits for its data.
pub fn polling() -> (Publisher<Datastore>, SystemTime) {
    let mut publisher = publisher_with(options().polled(Operational, Duration::from_secs(5)));
    publisher.establish(1, &periodic(), now()).unwrap();
    (publisher, now())
}

/// The receiver `collector` has the on-change subscription 7, and has taken the messages so far.
pub fn configured() -> (Publisher<Datastore>, SystemTime) {
    let (mut publisher, now) = publisher();
    let config: Datastore = read(
        r#"{"ietf-subscribed-notifications:subscriptions": {"subscription": [{"id": 7,
            "ietf-yang-push:datastore": "ietf-datastores:operational",
            "ietf-yang-push:on-change": {},
            "receivers": {"receiver": [{"name": "collector"}]}}]}}"#,
    );
    assert!(publisher.configure_from(&config, now).unwrap().is_empty());
    let collector = Recipient::Configured("collector".into());
    take_names(&mut publisher, &collector, now);
    (publisher, now)
}

/// A log for two events, created at second 0, which got events at the seconds 10, 20 and 30. The
/// function gives the time of a second.
pub fn log() -> (MemoryLog, fn(u64) -> SystemTime) {
    let at = |second| now() + Duration::from_secs(second);
    let mut log = MemoryLog::new(2, at(0));
    for second in [10, 20, 30] {
        let event = Notification::from(YangLibraryUpdate::new("c1".into()));
        log.append(EventRecord::new(at(second), event));
    }
    (log, at)
}

/// Asks for the interfaces every 10 seconds.
pub fn periodic() -> Input {
    to_interfaces(r#""ietf-yang-push:periodic": {"period": 1000}"#)
}

/// Asks for the interfaces, and then for each change of them.
pub fn on_change() -> Input {
    to_interfaces(r#""ietf-yang-push:on-change": {}"#)
}

/// Asks for the events of the stream `NETCONF`.
pub fn events() -> Input {
    read(r#"{"ietf-subscribed-notifications:establish-subscription": {"stream": "NETCONF"}}"#)
}

/// Takes all messages for `recipient`, and gives the names of their notifications.
pub fn take_names(
    publisher: &mut Publisher<Datastore>,
    recipient: &Recipient,
    now: SystemTime,
) -> Vec<&'static str> {
    std::iter::from_fn(|| publisher.take(recipient, now))
        .map(|outgoing| outgoing.message.notification.view().schema().name())
        .collect()
}

fn options() -> PublisherOptions {
    PublisherOptions::new("pe1".parse().unwrap())
}

fn to_interfaces(trigger: &str) -> Input {
    read(&format!(
        r#"{{"ietf-subscribed-notifications:establish-subscription": {{
            "ietf-yang-push:datastore": "ietf-datastores:operational",
            "ietf-yang-push:datastore-xpath-filter": "/ietf-interfaces:interfaces", {trigger}}}}}"#
    ))
}
