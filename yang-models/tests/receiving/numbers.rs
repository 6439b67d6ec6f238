use std::collections::BTreeSet;

use yang_models::Message;
use yang_models::ietf_yang_push::PushUpdate;
use yang_models::push::receiver::Arrival::{self, *};
use yang_models::push::receiver::{Counts, Numbering, Receiver, ReceiverOptions};

use crate::messages::{HOST, Link, copy, create, event, header};

fn message(number: u32, seconds: i64) -> Message {
    Message::new(
        header(number, seconds),
        PushUpdate {
            id: Some(1),
            ..Default::default()
        },
    )
}

/// Takes numbers with their times.
fn follow(sent: impl IntoIterator<Item = (u32, i64)>) -> (Vec<Arrival>, Counts) {
    let mut receiver: Receiver = Receiver::with_options(ReceiverOptions::default().mirrors(false));
    let arrivals = sent
        .into_iter()
        .map(|stamp| receiver.receive(&message(stamp.0, stamp.1)).arrival);
    (
        arrivals.collect(),
        receiver.publisher(HOST).unwrap().counts(),
    )
}

#[test]
fn a_wrap_is_no_event() {
    let (arrivals, counts) = follow([(u32::MAX - 1, 0), (u32::MAX, 1), (0, 2), (1, 3)]);
    assert_eq!(arrivals, [InOrder; 4]);
    assert_eq!((counts.received, counts.lost, counts.restarts), (4, 0, 0));
}

#[test]
fn a_late_message_is_no_longer_lost_and_its_copy_is_a_duplicate() {
    let (arrivals, counts) = follow([(u32::MAX - 1, 2), (2, 6), (0, 4), (0, 4), (u32::MAX - 3, 0)]);
    assert_eq!(
        arrivals,
        [InOrder, AfterGap(3), Reordered, Duplicate, Reordered]
    );
    assert_eq!(
        (counts.lost, counts.duplicates, counts.reordered),
        (3, 1, 2)
    );
}

#[test]
fn counts_are_exact_on_a_bad_link_across_a_wrap() {
    for seed in 1..=20_u64 {
        let mut state = seed;
        let mut random = |below: u64| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            ((state >> 33) % below) as i64
        };
        let mut flying = Vec::new();
        for index in 0..2000_i64 {
            for _ in 0..[0, 1, 1, 1, 1, 1, 2, 3][random(8) as usize] {
                let delay = if random(5) == 0 {
                    random(seed * 100)
                } else {
                    0
                };
                flying.push((index + delay, index));
            }
        }
        flying.sort();
        let (mut seen, mut duplicates, mut reordered) = (BTreeSet::new(), 0, 0);
        for &(_, index) in &flying {
            match (seen.last() > Some(&index), seen.insert(index)) {
                (_, false) => duplicates += 1,
                (is_late, true) => reordered += u64::from(is_late),
            }
        }
        let lost = (seen.last().unwrap() - seen.first().unwrap() + 1) as u64 - seen.len() as u64;
        let (_, counts) = follow(
            flying
                .iter()
                .map(|packet| ((packet.1 - 1000) as u32, packet.1 / 3)),
        );
        assert!(lost > 0 && duplicates > 0 && reordered > 0);
        assert_eq!(
            (counts.lost, counts.duplicates, counts.reordered),
            (lost, duplicates, reordered),
            "seed {seed}"
        );
        assert_eq!(
            (counts.received, counts.stale, counts.restarts),
            (flying.len() as u64, 0, 0)
        );
    }
}

#[test]
fn only_the_newest_gaps_are_remembered() {
    let even = (0..=1025).map(|half| half * 2);
    let (arrivals, counts) = follow(even.chain([1, 3]).map(|number| (number, number.into())));
    assert_eq!(arrivals[1026..], [Stale, Reordered]);
    assert_eq!((counts.lost, counts.stale, counts.duplicates), (1024, 1, 0));
}

#[test]
fn a_restart_is_neither_loss_nor_a_duplicate() {
    let year = 365 * 24 * 3600;
    let restarts = [
        ("a number that has come", [(0, 0), (1, 1), (1, 60)]),
        ("a number in a gap", [(0, 0), (5, 1), (1, 60)]),
        ("a number before the first", [(500, 0), (501, 1), (1, 60)]),
        (
            "a number that looks ahead",
            [(4_000_000_000, 0), (4_000_000_001, 1), (1, 60)],
        ),
        ("within one second", [(1, 0), (2, 1), (1, 1)]),
        ("with the clock set back", [(500, 0), (501, 1), (1, -year)]),
    ];
    for (name, sent) in restarts {
        let (arrivals, counts) = follow(sent.into_iter().chain([(2, sent[2].1 + 1)]));
        assert_eq!(arrivals[2..], [Restarted, InOrder], "{name}");
        assert_eq!(
            (counts.restarts, counts.duplicates, counts.reordered),
            (1, 0, 0),
            "{name}"
        );
        assert_eq!(counts.lost, u64::from(sent[1].0 - sent[0].0 - 1), "{name}");
    }
}

#[test]
fn stragglers_from_before_a_restart_are_stale() {
    let (arrivals, counts) = follow([(2, 0), (3, 1), (1, 60), (2, 0), (4, 2), (2, 61)]);
    assert_eq!(arrivals[2..], [Restarted, Stale, Stale, InOrder]);
    assert_eq!(counts.lost, 0);
}

#[test]
fn numbers_can_count_for_each_subscription() {
    let mut link = Link::with(ReceiverOptions::default().numbering(Numbering::PerSubscription));
    for id in [1, 2] {
        assert_eq!(link.send(0, copy(id, "a")).arrival, InOrder);
    }
    assert_eq!(link.send(2, create(1, "b")).distrusted, [1]);
    assert_eq!(link.send(1, create(2, "b")).arrival, InOrder);
    assert_eq!([link.mirror(1), link.mirror(2)], ["Gap", "ab"]);
    assert_eq!([1, 2].map(|id| link.get(id).counts().unwrap().lost), [1, 0]);
    assert_eq!(link.send_at(0, 9, event("started", 2)).arrival, Restarted);
    let counts = link.0.publisher(HOST).unwrap().counts();
    assert_eq!((counts.received, counts.lost, counts.restarts), (5, 1, 1));
}

#[test]
fn the_publishers_that_have_been_silent_the_longest_make_room() {
    let mut receiver: Receiver =
        Receiver::with_options(ReceiverOptions::default().max_publishers(50));
    for number in 0..1000 {
        receiver.receive_from(&number.to_string(), &message(0, 0));
        assert_eq!(receiver.receive(&message(number, 0)).arrival, InOrder);
        assert!(receiver.publishers().count() <= 50);
    }
    assert_eq!(receiver.publisher(HOST).unwrap().counts().received, 1000);
    assert_eq!(
        receiver.forgotten() + receiver.publishers().count() as u64,
        1001
    );
    assert!(receiver.publisher("0").is_none() && receiver.remove("999").is_some());
}
