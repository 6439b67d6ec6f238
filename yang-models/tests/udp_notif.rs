//! UDP-notif: the bytes of the draft, the habits of routers, and a network that does its worst.

use std::collections::BTreeSet;
use std::net::SocketAddr;
use std::time::Duration;

use yang_models::udp_notif::{Discard, Event, JoinOptions, Joiner, MediaType, Splitter};

fn router(number: u32) -> SocketAddr {
    SocketAddr::new((0x0a00_0000 + number).to_be_bytes().into(), 5000)
}

fn with_options(id: u32, options: &[u8], body: &str) -> Vec<u8> {
    let header_length = 12 + options.len() as u8;
    let length = u16::from(header_length) + body.len() as u16;
    let parts = [
        &[0x21, header_length][..],
        &length.to_be_bytes(),
        &[0, 0, 0, 9],
        &id.to_be_bytes(),
    ];
    [&parts.concat(), options, body.as_bytes()].concat()
}

fn whole(id: u32, body: &str) -> Vec<u8> {
    with_options(id, &[], body)
}

fn part(id: u32, position: u16, body: &str) -> Vec<u8> {
    let [high, low] = position.to_be_bytes();
    with_options(id, &[1, 4, high, low], body)
}

fn describe(event: Event) -> String {
    match event {
        Event::Message(message) => String::from_utf8(message.payload).unwrap(),
        Event::Discarded(discarded) => format!("{} {}", discarded.segments, discarded.reason),
        _ => unreachable!(),
    }
}

fn assert_balanced(joiner: &Joiner) {
    let counters = joiner.counters();
    let discarded = Discard::ALL
        .iter()
        .map(|&reason| counters.discarded_segments(reason));
    let placed = counters.joined_segments + counters.pending_segments + discarded.sum::<u64>();
    assert_eq!(placed, counters.segments, "{counters:?}");
}

/// The events of datagrams that come at once, with those at the timeout after a `|`.
fn events_with(options: JoinOptions, datagrams: &[Vec<u8>]) -> String {
    let (mut joiner, mut seen) = (Joiner::new(options), Vec::new());
    for datagram in datagrams {
        seen.extend(
            joiner
                .receive(router(1), datagram, Duration::ZERO)
                .map(describe),
        );
        assert_balanced(&joiner);
    }
    assert_eq!(joiner.expire(Duration::from_secs(10)).count(), 0);
    let late = Vec::from_iter(joiner.expire(Duration::from_secs(11)).map(describe));
    assert_balanced(&joiner);
    assert_eq!(
        (joiner.memory(), joiner.counters().pending_segments),
        (0, 0)
    );
    [seen.join(", "), late.join(", ")].join("|")
}

fn events(datagrams: &[Vec<u8>]) -> String {
    events_with(JoinOptions::default(), datagrams)
}

#[test]
fn the_splitter_writes_the_headers_of_the_draft_and_its_ids_wrap() {
    let mut splitter = Splitter::new(9, u32::MAX).max_segment_size(19);
    let mut split =
        |text: &str| Vec::from_iter(splitter.split(MediaType::Json, text.as_bytes()).unwrap());
    assert_eq!(
        split("1234567"),
        [b"\x21\x0c\0\x13\0\0\0\x09\xff\xff\xff\xff1234567"]
    );
    assert_eq!(
        split("12345678"),
        [part(0, 0, "123"), part(0, 2, "456"), part(0, 5, "78")]
    );
    assert_eq!(split(""), [whole(1, "")]);
}

#[test]
fn the_splitter_refuses_what_cannot_be_sent() {
    let mut splitter = Splitter::new(9, 0).max_segment_size(17);
    assert!(splitter.split(MediaType::Unassigned(0), b"x").is_err());
    assert!(splitter.split(MediaType::Private(16), b"x").is_err());
    assert!(splitter.split(MediaType::Json, &[0; 32_769]).is_err());
    let last = splitter
        .split(MediaType::Json, &[b'x'; 32_768])
        .unwrap()
        .last();
    assert_eq!(last, Some(part(0, 0xffff, "x")));
    assert!(
        Splitter::new(9, 0)
            .max_segment_size(16)
            .split(MediaType::Json, b"12345")
            .is_err()
    );
}

