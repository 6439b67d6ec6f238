//! Capabilities and the receiver, on the draft's figures and on what routers sent.

use std::collections::BTreeMap;
use std::time::Duration;

use yang_models::ietf_yang_push::ChangeType;
use yang_models::push::capabilities::{Capabilities, Periods, Proposal, RefusalReason};
use yang_models::push::receiver::{Distrust, Numbering, Receiver, ReceiverOptions, State};
use yang_models::{Datastore, Message, MessageOf, v2026};
use yang_runtime::{Document, ReadOptions};
use yang_test_data::{test_data, test_index};

const CONFIG: &str = "/ietf-interfaces:interfaces/interface/enabled";
const STATE: &str = "/ietf-interfaces:interfaces/interface/oper-status";
const STATISTICS: &str = "/ietf-interfaces:interfaces/interface/statistics";

fn vector(name: &str) -> Vec<u8> {
    std::fs::read(test_data(&format!("vectors/{name}"))).unwrap()
}

fn figure(name: &str) -> [Capabilities; 3] {
    ["xml", "padded.xml", "json"].map(|form| {
        let bytes = vector(&format!("drafts/capabilities-{name}.{form}"));
        Capabilities::decode(&bytes, &ReadOptions::strict())
            .unwrap()
            .value
    })
}

fn on_change(datastore: &str, dampening: u32, filter: &str) -> Proposal {
    Proposal::on_change(datastore, dampening).xpath(filter.parse().unwrap())
}

fn periodic(datastore: &str, period: u32, filter: &str) -> Proposal {
    Proposal::periodic(datastore, period).xpath(filter.parse().unwrap())
}

/// The reason and the period hint, unless it is accepted.
type Answer = Option<(RefusalReason, Option<u32>)>;

const NO_ON_CHANGE: Answer = Some((RefusalReason::OnChangeUnsupported, None));
const NO_PERIODIC: Answer = Some((RefusalReason::DatastoreNotSubscribable, None));
const CANT_EXCLUDE: Answer = Some((RefusalReason::CantExclude, None));
const TOO_BIG: Answer = Some((RefusalReason::UpdateTooBig, None));

fn slower(hint: u32) -> Answer {
    Some((RefusalReason::PeriodUnsupported, Some(hint)))
}

