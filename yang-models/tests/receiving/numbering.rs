//! How a receiver finds out what the numbers of each publisher count.

use yang_models::Message;
use yang_models::push::receiver::{Arrival, Numbering, ReceiverOptions};

use crate::messages::*;

fn numbering(link: &Link) -> Numbering {
    link.0.publisher(HOST).unwrap().numbering()
}

#[test]
fn counts_of_their_own_are_found_wherever_and_whenever_they_start() {
    for (first, second) in [
        (0, 0),
        (1, 1),
        (100, 5000),
        (5000, 100),
        (100, 103),
        (103, 100),
    ] {
        for pause in [0, 2, 1000, 60_000] {
            let (mut link, mut now) = (Link::default(), 0);
            let mut send = |number, body| {
                now += pause;
                assert_ne!(link.send_ms(number, now, body).arrival, Arrival::Duplicate);
            };
            send(first, copy(1, "a"));
            send(second, copy(2, "x"));
            for (step, name) in (1..).zip(["b", "c", "d", "e"]) {
                send(first + step, create(1, name));
                send(second + step, create(2, name));
            }
            let case = format!("from {first} and {second}, every {pause} ms");
            assert_eq!(numbering(&link), Numbering::PerSubscription, "{case}");
            assert_eq!(
                [link.mirror(1), link.mirror(2)],
                ["abcde", "xbcde"],
                "{case}"
            );
            let counts = link.0.publisher(HOST).unwrap().counts();
            assert_eq!(
                (counts.lost, counts.restarts, counts.reordered),
                (0, 0, 0),
                "{case}"
            );
            assert_eq!(link.get(1).counts().unwrap().received, 5);
        }
    }
}

#[test]
fn each_publisher_has_its_own_way() {
    let mut link = Link::default();
    for (second, (id, shared, own)) in (0..).zip([(1, 0, 0), (2, 1, 0), (1, 2, 1)]) {
        for (name, number) in [("shared", shared), ("own", own)] {
            link.0.receive_from(
                name,
                &Message::new(header(number, second), notification(&copy(id, "a"))),
            );
        }
    }
    let found = ["shared", "own"].map(|name| link.0.publisher(name).unwrap().numbering());
    assert_eq!(found, [Numbering::PerPublisher, Numbering::PerSubscription]);
}

#[test]
fn with_counts_of_their_own_loss_costs_one_subscription_and_a_copy_is_dropped() {
    let mut link = Link::default();
    link.send_at(0, 0, copy(1, "a"));
    link.send_at(0, 0, copy(2, "x"));
    link.send_at(1, 1, create(2, "y"));
    assert_eq!(
        link.send_at(1, 1, create(2, "y")).arrival,
        Arrival::Duplicate
    );
    assert_eq!(link.send_at(2, 2, create(1, "c")).distrusted, [1]);
    assert_eq!([link.mirror(1), link.mirror(2)], ["Gap", "xy"]);
}

#[test]
fn trust_that_rested_on_one_count_ends_with_it() {
    let mut link = Link::default();
    link.send_at(5, 0, copy(1, "a"));
    // By chance, this fills the place of a message of the first that is lost.
    link.send_at(6, 1, copy(2, "x"));
    link.send_at(7, 2, create(1, "c"));
    link.send_at(7, 3, create(2, "y"));
    link.send_at(8, 4, create(1, "d"));
    link.send_at(8, 5, create(2, "z"));
    link.send_at(9, 6, create(1, "e"));
    assert_eq!(numbering(&link), Numbering::PerSubscription);
    assert!(!link.get(1).mirror().is_trusted());
}

#[test]
fn a_quick_restart_is_not_taken_for_counts_of_their_own_for_long() {
    let mut link = Link::default();
    link.send_at(0, 0, copy(1, "a"));
    for (number, id) in (0..).zip([2, 3, 2, 3, 2, 3, 2, 3]) {
        link.send_at(number, 5 * i64::from(number + 1), copy(id, "x"));
    }
    assert_eq!(numbering(&link), Numbering::PerPublisher);
    link.send_at(8, 50, create(2, "y"));
    assert_eq!(link.mirror(2), "xy");
}

#[test]
fn only_a_true_copy_is_a_duplicate_with_one_count_too() {
    for other in [copy(2, "a"), copy(1, "b"), create(1, "b")] {
        let mut link = Link::with(ReceiverOptions::new().numbering(Numbering::PerPublisher));
        for number in 0..3 {
            link.send_at(number, 0, copy(1, "a"));
        }
        assert_eq!(link.send_at(1, 0, copy(1, "a")).arrival, Arrival::Duplicate);
        assert_eq!(link.send_at(1, 0, other).arrival, Arrival::Restarted);
    }
}

#[test]
fn a_clock_that_goes_back_to_before_a_restart_does_not_make_all_that_follows_stale() {
    let mut link = Link::default();
    link.send_at(900, 0, copy(1, "a"));
    link.send_at(999, 1000, copy(1, "a"));
    link.send_at(0, 2000, copy(1, "a"));
    assert_eq!(link.send_at(950, 500, copy(1, "z")).arrival, Arrival::Stale);
    link.send_at(1, 10, copy(1, "b"));
    assert_eq!(link.mirror(1), "b");
}

#[test]
fn a_restart_shows_although_the_clock_has_gone_back() {
    let mut link = Link::default();
    link.send_at(500, 1000, copy(1, "a"));
    let arrivals: Vec<_> = (1..=17)
        .map(|number| link.send_at(number, number.into(), copy(1, "b")).arrival)
        .collect();
    assert_eq!(
        arrivals[14..],
        [Arrival::Reordered, Arrival::Restarted, Arrival::InOrder]
    );
    assert_eq!(link.mirror(1), "b");
}

#[test]
fn a_restart_shows_although_the_clock_went_back_in_the_run_before() {
    let mut link = Link::default();
    link.send_at(0, 9000, copy(1, "a"));
    (1..40).for_each(|number| drop(link.send(number, copy(1, "a"))));
    assert_eq!(link.send(1, copy(1, "a")).arrival, Arrival::Duplicate);
    assert_eq!(
        link.send_at(1, 100, copy(1, "b")).arrival,
        Arrival::Restarted
    );
}