#[test]
fn each_media_type_comes_back() {
    for media_type in [
        MediaType::Json,
        MediaType::Xml,
        MediaType::Cbor,
        MediaType::Private(1),
    ] {
        let datagram = Splitter::new(1, 2)
            .split(media_type, b"x")
            .unwrap()
            .next()
            .unwrap();
        let mut joiner = Joiner::new(JoinOptions::default());
        let event = joiner.receive(router(1), &datagram, Duration::ZERO).next();
        let Some(Event::Message(message)) = event else {
            panic!("{event:?}")
        };
        assert_eq!(
            (message.media_type, message.publisher_id, message.message_id),
            (media_type, 1, 2)
        );
    }
}

#[test]
fn the_habits_of_routers_are_taken() {
    let mut version_0 = whole(1, "a");
    version_0[0] = 0x01;
    assert_eq!(events(&[version_0]), "a|");
    assert_eq!(
        events(&[[whole(1, "a"), whole(2, "b"), vec![0; 3]].concat()]),
        "a, b|"
    );
    assert_eq!(events(&[part(1, 0, "a"), part(1, 0x8001, "b")]), "ab|");
    assert_eq!(
        events(&[
            part(1, 0, "a"),
            part(1, 1, "b"),
            part(1, 2, "c"),
            part(1, 0x8003, "d")
        ]),
        "abcd|"
    );
    assert_eq!(
        events(&[part(1, 0x8002, "c"), part(1, 1, "b"), part(1, 0, "a")]),
        "abc|"
    );
    assert_eq!(events(&[part(1, 0, "a"), part(1, 1, "b")]), "|2 incomplete");
    assert_eq!(events(&[part(1, 1, "a"), part(2, 0x8000, "b")]), "a, b|");
    assert_eq!(
        events(&[whole(0, "a"), whole(0, "b"), whole(1, ""), whole(1, "")]),
        "a, b, , |"
    );
}

#[test]
fn only_the_port_may_tell_two_messages_apart() {
    let (mut joiner, mut seen) = (Joiner::new(JoinOptions::default()), Vec::new());
    for (port, position, body) in [(1, 0, "a"), (2, 0, "x"), (1, 3, "b"), (2, 3, "y")] {
        let source = SocketAddr::new(router(1).ip(), port);
        seen.extend(
            joiner
                .receive(source, &part(0, position, body), Duration::ZERO)
                .map(describe),
        );
    }
    assert_eq!(seen, ["ab", "xy"]);
}

#[test]
fn a_duplicate_is_told_from_a_new_message_with_the_same_id() {
    let [a, b, end] = [part(1, 0, "a"), part(1, 0, "b"), part(1, 3, "}")];
    let other_end = part(1, 3, "]");
    for (datagrams, expected) in [
        (vec![&a, &a, &end], "1 duplicate, a}|"),
        (vec![&a, &end, &end], "a}|1 duplicate"),
        (vec![&a, &end, &a, &end], "a}|2 duplicate"),
        (vec![&a, &end, &b, &end], "a}, b}|"),
        (vec![&a, &end, &end, &b], "a}|b}"),
        (vec![&a, &end, &end, &b, &end], "a}, 1 duplicate, b}|"),
        (vec![&a, &end, &end, &b, &other_end], "a}, 1 duplicate, b]|"),
        (vec![&a, &b, &end], "1 incomplete, b}|"),
    ] {
        assert_eq!(
            events(&Vec::from_iter(datagrams.into_iter().cloned())),
            expected
        );
    }
    assert_eq!(events(&[whole(1, "a"), whole(1, "a")]), "a, 1 duplicate|");
}

