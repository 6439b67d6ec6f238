//! Connections to configured receivers that come and go.

use crate::rig::*;
use crate::streams::raise;

const START: [&str; 2] = ["7 started", "7 update"];

fn configured() -> Rig {
    let mut rig = Rig::new();
    rig.configure(&[&entry(7, &on_change("", ""), &["r", "s"])]);
    rig
}

#[test]
fn a_receiver_is_connecting_until_the_start_has_been_taken() {
    let mut rig = configured();
    assert_eq!(rig.states(), ["connecting", "connecting"]);
    rig.publisher.take(&receiver("r"), rig.now).unwrap();
    assert_eq!(rig.states(), ["active", "connecting"]);
    rig.reset(7, "r");
    assert_eq!(rig.states(), ["connecting", "connecting"]);
}

#[test]
fn nothing_is_kept_for_a_lost_connection_and_a_new_one_starts_afresh() {
    let mut rig = configured();
    rig.lines(&receiver("r"));
    rig.lines(&receiver("s"));
    rig.set(1, SPEED_A, 5);
    rig.publisher.connection_lost("r", rig.now);
    rig.set(1, SPEED_A, 6);
    assert_eq!(rig.publisher.ready(), [receiver("s")]);
    assert_eq!(rig.states(), ["connecting", "active"]);

    rig.publisher.connection_made("r", rig.now);
    let messages = rig.messages(&receiver("r"));
    assert_eq!(Vec::from_iter(messages.iter().map(line)), START);
    assert_eq!(&contents(&messages[1]), rig.running());
    rig.publisher.connection_made("r", rig.now);
    assert_eq!(rig.lines(&receiver("r")), START);
}

#[test]
fn a_receiver_can_be_unconnected_before_it_is_configured() {
    let mut rig = Rig::new();
    rig.publisher.connection_lost("r", rig.now);
    rig.configure(&[&entry(7, &on_change("", ""), &["r"])]);
    assert_eq!(rig.publisher.ready(), []);
    rig.publisher.connection_made("r", rig.now);
    assert_eq!(rig.lines(&receiver("r")), START);
}

#[test]
fn the_first_connection_gets_the_events_that_have_waited_for_it() {
    let mut rig = Rig::new();
    rig.configure(&[&entry(7, r#""stream": "NETCONF""#, &["r"])]);
    raise(&mut rig, "NETCONF", 1);
    rig.publisher.connection_made("r", rig.now);
    assert_eq!(rig.lines(&receiver("r")), ["7 started", "alarm 1"]);
}

#[test]
fn a_receiver_that_was_given_up_is_disconnected_until_a_reset() {
    let mut rig = configured();
    rig.publisher.connection_failed("r", rig.now);
    assert_eq!(rig.states()[0], "disconnected");
    rig.reset(7, "r");
    assert_eq!(rig.states()[0], "connecting");
    assert_eq!(rig.lines(&receiver("r")), NOTHING);
    rig.publisher.connection_made("r", rig.now);
    assert_eq!(rig.lines(&receiver("r")), START);
}
