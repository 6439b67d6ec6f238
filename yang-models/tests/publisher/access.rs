//! What receivers may see.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use yang_models::ietf_datastores::Datastore::Running;
use yang_models::ietf_yang_push::EstablishSubscriptionDatastoreErrorInfo as Info;
use yang_models::netconf::{ErrorTag, Request};
use yang_models::push::Patch;
use yang_models::push::publisher::{PublisherOptions, Recipient, Rights};
use yang_models::{Notification, Rpc, ietf_yp_notification::enable_notif_envelope};
use yang_runtime::{Document, Filter, Path, ReadOptions};

use crate::capabilities::capabilities;
use crate::lab::Data;
use crate::random::Random;
use crate::replay::{logging, since};
use crate::rig::*;
use crate::simulation::FILTERS;
use crate::streams::raise;

const PORT_B: &str = "/lab:lab/port[name='b']";

/// Denies each node whose path ends in one of these texts, and the stream or `envelope` so named.
#[derive(Clone, Default)]
struct Denied(Vec<&'static str>);

impl Rights for Denied {
    fn may_read(&self, node: &Path) -> bool {
        let node = node.to_string();
        !self.0.iter().any(|end| node.ends_with(end))
    }

    fn may_subscribe(&self, stream: &str) -> bool {
        !self.0.contains(&stream)
    }

    fn may_switch_envelope(&self) -> bool {
        !self.0.contains(&"envelope")
    }
}

#[derive(Clone, Default)]
struct Rules(Arc<Mutex<HashMap<Recipient, Denied>>>);

impl Rules {
    fn guard(&self, options: PublisherOptions) -> PublisherOptions {
        let rules = self.0.clone();
        options.access_control(move |to| rules.lock().unwrap().get(to).cloned().unwrap_or_default())
    }

    fn deny(&self, rig: &mut Rig, to: &Recipient, ends: &[&'static str]) {
        (self.0.lock().unwrap()).insert(to.clone(), Denied(ends.into()));
        rig.publisher.rights_changed_for(to, rig.now);
    }
}

/// A publisher that denies `ends` to session 1.
fn denying(ends: &[&'static str]) -> (Rig, Rules) {
    let rules = Rules::default();
    let mut rig = Rig::with(|options| rules.guard(options));
    rules.deny(&mut rig, &SESSION, ends);
    (rig, rules)
}

#[test]
fn a_denied_node_takes_all_below_it_and_a_denied_key_its_entry() {
    let (mut rig, _) = denying(&["/stats", "port[name='b']/name", "/rule[id='2']"]);
    rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    let rest = r#"{"lab:lab": {"title": "t", "rule": [{"id": 1}, {"id": 3}],
        "port": [{"name": "a", "speed": 1, "enabled": true}]}}"#;
    assert_eq!(contents(&rig.messages(&SESSION)[0]), data(rest));
}

#[test]
fn each_receiver_of_one_subscription_has_its_own_view() {
    let (mut rig, rules) = denying(&[]);
    rules.deny(&mut rig, &receiver("r"), &[PORT_B]);
    rules.deny(&mut rig, &receiver("t"), &["/speed"]);
    rig.configure(&[&entry(
        7,
        &on_change("", r#""sync-on-start": false"#),
        &["r", "s", "t"],
    )]);
    rig.set(2, SPEED_B, 5);
    rig.set(2, SPEED_A, 6);
    let (a, b) = ("7 replace port=a/speed 6", "7 replace port=b/speed 5");
    assert_eq!(rig.lines(&receiver("r")), ["7 started", a]);
    assert_eq!(rig.lines(&receiver("s")), ["7 started", b, a]);
    assert_eq!(rig.lines(&receiver("t")), ["7 started"]);
}

#[test]
fn a_filter_cannot_find_out_about_a_denied_leaf() {
    for filter in [
        "/lab:lab/port[speed = 1]",
        "/lab:lab/title[count(../port/speed) > 0]",
        "/lab:lab/port[name='a']/speed",
        r#"{"lab:lab": {"port": [{"speed": 1}]}}"#,
    ] {
        let (mut rig, _) = denying(&["/speed"]);
        rig.establish(1, &on_change(filter, "")).unwrap();
        assert_eq!(contents(&rig.messages(&SESSION)[0]), data("{}"), "{filter}");
        rig.set(2, SPEED_B, 1);
        rig.remove(2, SPEED_A);
        assert_eq!(rig.heard(), NOTHING, "{filter}");
    }
}

#[test]
fn denied_nodes_count_for_no_size_no_dampening_and_no_flag() {
    let rules = Rules::default();
    let limit = capabilities(r#""max-objects-per-update": 4"#, &[]);
    let mut rig = Rig::with(|options| rules.guard(options).capabilities(limit));
    rules.deny(&mut rig, &SESSION, &[PORT_B, "/stats"]);
    let error = rig
        .establish(1, &on_change("/lab:lab/port", ""))
        .unwrap_err();
    assert_eq!(error.info::<Info>().unwrap().object_count_estimate, Some(5));

    rig.watch("", r#""sync-on-start": false, "dampening-period": 100"#);
    rig.set(2, SPEED_B, 5);
    let hidden = SPEED_B.parse().unwrap();
    rig.publisher
        .mark_incomplete(&Running, &hidden, rig.now)
        .unwrap();
    rig.set(2, SPEED_A, 5);
    assert_eq!(rig.heard(), ["1 replace port=a/speed 5"]);
}

#[test]
fn a_right_that_is_lost_is_a_delete_and_one_that_is_gained_a_create() {
    let (mut rig, rules) = denying(&["/title"]);
    rig.watch("", "");
    rules.deny(&mut rig, &SESSION, &[PORT_B]);
    assert_eq!(rig.heard(), ["1 delete port=b, create title t"]);
    rig.publisher.rights_changed(rig.now);
    assert_eq!(rig.heard(), NOTHING);
    rules.0.lock().unwrap().clear();
    rig.publisher.rights_changed(rig.now);
    assert_eq!(rig.heard(), ["1 create port=b"]);
}

#[test]
fn a_node_that_is_denied_before_it_was_reported_is_never_named() {
    let (mut rig, rules) = denying(&[]);
    rig.watch("", r#""dampening-period": 100"#);
    rig.set(2, "/lab:lab/port=secret/speed", 1);
    rig.set(2, "/lab:lab/port=secret/speed", 2);
    rules.deny(&mut rig, &SESSION, &["[name='secret']"]);
    rig.wait_until(2000);
    assert_eq!(rig.heard(), NOTHING);
}

#[test]
fn queued_updates_are_withdrawn_only_if_the_new_rights_forbid_them() {
    for (sync, stand_in) in [(true, "1 update"), (false, "1 incomplete delete port=b")] {
        let (mut rig, rules) = denying(&[]);
        rig.watch("/lab:lab/port", &format!(r#""sync-on-start": {sync}"#));
        rig.set(2, SPEED_B, 5);
        rules.deny(&mut rig, &SESSION, &["/title"]);
        assert_eq!(rig.heard(), ["1 replace port=b/speed 5"]);
        rig.set(2, SPEED_B, 6);
        rules.deny(&mut rig, &SESSION, &[PORT_B]);
        assert_eq!(rig.heard(), [stand_in]);
    }
    let (mut rig, rules) = denying(&[]);
    rig.establish(1, &periodic("", r#""period": 100"#)).unwrap();
    rules.deny(&mut rig, &SESSION, &["/lab:lab"]);
    assert_eq!(
        Vec::from_iter(rig.messages(&SESSION).iter().map(contents)),
        [data("{}")]
    );
}

#[test]
fn denied_events_are_excluded_whether_replayed_queued_or_new() {
    let rules = Rules::default();
    let mut rig = logging(9, |options| rules.guard(options));
    rig.establish(1, &since(6)).unwrap();
    rules.deny(&mut rig, &SESSION, &["/lab:alarm"]);
    rig.establish(1, &since(6)).unwrap();
    raise(&mut rig, "NETCONF", 7);
    assert_eq!(rig.heard(), ["1 replayed", "2 replayed"]);
    let state = rig.publisher.subscriptions();
    assert_eq!(
        state.subscription[1].receivers.receiver[0].excluded_event_records,
        Some(2)
    );
}

#[test]
fn a_subscription_ends_for_a_receiver_that_loses_its_stream() {
    let (mut rig, rules) = denying(&[]);
    let stream = r#""stream": "NETCONF""#;
    rig.establish(1, stream).unwrap();
    rig.configure(&[&entry(7, stream, &["r", "s"])]);
    raise(&mut rig, "NETCONF", 1);
    for to in [SESSION, receiver("r")] {
        rules.deny(&mut rig, &to, &["NETCONF"]);
    }
    assert_eq!(rig.heard(), ["1 terminated stream-unavailable"]);
    assert_eq!(refusal(rig.establish(1, stream)), "access-denied -");
    rules.deny(&mut rig, &receiver("r"), &[]);
    let again = ["7 started", "7 terminated stream-unavailable", "7 started"];
    assert_eq!(rig.lines(&receiver("r")), again);
    assert_eq!(rig.lines(&receiver("s")), ["7 started", "alarm 1"]);
}

#[test]
fn with_a_hook_a_session_switches_the_envelope_only_if_its_rights_say_so() {
    let input = enable_notif_envelope::Input {
        enable_notification_envelope: Some(true),
        ..Default::default()
    };
    let request = Request::new("1", Rpc::EnableNotifEnvelope(input));
    let switch = |rig: &mut Rig, session| {
        let reply = rig.publisher.answer(session, &request, rig.now);
        let is_on = rig.publisher.subscriptions().enable_notification_envelope;
        (
            reply.errors.first().map(|error| error.error_tag),
            is_on.unwrap(),
        )
    };
    let denied = (Some(ErrorTag::AccessDenied), false);
    let mut by_default = Rig::with(|options| options.access_control(|_| |_: &Path| true));
    assert_eq!(switch(&mut by_default, 1), denied);
    by_default.enable_envelope(true).unwrap();

    let (mut rig, _) = denying(&["envelope"]);
    assert_eq!(switch(&mut rig, 1), denied);
    assert_eq!(switch(&mut rig, 2), (None, true));
    assert_eq!(switch(&mut Rig::new(), 1), (None, true));
}

/// `data` without the denied nodes, which are removed one by one.
fn readable(data: &Data, denied: &Denied) -> Data {
    let mut rest = data.clone();
    let nodes: Vec<_> = data
        .walk()
        .filter(|node| !denied.may_read(&node.path()))
        .collect();
    for node in nodes.iter().rev() {
        rest.remove_at(&node.path()).unwrap();
    }
    rest
}

#[test]
fn under_random_edits_and_rights_the_patches_lead_to_just_what_may_be_read() {
    const ENDS: [&str; 9] = [
        PORT_B,
        "/speed",
        "/enabled",
        "/stats",
        "/octets",
        "/rule[id='2']",
        "/level",
        "/fixed",
        "/tag[.='1']",
    ];
    for seed in 0..2 {
        let (mut random, mut denied) = (Random(seed), Denied::default());
        let (mut rig, rules) = denying(&[]);
        let members = format!(r#""dampening-period": {seed}"#);
        for filter in FILTERS {
            rig.establish(1, &on_change(filter, &members)).unwrap();
        }
        let mut mirrors = vec![Data::default(); FILTERS.len()];
        for step in 1..=40 {
            for _ in 0..3 {
                if random.one_in(4) {
                    denied = Denied(ENDS.into_iter().filter(|_| random.one_in(4)).collect());
                    rules.deny(&mut rig, &SESSION, &denied.0);
                } else {
                    rig.apply(2, random.changes(rig.running()));
                }
            }
            rig.wait_until(step * 30);
            while let Some(outgoing) = rig.publisher.take(&SESSION, rig.now) {
                let mirror = &mut mirrors[outgoing.subscription as usize - 1];
                match &outgoing.message.notification {
                    Notification::PushChangeUpdate(update) => {
                        let patch = &update.datastore_changes.yang_patch;
                        let changes = patch.to_changes::<Data>(&ReadOptions::strict()).unwrap();
                        changes.value.apply_as_update(mirror).unwrap();
                    }
                    _ => *mirror = contents(&outgoing.message),
                }
            }
            let visible = readable(rig.running(), &denied);
            for (text, mirror) in FILTERS.iter().zip(&mirrors) {
                let filter = match text.chars().next() {
                    None => Filter::all(),
                    Some('{') => {
                        Filter::subtree(yang_runtime::AnyData::from_json(text).unwrap()).unwrap()
                    }
                    _ => Filter::xpath(text.parse().unwrap()),
                };
                assert_eq!(
                    *mirror,
                    filter.select(&visible).unwrap(),
                    "{seed} {step} {text}"
                );
            }
        }
    }
}

#[test]
fn an_edit_asks_the_hook_no_more_often_beside_other_entries_and_subscriptions() {
    let questions = |others: u32| {
        let count = Arc::new(AtomicUsize::new(0));
        let counter = count.clone();
        let rights = move |_: &Path| counter.fetch_add(1, Ordering::Relaxed) < usize::MAX;
        let mut rig = Rig::with(|options| options.access_control(move |_| rights.clone()));
        for other in 2..2 + others {
            rig.set(2, &format!("/lab:lab/port={other}/speed"), 1);
            let filter = format!("/lab:lab/port[name='{other}']");
            rig.establish(other, &on_change(&filter, "")).unwrap();
        }
        rig.watch("/lab:lab/port/speed", "");
        count.store(0, Ordering::Relaxed);
        rig.set(2, SPEED_A, 5);
        assert_eq!(rig.heard().len(), 1);
        count.load(Ordering::Relaxed)
    };
    assert!(questions(0) > 0);
    assert_eq!(questions(0), questions(50));
}

#[test]
fn a_notification_inside_data_needs_the_right_to_the_nodes_around_it() {
    let module = r#"module m { yang-version 1.1; namespace "urn:m"; prefix m;
        list fan { key name; leaf name { type string; } notification stalled; } }"#;
    let loader = yang_dynamic::Loader::new().sources([("m.yang", module)]);
    let options = ReadOptions::strict().schema(loader.module("m").load().unwrap());
    let (mut rig, _) = denying(&["fan[name='b']", "fan[name='c']/name"]);
    rig.establish(1, r#""stream": "NETCONF""#).unwrap();
    let counts = ["a", "b", "c"].map(|name| {
        let json = format!(r#"{{"m:fan": [{{"name": "{name}", "stalled": {{}}}}]}}"#);
        let event = yang_dynamic::Notification::decode(json.as_bytes(), &options).unwrap();
        rig.publisher
            .publish("NETCONF", event.value, rig.now)
            .unwrap();
        rig.messages(&SESSION).len()
    });
    assert_eq!(counts, [1, 0, 0]);
}