#[test]
fn a_repeat_after_the_timeout_or_after_a_step_back_in_time_is_new() {
    let mut joiner = Joiner::new(JoinOptions::default());
    let seen = [100, 110, 111, 50].map(|seconds| {
        let events = joiner.receive(router(1), &whole(1, "a"), Duration::from_secs(seconds));
        String::from_iter(events.map(describe))
    });
    assert_eq!(seen, ["a", "1 duplicate", "a", "a"]);
}

#[test]
fn what_the_draft_says_to_discard_is_counted_once() {
    assert_eq!(
        events(&[with_options(1, &[7, 2], "a")]),
        "1 unsupported-option|"
    );
    let first = with_options(1, &[1, 4, 0, 0, 7, 3, 0], "a");
    assert_eq!(
        events(&[part(1, 2, "b"), first, part(1, 5, "c")]),
        "3 unsupported-option|"
    );
    let parts = [part(1, 0, "ab"), part(1, 2, "cd"), part(1, 5, "e")];
    let options = JoinOptions::default;
    assert_eq!(
        events_with(options().max_segments(3).max_message_size(5), &parts),
        "abcde|"
    );
    assert_eq!(
        events_with(options().max_segments(2), &parts),
        "|3 too-large"
    );
    assert_eq!(
        events_with(options().max_message_size(4), &parts),
        "3 too-large|"
    );
    assert_eq!(
        events_with(options().max_message_size(1), &[whole(1, "ab")]),
        "1 too-large|"
    );
}

#[test]
fn a_datagram_that_is_not_udp_notif_is_malformed() {
    let changed = |index: usize, byte: u8| {
        let mut datagram = part(1, 1, "abc");
        datagram[index] = byte;
        datagram
    };
    let twice = with_options(1, &[1, 4, 0, 1, 1, 4, 0, 1], "a");
    let syslog = b"<134>Mar  4 08:11:00 router daemon: up".to_vec();
    let changes = [
        (0, 0x41),
        (1, 11),
        (1, 13),
        (1, 20),
        (3, 20),
        (3, 11),
        (13, 0),
        (13, 3),
        (13, 5),
    ];
    let changes = changes.map(|(index, byte)| changed(index, byte));
    for datagram in changes
        .into_iter()
        .chain([vec![], vec![0; 12], twice, syslog])
    {
        assert_eq!(
            events(std::slice::from_ref(&datagram)),
            "1 malformed|",
            "{datagram:?}"
        );
    }
    assert_eq!(
        events(&[[whole(1, "a"), vec![1]].concat()]),
        "a, 1 malformed|"
    );
}

#[test]
fn skipped_ids_are_missing_unless_a_habit_explains_them() {
    for (ports_and_ids, missing) in [
        (&[(1, 5), (1, 6), (1, 9)][..], 2),
        (&[(1, u32::MAX - 1), (1, 1)], 2),
        (&[(1, 5), (1, 9), (1, 7), (1, 6), (1, 10)], 1),
        (&[(1, 22), (1, 17), (1, 23), (1, 18), (1, 25)], 1),
        (&[(1, 900), (1, 0), (1, 1), (1, 3_000_000)], 0),
        (&[(1, 5), (2, 40), (1, 6), (2, 41), (2, 43)], 1),
        (&[(1, 5), (2, 6), (3, 7), (4, 9)], 1),
    ] {
        let mut joiner = Joiner::new(JoinOptions::default());
        for &(port, id) in ports_and_ids {
            let source = SocketAddr::new(router(1).ip(), port);
            assert_eq!(
                joiner
                    .receive(source, &whole(id, "a"), Duration::ZERO)
                    .count(),
                1
            );
        }
        assert_eq!(joiner.counters().missing_messages, 0);
        assert_eq!(joiner.expire(Duration::from_secs(11)).count(), 0);
        assert_eq!(
            joiner.counters().missing_messages,
            missing,
            "{ports_and_ids:?}"
        );
        assert_eq!(
            joiner.publishers().next().unwrap().missing_messages,
            missing
        );
    }
}

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }
}

