//! Data that the agent reads when an update is due.

use std::time::Duration;

use yang_models::Notification;
use yang_models::ietf_datastores::Datastore::{Running, Startup};
use yang_models::push::Publisher;
use yang_models::push::publisher::{PublisherOptions, Recipient};

use crate::lab::Data;
use crate::rig::*;

const STATS: &str = "/lab:lab/port[name='a']/stats";
const FRESH: &str = r#"{"lab:lab": {"port": [{"name": "a", "stats": {"octets": 9}}]}}"#;

fn polled(terms: &str) -> Rig {
    let mut rig = Rig::with(|options| options.polled(Running, Duration::from_millis(1500)));
    rig.establish(1, terms).unwrap();
    rig
}

fn supply(rig: &mut Rig, json: &str) {
    let poll = rig.publisher.polls().remove(0);
    rig.publisher
        .supply(&poll, &data(json), rig.now, rig.now)
        .unwrap();
}

#[test]
fn an_update_waits_for_its_data_and_has_the_time_of_the_poll() {
    let mut rig = polled(&periodic(STATS, r#""period": 100"#));
    for start in [0, 1000] {
        rig.wait_until(start + 200);
        assert_eq!(rig.heard(), NOTHING);
        let polls = rig.publisher.polls();
        assert_eq!(polls[0].paths[0].to_string(), STATS);
        (rig.publisher
            .supply(&polls[0], &data(FRESH), at(start + 50), rig.now))
        .unwrap();
        let [message] = &rig.messages(&SESSION)[..] else {
            panic!("one update is due")
        };
        let Notification::PushUpdate(update) = &message.notification else {
            panic!("it is an update")
        };
        assert_eq!(contents(message), data(FRESH));
        assert_eq!(update.timestamp, date(start + 50));
        assert_eq!(message.header.event_time, date(start + 200));
        assert_eq!(rig.publisher.polls(), []);
    }
    assert_eq!(rig.running().lab.port[0].speed, Some(1), "the rest stays");
}

#[test]
fn what_is_supplied_takes_the_place_of_all_that_was_polled() {
    for filter in ["", "/lab:lab/port", "/lab:lab/port/stats", "//octets"] {
        let mut rig = polled(&periodic(filter, r#""period": 100"#));
        supply(&mut rig, FRESH);
        assert_eq!(
            contents(&rig.messages(&SESSION)[0]),
            data(FRESH),
            "{filter}"
        );
        rig.wait_until(1000);
        supply(&mut rig, "{}");
        assert_eq!(contents(&rig.messages(&SESSION)[0]), data("{}"), "{filter}");
    }
}

#[test]
fn on_change_subscriptions_start_from_a_poll_and_see_what_later_ones_change() {
    let mut rig = polled(&on_change(STATS, ""));
    supply(&mut rig, FRESH);
    rig.establish(2, &periodic(STATS, r#""period": 100"#))
        .unwrap();
    supply(&mut rig, &FRESH.replace('9', "10"));
    assert_eq!(
        rig.heard(),
        ["1 update", "1 replace port=a/stats/octets 10"]
    );
    assert_eq!(rig.lines(&Recipient::Session(2)), ["2 update"]);
}

#[test]
fn a_poll_that_fails_or_times_out_gives_an_incomplete_update() {
    let mut rig = polled(&periodic(STATS, r#""period": 1000"#));
    let poll = rig.publisher.polls().remove(0);
    rig.publisher.poll_failed(&poll, rig.now);
    assert_eq!(rig.heard(), ["1 incomplete update"]);
    rig.wait_until(11_499);
    assert_eq!(rig.heard(), NOTHING);
    rig.wait_until(11_500);
    assert_eq!(rig.heard(), ["1 incomplete update"]);
    rig.publisher
        .supply(&poll, &data(FRESH), rig.now, rig.now)
        .unwrap();
    assert_eq!(rig.heard(), NOTHING, "the answer came too late");
}

#[test]
fn the_data_for_an_earlier_filter_does_not_answer_the_poll() {
    let mut rig = polled(&on_change(STATS, ""));
    let poll = rig.publisher.polls().remove(0);
    rig.modify(1, 1, &selecting("/lab:lab/title")).unwrap();
    rig.publisher
        .supply(&poll, &data(FRESH), rig.now, rig.now)
        .unwrap();
    assert_eq!(rig.heard(), NOTHING);
    assert_eq!(
        rig.publisher.polls()[0].paths[0].to_string(),
        "/lab:lab/title"
    );
    rig.delete(1, 1).unwrap();
    assert_eq!(rig.publisher.polls(), []);
}

#[test]
fn only_a_datastore_that_is_there_can_be_polled() {
    let options = PublisherOptions::new("pe1".parse().unwrap()).polled(Startup, Duration::ZERO);
    let error = Publisher::new(options, [(Running, Data::default())]).unwrap_err();
    assert!(error.to_string().contains("startup"), "{error}");
}
