//! Dynamic subscriptions over RESTCONF, on the base set.

use yang_models::ietf_subscribed_notifications::establish_subscription::Output;
use yang_models::push::TRANSPORTS;
use yang_models::restconf;
use yang_runtime::{Document, WriteOptions};

use crate::lab::SCHEMA;
use crate::rig::*;

const URI: &str = "https://pe1.example.net/subscriptions/a\"7";
const MEMBER: &str =
    r#""ietf-restconf-subscribed-notifications:uri":"https://pe1.example.net/subscriptions/a\"7""#;

fn establish(rig: &mut Rig, members: &str) -> Output {
    (rig.publisher
        .establish_restconf(1, &establishing(members), URI, rig.now))
    .unwrap()
}

/// `BASE` has no type for `uri`, so XML takes a lossy write.
fn xml(document: &impl Document) -> String {
    let (mut out, options) = (
        Vec::new(),
        WriteOptions::xml()
            .schema(&SCHEMA)
            .schema(&TRANSPORTS)
            .lossy(),
    );
    document.encode(&mut out, &options).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn the_reply_and_the_state_have_the_uri() {
    let mut rig = Rig::new();
    let reply = restconf::Output(establish(&mut rig, &on_change("", "")));
    let expected = format!(r#"{{"ietf-subscribed-notifications:output":{{"id":1,{MEMBER}}}}}"#);
    assert_eq!(reply.to_json().unwrap(), expected);
    let element = r#"<uri xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf-subscribed-notifications">https://"#;
    assert!(xml(&reply).contains(element), "{}", xml(&reply));
    assert!(
        rig.publisher
            .subscriptions()
            .to_json()
            .unwrap()
            .contains(MEMBER)
    );
}

#[test]
fn each_modification_is_marked_in_the_stream_before_what_follows_from_it() {
    let mut rig = Rig::new();
    let id = establish(&mut rig, &on_change("", "")).id;
    rig.set(2, SPEED_A, 5);
    rig.modify(1, id, &selecting("/lab:lab/title")).unwrap();
    rig.modify(1, id, RUNNING).unwrap();
    let messages = rig.messages(&SESSION);
    let expected = [
        "1 update",
        "1 replace port=a/speed 5",
        "1 modified",
        "1 update",
        "1 modified",
    ];
    assert_eq!(Vec::from_iter(messages.iter().map(line)), expected);
    assert!(messages[2].to_json().unwrap().contains(MEMBER));
    assert!(xml(&messages[2]).contains("<uri "));
}

#[test]
fn each_subscription_has_a_connection_and_so_a_dscp_of_its_own() {
    let mut rig = Rig::new();
    let ids = [10, 46]
        .map(|dscp| establish(&mut rig, &format!(r#""stream": "NETCONF", "dscp": {dscp}"#)).id);
    assert_eq!(ids, [1, 2]);
}

#[test]
fn a_uri_that_no_reply_can_carry_starts_nothing() {
    let mut rig = Rig::new();
    let request = establishing(&on_change("", ""));
    let refused = rig
        .publisher
        .establish_restconf::<Output>(1, &request, "a\0", rig.now);
    assert_eq!(refusal(refused), "invalid-value -");
    assert!(rig.publisher.subscriptions().subscription.is_empty());
}