#[test]
fn every_datagram_of_a_thousand_senders_is_accounted_for() {
    for seed in 1..=3 {
        let (mut random, mut network) = (Random(seed), Vec::new());
        let mut intact = BTreeSet::new();
        let (mut repeats, mut incomplete, mut stranded, mut missing) = (0, 0, 0, 0);
        for sender in 0..1000 {
            let mut splitter =
                Splitter::new(sender % 3, random.below(1 << 31) as u32).max_segment_size(40);
            for number in 0..8 {
                let text = format!("{sender} {number} {}", "x".repeat(random.below(150)));
                let datagrams = splitter.split(MediaType::Json, text.as_bytes()).unwrap();
                let (sent, mut arrived) = (datagrams.len(), 0);
                for datagram in datagrams {
                    // A gap shows only between two messages, so the first and the last are spared.
                    let copies = match random.below(10) {
                        0 if number != 0 && number != 7 => 0,
                        1 => 2 + random.below(2),
                        _ => 1,
                    };
                    arrived += usize::from(copies > 0);
                    repeats += copies.saturating_sub(1) as u64;
                    for _ in 0..copies {
                        let delay = if number == 0 { 0 } else { 3000 };
                        let millis = number * 300 + delay + random.below(3000);
                        network.push((millis as u64, router(sender), datagram.clone()));
                    }
                }
                match arrived {
                    0 => missing += 1,
                    _ if arrived == sent => {
                        assert!(intact.insert((router(sender), text.into_bytes())))
                    }
                    _ => (incomplete, stranded) = (incomplete + 1, stranded + arrived as u64),
                }
            }
        }
        network.sort();

        let (mut joiner, mut seen) = (Joiner::new(JoinOptions::default()), Vec::new());
        for (millis, source, datagram) in &network {
            seen.extend(joiner.receive(*source, datagram, Duration::from_millis(*millis)));
            assert_balanced(&joiner);
        }
        seen.extend(joiner.finish());
        for event in seen {
            if let Event::Message(message) = event {
                assert!(intact.remove(&(message.source, message.payload)));
            }
        }
        assert!(intact.is_empty() && repeats > 1000 && incomplete > 1000 && missing > 50);
        assert_balanced(&joiner);
        let counters = joiner.counters();
        assert_eq!(
            (counters.datagrams, counters.pending_segments),
            (network.len() as u64, 0)
        );
        assert_eq!(counters.discarded_segments(Discard::Duplicate), repeats);
        assert_eq!(counters.discards(Discard::Incomplete), incomplete);
        assert_eq!(counters.discarded_segments(Discard::Incomplete), stranded);
        assert_eq!(counters.missing_messages, missing);
        let of_publishers = joiner
            .publishers()
            .map(|publisher| publisher.discarded_messages);
        assert_eq!(of_publishers.sum::<u64>(), incomplete);
    }
}

#[test]
fn a_flood_of_endless_messages_stays_inside_the_bounds_and_spares_other_senders() {
    let options = JoinOptions::default()
        .max_memory(1 << 20)
        .max_sender_memory(1 << 17);
    let body = "x".repeat(1000);
    for (senders, bound) in [(1, 1 << 17), (5000, 1 << 20)] {
        let mut joiner = Joiner::new(options.clone());
        let mut receive = |sender: u32, datagram: Vec<u8>| {
            let seen = Vec::from_iter(
                joiner
                    .receive(router(sender), &datagram, Duration::ZERO)
                    .map(describe),
            );
            assert!(joiner.memory() <= bound + 2000);
            seen
        };
        receive(9999, part(0, 0, "a"));
        for id in 0..10_000 {
            receive(id % senders, part(id / 2, id as u16 % 2 * 2, &body));
        }
        let bystander = receive(9999, part(0, 3, "b"));
        assert_eq!(bystander.contains(&"ab".into()), senders == 1);
        assert!(joiner.counters().discarded_segments(Discard::OutOfMemory) > 9000);
        assert!(joiner.memory() <= 1 << 20);
        assert_balanced(&joiner);
    }
}
