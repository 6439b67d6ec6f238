//! An agent that cannot keep the terms.

use yang_models::ietf_datastores::Datastore::{Running, Startup};
use yang_models::ietf_subscribed_notifications::SubscriptionSuspendedReason::InsufficientResources;
use yang_models::ietf_subscribed_notifications::SubscriptionTerminatedReason::UnchangingSelection;
use yang_models::push::publisher::Recipient;

use crate::rig::*;

const SUSPENDED: &str = "1 suspended insufficient-resources";

#[test]
fn updates_are_flagged_while_data_that_they_cover_is_incomplete() {
    let mut rig = Rig::new();
    rig.watch("/lab:lab/port", "");
    rig.watch("/lab:lab/port[name='b']", "");
    rig.establish(2, &periodic("", r#""period": 100"#)).unwrap();
    let stats = "/lab:lab/port=a/stats".parse().unwrap();
    for _ in 0..2 {
        rig.publisher
            .mark_incomplete(&Running, &stats, rig.now)
            .unwrap();
    }
    rig.set(3, SPEED_B, 5);
    rig.wait_until(1000);
    let flagged = [
        "1 incomplete ",
        "1 incomplete replace port=b/speed 5",
        "2 replace port=b/speed 5",
    ];
    assert_eq!(rig.heard(), flagged);

    rig.publisher
        .mark_complete(&Running, &stats, rig.now)
        .unwrap();
    rig.wait_until(2000);
    assert_eq!(rig.heard(), ["1 update"]);
    let periodic = ["3 update", "3 incomplete update", "3 update"];
    assert_eq!(rig.lines(&Recipient::Session(2)), periodic);
}

#[test]
fn what_does_not_exist_cannot_fail() {
    let Rig { mut publisher, now } = Rig::new();
    let [known, unknown] = ["/lab:lab", "/lab:none"].map(|path| path.parse().unwrap());
    assert!(publisher.mark_incomplete(&Startup, &known, now).is_err());
    assert!(publisher.mark_incomplete(&Running, &unknown, now).is_err());
    assert!(publisher.suspend(9, InsufficientResources, now).is_err());
    assert!(publisher.resume(9, now).is_err());
    assert!(publisher.terminate(9, UnchangingSelection, now).is_err());
}

#[test]
fn a_suspension_lasts_until_the_agent_resumes_and_loses_no_change() {
    let mut rig = Rig::new();
    let id = rig.watch("", "");
    rig.publisher
        .suspend(id, InsufficientResources, rig.now)
        .unwrap();
    rig.set(2, SPEED_A, 5);
    assert_eq!(rig.heard(), [SUSPENDED]);
    rig.modify(1, id, RUNNING).unwrap();
    assert_eq!(
        rig.heard(),
        [SUSPENDED],
        "the reply has said that it is active"
    );
    assert_eq!(rig.states(), ["suspended"]);
    rig.publisher.resume(id, rig.now).unwrap();
    assert_eq!(rig.heard(), ["1 resumed", "1 replace port=a/speed 5"]);
}

#[test]
fn a_receiver_that_starts_during_a_suspension_is_told_of_it() {
    let mut rig = Rig::new();
    rig.configure(&[&entry(1, &on_change("", ""), &["r"])]);
    rig.publisher
        .suspend(1, InsufficientResources, rig.now)
        .unwrap();
    rig.reset(1, "r");
    rig.publisher.resume(1, rig.now).unwrap();
    assert_eq!(
        rig.lines(&receiver("r")),
        ["1 started", SUSPENDED, "1 resumed", "1 update"]
    );
}

#[test]
fn a_termination_gives_its_reason_and_outlasts_the_same_configuration() {
    let mut rig = Rig::new();
    let config = entry(7, &on_change("", ""), &["r"]);
    rig.configure(&[&config]);
    rig.lines(&receiver("r"));
    for id in [rig.watch("", ""), 7] {
        rig.publisher
            .terminate(id, UnchangingSelection, rig.now)
            .unwrap();
    }
    rig.configure(&[&config]);
    assert_eq!(rig.heard(), ["1 terminated unchanging-selection"]);
    assert_eq!(
        rig.lines(&receiver("r")),
        ["7 terminated unchanging-selection"]
    );
    rig.publisher.resume(7, rig.now).unwrap();
    assert_eq!(rig.lines(&receiver("r")), ["7 started", "7 update"]);
}
