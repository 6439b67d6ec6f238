use yang_models::Notification;
use yang_models::ietf_datastores::Datastore::Running;
use yang_models::push::publisher::Origin;
use yang_runtime::DateAndTime;

use crate::rig::*;

fn times(rig: &mut Rig) -> Vec<Option<DateAndTime>> {
    let time = |message: yang_models::Message| match message.notification {
        Notification::PushUpdate(update) => update.timestamp,
        other => panic!("{other:?}"),
    };
    rig.messages(&SESSION).into_iter().map(time).collect()
}

#[test]
fn without_an_anchor_the_first_update_is_at_once_and_sets_the_beat() {
    let mut rig = Rig::new();
    rig.wait_until(130);
    rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    assert_eq!(rig.publisher.next_call(), Some(at(1130)));
    rig.wait_until(2500);
    assert_eq!(times(&mut rig), [date(130), date(1130), date(2130)]);
}

#[test]
fn updates_fall_on_multiples_of_the_period_from_an_anchor_in_the_past_or_future() {
    for anchor in ["1999-01-01T02:00:00.25+02:00", "2031-05-05T00:00:00.25Z"] {
        let mut rig = Rig::new();
        let terms = format!(r#""period": 100, "anchor-time": "{anchor}""#);
        rig.establish(1, &periodic("", &terms)).unwrap();
        rig.wait_until(2000);
        assert_eq!(times(&mut rig), [date(250), date(1250)]);
    }
}

#[test]
fn a_late_call_gives_one_update_with_its_true_time_and_keeps_the_beat() {
    let mut rig = Rig::new();
    rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    rig.now = at(5400);
    rig.publisher.advance(rig.now);
    assert_eq!(times(&mut rig), [date(0), date(5400)]);
    assert_eq!(rig.publisher.next_call(), Some(at(6000)));
}

#[test]
fn an_update_has_the_filtered_data_and_is_sent_even_if_that_is_empty() {
    let mut rig = Rig::new();
    let terms = periodic("/lab:lab/port[speed > 1]/speed", r#""period": 100"#);
    rig.establish(1, &terms).unwrap();
    rig.set(2, SPEED_B, 0);
    rig.wait_until(1000);
    let updates: Vec<_> = rig.messages(&SESSION).iter().map(contents).collect();
    let first = data(r#"{"lab:lab": {"port": [{"name": "b", "speed": 2}]}}"#);
    assert_eq!(updates, [first, data("{}")]);
}

#[test]
fn an_edit_at_the_time_of_an_update_is_in_it() {
    let mut rig = Rig::new();
    rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    let poll = |data: &mut crate::lab::Data| data.lab.title = Some("fresh".into());
    let origin = Origin::system(at(1001));
    (rig.publisher.edit_with(&Running, poll, origin, at(1001))).unwrap();
    let second = contents(&rig.messages(&SESSION)[1]);
    assert_eq!(second.lab.title.as_deref(), Some("fresh"));
}

#[test]
fn a_dynamic_subscription_ends_at_its_stop_time_without_a_word() {
    let mut rig = Rig::new();
    let terms = periodic("", r#""period": 100"#) + r#", "stop-time": "2025-01-01T00:00:01.5Z""#;
    let id = rig.establish(1, &terms).unwrap();
    rig.wait_until(9000);
    assert_eq!(rig.heard(), ["1 update", "1 update"]);
    assert_eq!(rig.publisher.next_call(), None);
    assert_eq!(
        refusal(rig.delete(1, id)),
        "invalid-value no-such-subscription"
    );
}

#[test]
fn a_new_period_keeps_the_anchor() {
    let mut rig = Rig::new();
    let id = rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    rig.wait_until(700);
    rig.modify(1, id, &periodic("", r#""period": 30"#)).unwrap();
    rig.wait_until(1250);
    assert_eq!(times(&mut rig), [date(0), date(900), date(1200)]);
}
