//! Messages of the publisher pe1. Each takes its sequence number, which is also its minute.

use yang_models::Message;
use yang_models::push::Receiver;

/// A receiver that has taken `push_update(7, 1)`.
pub fn receiver() -> Receiver {
    let mut receiver = Receiver::new();
    receiver.receive(&push_update(7, 1));
    receiver
}

/// A full copy, which has eth0 and was observed two seconds before it was sent.
pub fn push_update(id: u32, number: u32) -> Message {
    let notification = format!(
        r#""ietf-yang-push:push-update": {{"id": {id},
            "ietf-yp-observation:timestamp": "2026-01-01T00:{number:02}:00Z",
            "datastore-contents":
                {{"ietf-interfaces:interfaces": {{"interface": [{{"name": "eth0"}}]}}}}}}"#
    );
    message(number, &notification)
}

/// A patch that creates eth1.
pub fn push_change_update(id: u32, number: u32) -> Message {
    let notification = format!(
        r#""ietf-yang-push:push-change-update": {{"id": {id}, "datastore-changes": {{
            "yang-patch": {{"patch-id": "0", "edit": [{{
                "edit-id": "1", "operation": "create",
                "target": "/ietf-interfaces:interfaces/interface=eth1",
                "value": {{"ietf-interfaces:interface": [{{"name": "eth1"}}]}}}}]}}}}}}"#
    );
    message(number, &notification)
}

/// The start of a subscription with a period of a minute, to this version of the module `acme`.
pub fn subscription_started(id: u32, number: u32, version: &str) -> Message {
    let notification = format!(
        r#""ietf-subscribed-notifications:subscription-started": {{"id": {id},
            "ietf-yang-push:datastore": "ietf-datastores:operational",
            "ietf-yang-push:periodic": {{"period": 6000}},
            "ietf-yang-push-revision:module-version": [{{"module-name": "acme",
                "revision": "2025-01-{number:02}", "revision-label": "{version}"}}]}}"#
    );
    message(number, &notification)
}

pub fn subscription_completed(id: u32, number: u32) -> Message {
    let name = "ietf-subscribed-notifications:subscription-completed";
    message(number, &format!(r#""{name}": {{"id": {id}}}"#))
}

fn message(number: u32, notification: &str) -> Message {
    crate::read(&format!(
        r#"{{"ietf-yp-notification:envelope": {{"event-time": "2026-01-01T00:{number:02}:02Z",
            "hostname": "pe1", "sequence-number": {number},
            "notification-contents": {{{notification}}}}}}}"#
    ))
}