fn assert_answers(capabilities: &Capabilities, cases: &[(Proposal, Answer)]) {
    for (proposal, expected) in cases {
        let refusal = capabilities.check::<Datastore>(proposal).err();
        assert_eq!(
            refusal.map(|refused| (refused.reason, refused.period_hint)),
            *expected,
            "{proposal:?}"
        );
    }
    assert_eq!(capabilities.overlaps(), []);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_switch_of_figure_1_answers_by_datastore() {
    let cases = [
        (on_change("running", 100, CONFIG), None),
        (on_change("running", 99, CONFIG), slower(100)),
        (
            on_change("running", 100, CONFIG).excluding([ChangeType::Move]),
            CANT_EXCLUDE,
        ),
        (on_change("candidate", 100, "/"), NO_ON_CHANGE),
        (on_change("operational", 100, STATE), None),
        (on_change("operational", 100, CONFIG), NO_ON_CHANGE),
        (periodic("running", 500, "/"), None),
        (periodic("operational", 499, "/"), slower(500)),
        (periodic("operational", 500, "/").objects(2000), None),
        (periodic("operational", 500, "/").objects(2001), TOO_BIG),
        (periodic("candidate", 500, "/"), NO_PERIODIC),
    ];
    for capabilities in figure("fig1-acme-switch") {
        assert_answers(&capabilities, &cases);
        assert_eq!(
            capabilities
                .at("startup", &CONFIG.parse().unwrap())
                .on_change,
            None
        );
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_router_of_figure_2_answers_by_node() {
    let counter = |name| format!("{STATISTICS}/{name}");
    let cases = [
        (
            on_change("running", 100, "/").excluding([ChangeType::Move]),
            None,
        ),
        (on_change("operational", 100, CONFIG), None),
        (on_change("operational", 100, STATE), None),
        (
            on_change("operational", 100, &counter("in-errors")),
            NO_ON_CHANGE,
        ),
        (
            on_change("operational", 10, &counter("in-octets")).excluding([ChangeType::Create]),
            None,
        ),
        (
            on_change("operational", 9, &counter("out-octets")),
            slower(10),
        ),
        (on_change("operational", 10, STATISTICS), None),
        (
            on_change("operational", 10, "/ietf-interfaces:interfaces"),
            slower(100),
        ),
        (periodic("operational", 500, &counter("in-errors")), None),
    ];
    for capabilities in figure("fig2-acme-router") {
        assert_answers(&capabilities, &cases);
        let accepted = capabilities.check::<Datastore>(&on_change("operational", 10, STATISTICS));
        // The container has 14 leaves.
        assert_eq!(accepted.unwrap().unreported.len(), 12);
        let limits = capabilities.at("operational", &counter("in-octets").parse().unwrap());
        assert_eq!(
            (limits.minimum_dampening, limits.max_objects),
            (Some(10), Some(2000))
        );
        assert_eq!(limits.periods, Some(Periods::AtLeast(500)));
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_routers_replies_give_the_answers_that_they_state() {
    let proposals = [
        periodic("operational", 1, STATE).objects(3),
        periodic("operational", 6000, STATE).objects(3),
        periodic("running", 6000, CONFIG),
        on_change("operational", 0, STATE),
        on_change("operational", 1000, STATE).excluding([ChangeType::Delete]),
        on_change("candidate", 1000, "/"),
    ];
    let yes = Some(true);
    let routers = [
        ("6wind-vsr", "f3fdd9", [None; 6], yes),
        (
            "cisco-iosxr",
            "1c39ac",
            [
                slower(3000),
                None,
                NO_PERIODIC,
                None,
                CANT_EXCLUDE,
                NO_ON_CHANGE,
            ],
            yes,
        ),
        (
            "ductus-dmap",
            "1ef2b4",
            [None, None, None, None, CANT_EXCLUDE, None],
            None,
        ),
        (
            "huawei-ma5800",
            "ed8325",
            [
                slower(6000),
                TOO_BIG,
                NO_PERIODIC,
                slower(1000),
                CANT_EXCLUDE,
                NO_ON_CHANGE,
            ],
            yes,
        ),
    ];
    for (router, suffix, answers, has_drafts) in routers {
        let bytes = vector(&format!(
            "routers/{router}-system-capabilities-{suffix}.xml"
        ));
        let capabilities = Capabilities::decode(&bytes, &ReadOptions::lenient())
            .unwrap()
            .value;
        assert_answers(
            &capabilities,
            &proposals.iter().cloned().zip(answers).collect::<Vec<_>>(),
        );
        let features = capabilities.features();
        assert_eq!(
            [features.observation_time, features.module_versions],
            [has_drafts; 2],
            "{router}"
        );
        let has_envelope = has_drafts.filter(|_| router != "6wind-vsr");
        assert_eq!(
            [features.envelope, features.hostname_sequence_number],
            [has_envelope; 2],
            "{router}"
        );
    }
}

/// The UDP-notif messages in a little-endian capture of Ethernet and IPv4, with segments joined.
fn captured(mut rest: &[u8]) -> Vec<Message> {
    let (mut messages, mut partial) = (Vec::new(), BTreeMap::<&[u8], Vec<u8>>::new());
    rest = &rest[24..];
    while !rest.is_empty() {
        let length = u32::from_le_bytes(rest[8..12].try_into().unwrap()) as usize;
        let datagram = &rest[16 + 14 + 20 + 8..16 + length];
        rest = &rest[16 + length..];
        let (header, payload) = datagram.split_at(datagram[1].into());
        partial.entry(&header[4..12]).or_default().extend(payload);
        if header.len() == 12 || header[15] & 1 == 1 {
            let bytes = partial.remove(&header[4..12]).unwrap();
            messages.push(
                Message::decode(&bytes, &ReadOptions::lenient())
                    .unwrap()
                    .value,
            );
        }
    }
    messages
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn a_huawei_router_numbers_each_subscription_and_splits_its_updates() {
    let messages = captured(&vector("routers/pcap/huawei-vrp-segmented.pcap"));
    let host = messages[0].header.hostname.as_deref().unwrap();
    let follow = |numbering: Option<Numbering>, count| {
        let options = numbering
            .into_iter()
            .fold(ReceiverOptions::new(), ReceiverOptions::numbering);
        let mut receiver: Receiver = Receiver::with_options(options);
        for message in &messages[..count] {
            receiver.receive(message);
        }
        receiver.remove(host).unwrap()
    };
    let publisher = follow(None, 13);
    let counts = publisher.counts();
    assert_eq!(
        [
            counts.received,
            counts.lost,
            counts.duplicates,
            counts.reordered,
            counts.restarts
        ],
        [13, 0, 0, 0, 0]
    );
    for (id, received) in [(210, 2), (211, 11)] {
        let subscription = publisher.subscription(id).unwrap();
        assert_eq!(subscription.counts().unwrap().received, received);
        assert!(matches!(subscription.state(), State::Terminated(_)));
        assert!(!subscription.module_versions().is_empty());
    }
    assert_eq!(
        publisher.subscription(211).unwrap().delay(),
        Some(Duration::from_millis(1))
    );

    let before_the_end = follow(None, 11);
    assert!(matches!(
        before_the_end.subscription(211).unwrap().mirror().data(),
        Err(Distrust::Split)
    ));
    assert_eq!(
        follow(Some(Numbering::PerPublisher), 13)
            .counts()
            .duplicates,
        0
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn every_routers_message_reaches_its_subscription_in_either_set() {
    fn id_of<N: Document>(bytes: &[u8]) -> Option<u32> {
        let message = MessageOf::<N>::decode(bytes, &ReadOptions::lenient())
            .unwrap()
            .value;
        Receiver::<Datastore>::new().receive(&message).subscription
    }
    let mut rows = test_index("vectors/routers/INDEX.tsv");
    rows.retain(|row| row["header_style"] != "rpc-reply" && row["vendor"] != "simulator");
    assert_eq!(rows.len(), 63);
    for row in rows {
        let bytes = vector(&format!("routers/{}", row["file"]));
        let found = [
            id_of::<yang_models::Notification>(&bytes),
            id_of::<v2026::Notification>(&bytes),
        ];
        assert_eq!(
            found,
            [row["subscription_id"].parse().ok(); 2],
            "{}",
            row["file"]
        );
    }
}
